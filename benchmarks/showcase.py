"""The showcase, report included, against importing the libraries that any such program needs.

    python -m benchmarks.showcase

Each is a fresh process, and the best of a few turns counts. The goal is 3 times the imports.
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

SHOWCASE = Path(__file__).parent.parent / "pipelines" / "brick_wall.yaml"
IMPORTS = "import numpy, scipy.optimize, scipy.sparse, pandas, xarray, cv2, matplotlib.pyplot"
TURNS = 3


class Seconds(NamedTuple):
    """`answer` is the wall time until the last line was printed. Windows gives no CPU time of a child."""

    wall: float
    cpu: float
    answer: float


def timed(*arguments: str) -> Seconds:
    before, start = os.times(), time.perf_counter()
    with subprocess.Popen([sys.executable, *arguments], stdout=subprocess.PIPE) as process:
        assert process.stdout
        answer = max((time.perf_counter() - start for _ in process.stdout), default=0)
    wall, after = time.perf_counter() - start, os.times()
    if process.returncode:
        raise SystemExit(process.returncode)
    cpu = after.children_user + after.children_system - before.children_user - before.children_system
    return Seconds(wall, cpu, answer)


def main() -> None:
    with tempfile.TemporaryDirectory() as out:
        turns = [
            (timed("-c", IMPORTS), timed("-m", "irpipe", "run", str(SHOWCASE), "--out", out)) for _ in range(TURNS)
        ]
    imports, run = (Seconds(*map(min, zip(*own, strict=True))) for own in zip(*turns, strict=True))
    for name, baseline, taken in (
        ("answer printed, wall time", imports.wall, run.answer),
        ("report written, wall time", imports.wall, run.wall),
        ("report written, CPU time", imports.cpu, run.cpu),
    ):
        if baseline:
            print(f"{name:26} {taken:5.2f} s, {taken / baseline:.1f} times the imports' {baseline:.2f} s")


if __name__ == "__main__":
    main()
