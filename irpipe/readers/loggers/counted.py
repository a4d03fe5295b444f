"""The clock of a log whose times are numbers: elapsed time, Unix time, serial dates, or a column for each part."""

import re
from datetime import UTC

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from irpipe.errors import InputError
from irpipe.readers.loggers.clock import Clock
from irpipe.readers.loggers.dates import DAY
from irpipe.readers.loggers.stamped import SERIAL_1970
from irpipe.readers.tables.units import SECONDS
from irpipe.results.findings import Finding

Floats = NDArray[np.float64]

_UNIX = (6.3e8, 4.2e9)  # 1990 to 2103
_SERIAL = (32874.0, 73051.0)  # 1990 to 2100
_COMPACT = {8: "%Y%m%d", 12: "%Y%m%d%H%M", 14: "%Y%m%d%H%M%S"}
_UNIT_IN_NAME = {"ms": r"ms", "s": r"s|secs?|seconds", "min": r"min|minutes", "h": r"h|hours", "d": r"days"}


def is_unix_time(values: Floats) -> bool:
    """Whether a column without a name can only be a clock."""
    known = values[~np.isnan(values)]
    return known.size > 1 and _within(known, _UNIX) and bool((np.diff(known) >= 0).mean() > 0.9)


def counted_clock(values: Floats, label: str, unit: str, name: str, day_fraction: Floats | None = None) -> Clock:
    known = values[~np.isnan(values)]
    unit = unit if unit in SECONDS else _unit_in_name(label)
    if not unit and (compact := _compact(values, known)) is not None:
        return Clock("calendar", compact + _time_of_day(day_fraction, name))
    for scale in (1, 1e3, 1e6, 1e9):
        if _within(known / scale, _UNIX) and (scale > 1 or unit != "ms"):
            return Clock("calendar", values / scale, zone=UTC)
    steps = np.abs(np.diff(known))
    is_dated = label.casefold().startswith("dat") or (steps.size > 0 and np.median(steps) < 1)
    if unit in ("", "d") and _within(known, _SERIAL) and is_dated:
        return Clock("calendar", _rounded((values - SERIAL_1970) * DAY + _time_of_day(day_fraction, name)))
    clock = Clock("elapsed", values * SECONDS[unit or "s"])
    if not unit:
        message = (
            f"{name}: '{label}' has no unit and was read as elapsed seconds. If it is not, durations are wrong: "
            f"give the unit, as in `units: {{{label}: min}}`."
        )
        clock.findings.append(Finding("log_time_unit", "warning", message, subject=label))
    return clock


def assembled_clock(parts: Floats) -> Clock:
    """From rows of year, month, day and, where there are any, hour, minute and second."""
    year, month, day = (np.where(np.abs(part) < 3000, part, np.nan) for part in parts[:3])
    dates = _parsed(np.where(year < 100, year + 2000, year) * 1e4 + month * 100 + day, "%Y%m%d")
    return Clock("calendar", dates + sum(part * length for part, length in zip(parts[3:], (3600, 60, 1), strict=False)))


def _within(known: Floats, limits: tuple[float, float]) -> bool:
    return known.size > 0 and limits[0] < np.sort(known)[known.size // 2] < limits[1]


def _unit_in_name(label: str) -> str:
    word = re.split(r"[\W_]+", label.casefold())[-1]
    return next((unit for unit, pattern in _UNIT_IN_NAME.items() if re.fullmatch(pattern, word)), "")


def _compact(values: Floats, known: Floats) -> Floats | None:
    """Stamps such as 20250211093000."""
    for digits, pattern in _COMPACT.items():
        if _within(known / 10.0 ** (digits - 4), (1990, 2100)):
            return _parsed(values, pattern)
    return None


def _parsed(numbers: Floats, pattern: str) -> Floats:
    stamps = pd.to_datetime([f"{number:.0f}" for number in numbers], format=pattern, errors="coerce")
    return (stamps.to_numpy("datetime64[s]") - np.datetime64(0, "s")) / np.timedelta64(1, "s")


def _time_of_day(fraction: Floats | None, name: str) -> Floats | float:
    if fraction is None:
        return 0.0
    if (np.abs(fraction) > 1).any():
        raise InputError(f"{name}: the date and the time are bare numbers. Set `date_format`, such as '%Y%m%d %H%M'.")
    return fraction * DAY


def _rounded(seconds: Floats) -> Floats:
    """A serial date saved with five or six decimals is up to half a second off."""
    steps = np.abs(np.diff(seconds[np.isfinite(seconds)]))
    return np.round(seconds, 0 if not steps.size or np.median(steps) >= 5 else 3)
