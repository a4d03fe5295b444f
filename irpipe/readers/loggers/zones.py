"""Time zones: those that a file states, and daylight saving in a file that states none."""

import re
from datetime import UTC, timedelta, timezone, tzinfo
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from irpipe.errors import InputError
from irpipe.results.findings import Finding

_OFFSET = r"\s*(?P<sign>[-+])\s*(?P<hours>1[0-4]|0?\d)(?::?(?P<minutes>[0-5]\d))?(?!\d)"
_IN_LABEL = re.compile(rf"(?<![a-z])(?:GMT|UTC)(?![a-z])(?:{_OFFSET})?", re.IGNORECASE)
_FIXED_ZONE = "give it a fixed `timezone`, such as Etc/GMT-1 for UTC+1"


def zone_in_label(label: str) -> tzinfo | None:
    """The zone of a label such as `Date Time, GMT-08:00` or `Time (UTC)`."""
    match = _IN_LABEL.search(label)
    return match and _fixed(match)


def zone_in_cell(cell: str) -> tzinfo | None:
    """The zone of a cell that holds an offset, Z or a zone's name."""
    if match := re.fullmatch(_OFFSET, cell) or _IN_LABEL.fullmatch("UTC" if cell in ("Z", "z") else cell):
        return _fixed(match)
    try:
        return ZoneInfo(cell) if re.fullmatch(r"[A-Z]\w+(/[\w+-]+)*", cell) else None
    except (ZoneInfoNotFoundError, ValueError, OSError):
        return None


def _fixed(match: re.Match[str]) -> tzinfo:
    offset = timedelta(hours=int(match["hours"] or 0), minutes=int(match["minutes"] or 0))
    return timezone(-offset if match["sign"] == "-" else offset)


def with_offsets(wall: pd.DatetimeIndex, offsets: NDArray[np.float64], zone: str | None) -> pd.DatetimeIndex:
    """Stamps that each carry an offset, in seconds. An index has one zone: theirs if they agree, else `zone` or UTC."""
    instants = (wall - offsets.astype("timedelta64[s]")).tz_localize(UTC)
    if offsets.min() == offsets.max():
        return instants.tz_convert(timezone(timedelta(seconds=offsets[0])))
    return instants.tz_convert(ZoneInfo(zone) if zone else UTC)


def localise(wall: pd.DatetimeIndex, zone: tzinfo, name: str) -> tuple[pd.DatetimeIndex, list[Finding]]:
    """Reads a wall clock in a zone. The hour that comes twice in autumn is told apart by the order of the rows."""
    if len(wall) > 2 and np.median(np.diff(wall.to_numpy()).astype(np.int64)) < 0:
        backwards, findings = _localise_rising(wall[::-1], zone, name)
        return backwards[::-1], findings
    return _localise_rising(wall, zone, name)


def _localise_rising(wall: pd.DatetimeIndex, zone: tzinfo, name: str) -> tuple[pd.DatetimeIndex, list[Finding]]:
    plain = wall.tz_localize(zone, ambiguous="NaT", nonexistent="NaT")
    if not plain.hasnans:
        return plain, []
    summer = np.ones(len(wall), bool)
    skipped = wall.tz_localize(zone, ambiguous=summer, nonexistent="NaT").isna()
    if skipped.any():
        raise InputError(
            f"{name}: {wall[skipped][0]} does not exist in {zone}, where the clocks went forward. "
            f"The logger does not follow daylight saving: {_FIXED_ZONE}."
        )
    findings = []
    doubtful = np.flatnonzero(plain.isna())
    for year in np.unique(wall.year[doubtful]):
        rows = doubtful[wall.year[doubtful] == year]
        hour = wall[rows]
        back = np.flatnonzero(hour[1:] < hour[:-1])
        if back.size:
            summer[rows[back[0] + 1 :]] = False
        elif hour.has_duplicates:
            summer[rows] = ~hour.duplicated()
        else:
            summer[rows] = rows[0] > 0
            message = (
                f"{name}: the clocks of {zone} went back on {hour[0]:%Y-%m-%d}, but the log has that hour only once. "
                f"If the logger does not follow daylight saving, part of the log is an hour off: {_FIXED_ZONE}."
            )
            findings.append(Finding("log_daylight_saving", "warning", message))
    return wall.tz_localize(zone, ambiguous=summer), findings
