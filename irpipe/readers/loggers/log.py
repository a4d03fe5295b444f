"""What every logger file is read into."""

from dataclasses import dataclass
from typing import Literal

import pandas as pd

from irpipe.results.findings import Finding

ClockKind = Literal["calendar", "time_of_day", "elapsed", "rows"]


@dataclass(frozen=True)
class Log:
    table: pd.DataFrame
    """Floats, with temperatures in °C and NaN for a fault. The index is sorted and unique: a DatetimeIndex for the
    `calendar` clock, a TimedeltaIndex for `time_of_day` and `elapsed`, and the row number from 0 for `rows`."""
    clock: ClockKind
    units: dict[str, str]
    """By channel; "" where the file has none."""
    format: str
    findings: tuple[Finding, ...] = ()
    """What was masked, dropped, reordered or assumed."""
    name: str = "the log"
    """The file's path, for messages."""
    date_order: str | None = None
    """How dates such as 01/02/2025 were read, where the file has any."""
