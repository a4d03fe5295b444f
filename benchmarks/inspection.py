"""Time `irpipe inspect` beside flyr, on simulated FLIR pictures with photos. For Linux and macOS.

python -m benchmarks.inspection                  # 200 pictures of 640 × 480
python -m benchmarks.inspection --pictures 2000
"""

import argparse
import os
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter, process_time

import flyr  # type: ignore[import-untyped]

from simulation.house import SCENES, write_picture

DISTINCT = 20


def write_pictures(folder: Path, count: int, width: int) -> list[Path]:
    """Beyond the first few they are links, which irpipe reads like any other file."""
    paths, scenes = [folder / f"IR_{number:04}.jpg" for number in range(count)], list(SCENES.values())
    for number, path in enumerate(paths):
        if number < DISTINCT:
            write_picture(path, scenes[number % len(scenes)], number, width)
        else:
            os.link(paths[number % DISTINCT], path)
    return paths


def flyr_seconds(paths: list[Path]) -> float:
    """CPU time to read them all once, from the distinct ones."""
    sample, start = paths[:DISTINCT] * 2, process_time()
    for path in sample:
        _ = flyr.unpack(str(path)).celsius
    return (process_time() - start) * len(paths) / len(sample)


def inspect(pictures: Path, out: Path) -> tuple[float, float, float]:
    """CPU seconds, seconds on the clock and peak MB of the whole command, imports and report included."""
    readings = ["--inside", "21", "--outside", "2", "--humidity", "55"]
    start = perf_counter()
    command = [sys.executable, "-m", "irpipe", "inspect", str(pictures), *readings, "--out", str(out)]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit("irpipe inspect failed")
    megabytes = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    return usage.ru_utime + usage.ru_stime, perf_counter() - start, megabytes


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--pictures", type=int, default=200)
    parser.add_argument("--width", type=int, default=640, choices=(160, 320, 640))
    options = parser.parse_args()
    with TemporaryDirectory() as name:
        pictures, out = Path(name, "pictures"), Path(name, "out")
        pictures.mkdir()
        baseline = flyr_seconds(write_pictures(pictures, options.pictures, options.width))
        cpu, clock, megabytes = inspect(pictures, out)
        report = (out / "report.html").stat().st_size / 1e6
    print("| Pictures | Width | CPU, s | Clock, s | ms each | flyr's read, s | Ratio | Peak, MB | Report, MB |")
    print("|---|---|---|---|---|---|---|---|---|")
    print(
        f"| {options.pictures} | {options.width} | {cpu:.1f} | {clock:.1f} | {1000 * cpu / options.pictures:.0f} "
        f"| {baseline:.1f} | {cpu / baseline:.2f} | {megabytes:.0f} | {report:.0f} |"
    )


if __name__ == "__main__":
    main()
