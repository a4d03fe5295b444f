"""Time and memory of `irpipe run` on simulated 640 × 480 FLIR frames, beside flyr: `python -m benchmarks.whole_run`.

Each run is the real command in a process of its own, with its report. A frame needs 0.65 MB of temporary disk.
`--frames 20000` shows whether time and memory keep in proportion at ten times the usual size.
"""

import argparse
import os
import subprocess
import sys
from dataclasses import replace
from datetime import timedelta
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter

import flyr  # type: ignore[import-untyped]
import numpy as np

from simulation.campaign import START, Camera, Campaign, write_log, write_study
from simulation.climate import Climate
from simulation.flir_writer import Planck, write_flir_jpeg

SCENES = 24
CAMPAIGN = Campaign(climate=Climate("field"), camera=Camera(shape=(480, 640), pixel=0.00625 / 4))


def write_frames(folder: Path, count: int) -> None:
    """Simulating a frame takes longer than analysing it, so two dozen hand-held scenes make up each day."""
    random, planck = np.random.default_rng(0), Planck()
    poses = [(0.0, 0.0, 0.0)] + [(x, y, turn) for x, y, turn in random.uniform(-1, 1, (SCENES - 1, 3)) * [6, 6, 0.5]]
    scenes = [
        CAMPAIGN.apparent(hour * 3600, pose) + random.normal(0, 0.04, (480, 640)) for hour, pose in enumerate(poses)
    ]
    counts = [np.rint(planck.signal(scene) - planck.o).astype(np.uint16) for scene in scenes]
    for number, second in enumerate(replace(CAMPAIGN, frames=count).frame_seconds):
        settings = {
            "time": START + timedelta(seconds=second),
            "emissivity": 0.95,
            "reflected_temperature": 20,
            "distance": 0,
        }
        write_flir_jpeg(folder / f"IR_{number:05}.jpg", counts[int(second // 3600) % SCENES], **settings)


def run(folder: Path, pattern: str, align: bool) -> tuple[float, float]:
    """Seconds by the wall clock, and peak memory in MB."""
    study = write_study(CAMPAIGN.study(path=pattern, align=align), folder / "study.yaml")
    started = perf_counter()
    process = subprocess.Popen([sys.executable, "-m", "irpipe", "run", str(study)], stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit("the run failed")
    return perf_counter() - started, usage.ru_maxrss / 1024


def flyr_milliseconds(paths: list[Path]) -> float:
    def once(path: Path) -> float:
        started = perf_counter()
        flyr.unpack(str(path)).celsius.mean()
        return perf_counter() - started

    return 1000 * median(map(once, paths))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--frames", type=int, default=2000, help="of the long run; the short one has a tenth")
    many_frames = parser.parse_args().frames
    few_frames = -(-many_frames // 10)
    with TemporaryDirectory() as name:
        folder = Path(name)
        write_frames(folder, many_frames)
        write_log(CAMPAIGN.log(), folder / "logger.csv")
        peer = flyr_milliseconds(sorted(folder.glob("*.jpg"))[:30])
        print(f"flyr reads one frame in {peer:.0f} ms.\n")
        print(
            f"| Whole run | {few_frames} frames | {many_frames:,} frames | "
            + "A frame, all in | Each further frame | Peak memory |\n"
            + "|---" * 6
            + "|"
        )
        for align in (False, True):
            (few, few_memory), (many, many_memory) = run(folder, "IR_*0.jpg", align), run(folder, "IR_*.jpg", align)
            costs = 1000 * many / many_frames, 1000 * (many - few) / (many_frames - few_frames)
            print(
                f"| {'With' if align else 'Without'} `align` | {few:.1f} s | {many:.1f} s |",
                *(f"{cost:.1f} ms, {peer / cost:.1f} times faster than flyr |" for cost in costs),
                f"{many_memory:.0f} MB, {many_memory / few_memory:.2f} times that of {few_frames} |",
                flush=True,
            )


if __name__ == "__main__":
    main()
