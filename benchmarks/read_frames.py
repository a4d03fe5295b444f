"""Time `read_frames` beside flyr, on simulated 640 × 480 FLIR frames: `python -m benchmarks.read_frames`."""

from collections.abc import Callable
from datetime import datetime, timedelta
from functools import partial
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import process_time
from timeit import timeit

import cv2
import flyr  # type: ignore[import-untyped]
import numpy as np

import irpipe
from irpipe.readers.cameras import open_frames
from simulation.flir_writer import Payload, write_flir_jpeg

FILES, ROUNDS = 20, 7


def write_frames(folder: Path, payload: Payload) -> list[Path]:
    """A wall with a gradient and 0.05 K of noise, which is what sets the time to decode a PNG."""
    random = np.random.default_rng(0)
    paths = [folder / f"{payload}_{number}.jpg" for number in range(FILES)]
    for number, path in enumerate(paths):
        wall = np.linspace(17, 21, 640) + random.normal(0, 0.05, (480, 640))
        taken = datetime(2025, 2, 11) + timedelta(minutes=number)
        write_flir_jpeg(path, wall, time=taken, emissivity=0.95, reflected_temperature=20, payload=payload)
    return paths


def png_of(path: Path) -> bytes:
    """The payload alone, joined from the JPEG's FLIR segments."""
    data, pieces, start = path.read_bytes(), [], 0
    while (start := data.find(b"FLIR\0\1", start)) > 0:
        end = start - 2 + int.from_bytes(data[start - 2 : start])
        pieces.append(data[start + 8 : end])
        start = end
    block = b"".join(pieces)
    return block[block.index(b"\x89PNG") :]


def radiance(path: Path) -> object:
    frame = open_frames(path)[0]
    return frame.radiance(frame.response)


def with_flyr(path: Path) -> object:
    return flyr.unpack(str(path)).celsius


def milliseconds(work: dict[str, list[Callable[[], object]]]) -> dict[str, float]:
    """CPU time, which a busy machine changes little: the median over the files of the best round of each."""
    rounds = [
        {name: [timeit(call, timer=process_time, number=1) for call in calls] for name, calls in work.items()}
        for _ in range(ROUNDS)
    ]
    return {name: 1000 * median(map(min, *(times[name] for times in rounds))) for name in work}


def main() -> None:
    with TemporaryDirectory() as folder:
        raw, png = write_frames(Path(folder), "raw"), write_frames(Path(folder), "png")
        payloads = [np.frombuffer(png_of(path), np.uint8) for path in png]
        took = milliseconds(
            {
                "raw": [partial(irpipe.read_frames, path) for path in raw],
                "pattern": [partial(irpipe.read_frames, Path(folder, "raw_*"))],
                "radiance": [partial(radiance, path) for path in raw],
                "flyr raw": [partial(with_flyr, path) for path in raw[:3]],
                "png": [partial(irpipe.read_frames, path) for path in png],
                "decode": [partial(cv2.imdecode, payload, cv2.IMREAD_UNCHANGED) for payload in payloads],
                "flyr png": [partial(with_flyr, path) for path in png[:3]],
            }
        )
    took["pattern"] /= FILES
    print("| Work on one frame | irpipe, ms | Beside | ms | Ratio |\n|---|---|---|---|---|")
    for work, ours, peer, theirs in (
        ("`read_frames`, raw payload", "raw", "flyr", "flyr raw"),
        (f"`read_frames`, raw payload, {FILES} files in one call", "pattern", "flyr", "flyr raw"),
        ("Open and take radiance, raw payload", "radiance", "flyr", "flyr raw"),
        ("`read_frames`, PNG payload", "png", "flyr", "flyr png"),
        ("`read_frames`, PNG payload", "png", "OpenCV's decode alone", "decode"),
    ):
        ratio = took[theirs] / took[ours]
        verdict = f"{ratio:.0f} times faster" if ratio > 2 else f"{1 / ratio:.2f} times as long"
        print(f"| {work} | {took[ours]:.2f} | {peer} | {took[theirs]:.1f} | {verdict} |")


if __name__ == "__main__":
    main()
