"""Wall clocks read in a zone, through the changes of daylight saving."""

from datetime import UTC, timedelta, timezone, tzinfo
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from irpipe.errors import InputError
from irpipe.results.findings import Finding

_FIXED_ZONE = "give it a fixed `timezone`, such as Etc/GMT-1 for UTC+1"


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
