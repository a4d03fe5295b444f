"""The logs' channels as small plots, with the frames' times on them."""

from datetime import datetime
from pathlib import Path
from typing import Any

import numpy as np

from irpipe.physics.arrays import Array
from irpipe.picker.entry import checked
from irpipe.records.inputs import Inputs
from irpipe.records.logbook import Logbook, open_logbook
from irpipe.records.signal import Signal
from irpipe.settings.frames import FrameSettings
from irpipe.stages.fuse import frame_seconds
from irpipe.study import Study

_COLUMNS = 300  # of a plot


class Logs:
    """Keeps a study's logs open until they, or how they are read, change."""

    def __init__(self, folder: Path) -> None:
        self._inputs = Inputs(folder)
        self._kept: tuple[object, Logbook] = None, Logbook()

    def of(self, data: dict[str, Any]) -> Logbook:
        if not data.get("logs"):
            return Logbook()
        study = checked(Study, {key: data.get(key) for key in ("logs", "timezone")})
        files = [file for log in study.logs for file in self._inputs.find(log.path)]
        key = study, [(file, file.stat().st_mtime_ns, file.stat().st_size) for file in files]
        if (kept := self._kept)[0] != key:
            self._kept = kept = key, open_logbook(study.logs, study.timezone, self._inputs)
        return kept[1]


def plots(
    logbook: Logbook, times: list[datetime | None], settings: FrameSettings, timezone: str | None
) -> list[dict[str, Any]]:
    """A clock offset of `auto` is left out, since only a run finds it."""
    found = []
    for log in filter(None, logbook.logs):
        frames = np.zeros(0)
        if log[0].clock.kind in ("calendar", "time_of_day"):
            frames, _ = frame_seconds(times, settings, log[0].clock, timezone)
            frames = frames[np.isfinite(frames)] + (0 if settings.clock_offset == "auto" else settings.clock_offset)
        found += [_plot(signal, frames) for signal in log if np.isfinite(signal.values).any()]
    return found


def _plot(signal: Signal, frames: Array) -> dict[str, Any]:
    """Each column keeps its lowest and highest value, so that a spike shows. Places run from 0 to 1."""
    known = np.isfinite(signal.values)
    seconds, values = signal.seconds[known], signal.values[known]
    start, end = signal.seconds[0], signal.seconds[-1]
    within = frames[(frames >= start) & (frames <= end)]

    def places(times: Array) -> Array:
        return np.round((times - start) / (end - start or 1) * _COLUMNS) / _COLUMNS

    columns, firsts = np.unique(places(seconds), return_index=True)
    extremes = [reduction.reduceat(values, firsts) for reduction in (np.minimum, np.maximum)]
    return {
        "name": signal.label,
        "unit": signal.unit,
        "mean": float(values.mean()),
        "columns": np.column_stack([columns, *extremes]).round(4).tolist(),
        "span": [signal.clock.text(time).replace("T", " ")[:16] for time in (start, end)],
        "frames": np.unique(places(within)).tolist(),
        "frames_outside": len(frames) - len(within),
    }
