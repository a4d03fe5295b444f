"""What a file holds, as plain data for `irpipe info`."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from irpipe.errors import InputError
from irpipe.readers.cameras import Frame, open_frames
from irpipe.readers.cameras.errors import NotAGridOfPixels
from irpipe.readers.cameras.source import Scale
from irpipe.results.findings import as_plain_data

Description = dict[str, Any]


@dataclass(frozen=True)
class Hints:
    """What the user may have to say before a file can be read."""

    scale: Scale | None = None
    date_format: str | None = None


def describe(path: str, hints: Hints) -> Description:
    """Strict JSON types only. A file that cannot be read gives `path` and `error`."""
    try:
        found = next(filter(None, (describer(Path(path), hints) for describer in DESCRIBERS)))
    except InputError as error:
        found = {"error": str(error)}
    except OSError as error:
        found = {"error": f"{path}: {error.strerror or error}. Check the path and its permissions."}
    return {"path": path} | found


def _frames(path: Path, hints: Hints) -> Description | None:
    try:
        file = open_frames(path, scale=hints.scale)
    except NotAGridOfPixels:
        return None
    frame = file[0]
    temperatures = frame.temperature()
    known, details = temperatures[~np.isnan(temperatures)], frame.details
    extremes = (known.min(), known.mean(dtype=float), known.max()) if known.size else (None, None, None)
    statistics = dict(zip(("min", "mean", "max"), extremes, strict=True))
    return {
        "format": file.format,
        "camera": frame.camera,
        "serial": details.serial,
        "lens": details.lens,
        "frames": len(file),
        "shape": list(frame.shape),
        "orientation": details.orientation,
        "time": frame.time and frame.time.isoformat(),
        **vars(frame.settings),
        **{name: None if value is None else round(float(value), 5) for name, value in statistics.items()},
        "missing_pixels": temperatures.size - known.size,
        "photo": _has_photo(frame),
        "marks": [{"name": mark.name, "box": list(mark.box)} for mark in details.marks],
        "findings": as_plain_data(file.findings + frame.findings),
    }


def _has_photo(frame: Frame) -> bool:
    try:
        return frame.photo is not None
    except InputError:  # a damaged photo does not spoil the temperatures
        return False


def _instrument(path: Path, hints: Hints) -> Description | None:
    from irpipe.readers.instruments import hot_disk, wintherm

    if wintherm.is_wintherm(path):
        return wintherm.describe_wintherm(path)
    return hot_disk.describe_hot_disk(path) if hot_disk.is_hot_disk(path) else None


def _log(path: Path, hints: Hints) -> Description:
    from pydantic import ValidationError

    from irpipe.readers.loggers import open_log
    from irpipe.settings.logs import LogSettings

    try:
        settings = LogSettings(path=str(path), date_format=hints.date_format)
    except ValidationError as error:
        raise InputError(f"--date-format {error.errors()[0]['msg'].removeprefix('Value error, ')}.") from error
    log = open_log(path, settings)
    table = log.table
    timed = len(table) > 0 and table.index.dtype.kind in "Mm"
    return {
        "format": log.format,
        "rows": len(table),
        "start": table.index.min().isoformat() if timed else None,
        "end": table.index.max().isoformat() if timed else None,
        "channels": [
            {"name": name, "unit": log.units.get(name) or None, "mean": _finite(column.mean())}
            for name, column in table.items()
        ],
        "findings": as_plain_data(log.findings),
    }


def _finite(value: float) -> float | None:
    return float(value) if math.isfinite(value) else None


# Each returns None for a file that is not of its kind. The last takes any table, and says why it cannot.
DESCRIBERS: tuple[Callable[[Path, Hints], Description | None], ...] = (_instrument, _frames, _log)
