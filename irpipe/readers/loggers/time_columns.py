"""Which columns of a log hold its time."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import takewhile

import numpy as np

from irpipe.errors import InputError, suggest
from irpipe.readers.tables.cells import Kind
from irpipe.readers.tables.labels import channel_key, split_label
from irpipe.readers.tables.layout import Layout
from irpipe.readers.tables.stamps import NO_DATE, parse_stamps
from irpipe.readers.tables.units import SECONDS
from irpipe.settings.logs import LogSettings

STOPWATCH = re.compile(r"elapsed|duration|relative|run ?time|dauer", re.IGNORECASE)
SPREADSHEET_EPOCH_YEARS = (1899, 1900)
"""A spreadsheet gives a bare time a date in one of these."""

_DATE_NAMES = ("date", "datum", "data", "fecha")
_TIME_NAME = re.compile(
    r"(?:elapsed|relative|rel|run|test|unix|epoch|posix|utc|local|serial|excel|log|sample|scan)?"
    r"(?:(?:date|datum|data|fecha)?(?:and|e)?(?:time|zeit|uhrzeit|tempo|temps|tiempo|tijd|ora|hora|heure)(?:stamp|stempel)?"
    r"|date|datum|data|fecha|elapsed|unix|epoch|ts|时间|時間|時刻|日時|время)(?:elapsed|utc|gmt\d*|s|sec|ms|min|h)?"
)
_CALENDAR_PARTS = ("year|yyyy|jahr", "month|monat", "day|tag", "hour|hh|stunde", "minute|min", "second|sec|sekunde")


@dataclass(frozen=True)
class TimeColumns:
    """Positions of columns. The clock is one of `stamps`, `number` and `parts`, or serial dates with times as text."""

    stamps: tuple[int, ...] = ()
    """Text: a stamp, or a date and a time."""
    number: int | None = None
    """Elapsed time, Unix time or a spreadsheet's serial date."""
    parts: tuple[int, ...] = ()
    """Year, month, day, and perhaps hour, minute and second."""
    fraction: int | None = None
    """Milliseconds, or the fraction of a day that goes with a date."""
    zone: int | None = None
    half: int | None = None
    """AM or PM."""

    @property
    def texts(self) -> list[int]:
        return [column for column in (*self.stamps, self.zone, self.half) if column is not None]

    @property
    def all(self) -> list[int]:
        return [column for column in (self.number, *self.parts, self.fraction, *self.texts) if column is not None]


def has_pattern(settings: LogSettings) -> bool:
    return "%" in (settings.date_format or "")


def find_time_columns(layout: Layout, settings: LogSettings, name: str) -> TimeColumns:
    labels = layout.labels
    keys = [re.sub(r"[\W_]", "", channel_key(split_label(label)[0])) for label in labels]
    units = [unit or split_label(label)[1] for label, unit in zip(labels, layout.units, strict=True)]
    stamps = layout.columns_of(Kind.STAMP)
    named = [column for column, key in enumerate(keys) if _is_time(key, units[column], layout.kinds[column], column)]
    if settings.time_column is not None:
        named = [_column_called(settings.time_column, labels, name)]
        stamps = [column for column in stamps if named[0] in stamps and column - named[0] in (0, 1)]
    numbers = [column for column in named if layout.kinds[column] is Kind.NUMBER]
    zone = _first(keys, "tz|timezone|utcoffset")
    if has_pattern(settings):
        return TimeColumns(tuple(sorted({*stamps, *named})[:2]) or (0,), zone=zone)
    if stamps and not (_dates_only(layout, stamps) and any(units[column] in SECONDS for column in numbers)):
        beside = [column for column in numbers if abs(column - stamps[0]) == 1 and not units[column]]
        serial = next((column for column in beside if keys[column] in _DATE_NAMES), None)
        fraction = next((column for column in (_first(keys, "ms|msec"), *beside) if column not in (None, serial)), None)
        return TimeColumns(
            _date_and_time(layout, stamps), serial, fraction=fraction, zone=zone, half=_first(keys, "ampm")
        )
    parts = list(takewhile(lambda column: column is not None, (_first(keys, part) for part in _CALENDAR_PARTS)))
    if len(parts) >= 3 and settings.time_column is None:
        return TimeColumns(parts=tuple(column or 0 for column in parts), zone=zone)
    if not numbers:
        # Stamps in an unknown form are refused later, rather than passed over.
        return TimeColumns(tuple(column for column in named if layout.kinds[column] is Kind.TEXT)[:2], zone=zone)
    has_fraction = len(numbers) > 1 and keys[numbers[0]] in _DATE_NAMES and not units[numbers[1]]
    return TimeColumns(number=numbers[0], fraction=numbers[1] if has_fraction else None, zone=zone)


def _dates_only(layout: Layout, columns: list[int]) -> bool:
    return bool(np.isnan(parse_stamps(np.array(layout.examples, object)[columns]).seconds).all())


def _date_and_time(layout: Layout, columns: list[int]) -> tuple[int, ...]:
    """The first column with dates, and the nearest with times of day alone."""
    forms = parse_stamps(np.array(layout.examples, object)[columns])
    has_date = (forms.form != NO_DATE) & ~np.isin(forms.date[:, 0], SPREADSHEET_EPOCH_YEARS)
    dated = [column for column, has in zip(columns, has_date, strict=True) if has][:1]
    times = [column for column, has in zip(columns, has_date, strict=True) if not has]
    clocks = [column for column in times if not STOPWATCH.search(layout.labels[column])] or ([] if dated else times)
    return (*dated, *sorted(clocks, key=lambda column: abs(column - dated[0] - 0.1) if dated else 0)[:1])


def _is_time(key: str, unit: str, kind: Kind, column: int) -> bool:
    if key in ("t", "ts", "temps", "data"):  # These name temperatures and readings too.
        return unit in SECONDS or (key != "t" and not unit and kind is Kind.TEXT)
    if re.fullmatch("seconds|secs?|minutes|hours|days", key):
        return column == 0
    return _TIME_NAME.fullmatch(key) is not None or (key.startswith(("time", "elapsed")) and unit in SECONDS)


def _first(keys: Sequence[str], pattern: str) -> int | None:
    return next((column for column, key in enumerate(keys) if re.fullmatch(pattern, key)), None)


def _column_called(wanted: str, labels: Sequence[str], name: str) -> int:
    names = [split_label(label)[0] or f"column {column + 1}" for column, label in enumerate(labels)]
    for column, pair in enumerate(zip(names, labels, strict=True)):
        if channel_key(wanted) in map(channel_key, pair):
            return column
    raise InputError(f"{name}: there is no column '{wanted}' for `time_column`. {suggest(wanted, names)}")
