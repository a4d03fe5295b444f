"""Time `read_log` beside `pandas.read_csv`, on a simulated log of 32 channels: `python -m benchmarks.read_log`."""

import time
import warnings
from collections.abc import Callable
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd

import irpipe

YEAR, CHANNELS, DISTINCT_ROWS, ROUNDS = 525_600, 32, 10_000, 3


def write_log(path: Path, rows: int, *, european: bool = False, fault: str | None = None) -> Path:
    """A row a minute. `fault` replaces one reading in a thousand."""
    random = np.random.default_rng(0)
    cells = np.char.mod("%.3f", random.normal(15, 10, (DISTINCT_ROWS, CHANNELS))).astype(object)
    if fault:
        cells[random.random(cells.shape) < 0.001] = fault
    readings = [",".join(row) for row in cells]
    stamps = np.datetime_as_string(np.datetime64("2025-01-01T00:00:00") + 60 * np.arange(rows)).tolist()
    if european:
        readings = [row.replace(",", ";").replace(".", ",") for row in readings]
        stamps = [f"{stamp[8:10]}/{stamp[5:7]}/{stamp[:4]} {stamp[11:]}" for stamp in stamps]
    separator, encoding, end = (";", "cp1252", "\r\n") if european else (",", "utf-8", "\n")
    with path.open("w", encoding=encoding, newline=end) as file:
        print("Time", *(f"T{channel} (°C)" for channel in range(CHANNELS)), sep=separator, file=file)
        file.writelines(f"{stamp}{separator}{readings[row % DISTINCT_ROWS]}\n" for row, stamp in enumerate(stamps))
    return path


def write_long_log(path: Path, rows: int) -> Path:
    """Eight of the channels, one reading to a row, from sensors that report a second apart."""
    wide = pd.read_csv(write_log(path, rows), index_col=0, parse_dates=True).iloc[:, :8]
    parts = [
        pd.DataFrame({"time": wide.index + pd.Timedelta(seconds=number), "sensor": f"T{number}", "value": readings})
        for number, (_, readings) in enumerate(wide.items())
    ]
    pd.concat(parts).to_csv(path, index=False)
    return path


def seconds(call: Callable[[], object]) -> float:
    """CPU time, summed over threads."""
    start = time.process_time()
    call()
    return time.process_time() - start


def main() -> None:
    warnings.simplefilter("ignore", UserWarning)
    print("| File | Minutes | `read_log`, s | `read_csv` of the clean file, s | Ratio |\n|---|---|---|---|---|")
    with TemporaryDirectory() as folder:
        clean, other = Path(folder, "clean.csv"), Path(folder, "other.csv")
        for name, rows, write in (
            ("Clean", YEAR // 10, write_log),
            ("An unknown word in 0.1 % of the cells", YEAR // 10, partial(write_log, fault="broken")),
            ("Clean", YEAR, write_log),
            ("An unknown word in 0.1 % of the cells", YEAR, partial(write_log, fault="broken")),
            ("Semicolons, decimal commas, day first, cp1252, CRLF", YEAR, partial(write_log, european=True)),
            ("Long, 8 sensors", YEAR // 20, write_long_log),
            ("Long, 8 sensors", YEAR // 2, write_long_log),
        ):
            write(other, rows)
            baseline = other if write in (write_log, write_long_log) else write_log(clean, rows)
            # The two take turns, so that a busy machine slows them alike.
            calls = partial(irpipe.read_log, other), partial(pd.read_csv, baseline)
            ours, theirs = np.min([[seconds(call) for call in calls] for _ in range(ROUNDS)], axis=0)
            print(f"| {name} | {rows:,} | {ours:.2f} | {theirs:.2f} | {ours / theirs:.1f} |", flush=True)


if __name__ == "__main__":
    main()
