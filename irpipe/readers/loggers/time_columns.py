"""Which columns of a log hold its time."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from irpipe.errors import InputError, suggest
from irpipe.readers.tables.cells import Kind
from irpipe.readers.tables.labels import channel_key, split_label
from irpipe.readers.tables.layout import Layout
from irpipe.readers.tables.units import SECONDS
from irpipe.settings.logs import LogSettings

_TIME_NAME = re.compile(
    r"(?:elapsed|relative|rel|run|test|unix|epoch|posix|utc|local|serial|excel|log|sample|scan)?"
    r"(?:(?:date|datum|data|fecha)?(?:and|e)?(?:time|zeit|uhrzeit|tempo|temps|tiempo|tijd|ora|hora|heure)(?:stamp|stempel)?"
    r"|date|datum|data|fecha|elapsed|unix|epoch|ts|时间|時間|時刻|日時|время)(?:elapsed|utc|gmt\d*|s|sec|ms|min|h)?"
)
_CALENDAR_PARTS = ("year|yyyy|jahr", "month|monat", "day|tag", "hour|hh|stunde", "minute|min", "second|sec|sekunde")


@dataclass(frozen=True)
class TimeColumns:
    """Positions of columns; at most one of `stamps`, `number` and `parts` is the clock, or `stamps` adds its times of
    day to the serial dates of `number`."""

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


def find_time_columns(layout: Layout, labels: Sequence[str], settings: LogSettings, name: str) -> TimeColumns:
    keys = [re.sub(r"[\W_]", "", channel_key(split_label(label)[0])) for label in labels]
    stamps = layout.columns_of(Kind.STAMP)
    named = [column for column, key in enumerate(keys) if _is_time(key, labels[column], layout, column)]
    if settings.time_column is not None:
        chosen = _column_called(settings.time_column, labels, name)
        stamps = [column for column in stamps if column == chosen or (column == chosen + 1 and chosen in stamps)]
        named = [chosen]
    numbers = [column for column in named if layout.kinds[column] is Kind.NUMBER]
    if has_pattern(settings):
        stamps = sorted({*stamps, *named}) or [0]
        numbers = []
    elif not stamps and not numbers:
        # Stamps in an unknown form are refused later, rather than passed over.
        stamps = [column for column in named if layout.kinds[column] is Kind.TEXT]
    zone = _first(keys, "tz|timezone|utcoffset")
    if stamps:
        beside = [
            column for column in numbers if abs(column - stamps[0]) == 1 and not _time_unit(labels, layout, column)
        ]
        dated = [column for column in beside if keys[column].startswith(("dat", "fecha"))]
        fractions = [
            column for column in (_first(keys, "ms|msec"), *beside) if column is not None and column not in dated
        ]
        return TimeColumns(
            tuple(stamps[:2]),
            number=next(iter(dated), None),
            fraction=next(iter(fractions), None),
            zone=zone,
            half=_first(keys, "ampm"),
        )
    parts = [_first(keys, part) for part in _CALENDAR_PARTS] + [None]
    if parts.index(None) >= 3 and settings.time_column is None:
        return TimeColumns(parts=tuple(part for part in parts[: parts.index(None)] if part is not None), zone=zone)
    if len(numbers) > 1 and keys[numbers[0]] in ("date", "datum", "data", "fecha"):
        return TimeColumns(number=numbers[0], fraction=numbers[1], zone=zone)
    return TimeColumns(number=next(iter(numbers), None), zone=zone)


def _time_unit(labels: Sequence[str], layout: Layout, column: int) -> str:
    row_unit = layout.header.units[column] if column < len(layout.header.units) else ""
    return row_unit or split_label(labels[column])[1]


def _is_time(key: str, label: str, layout: Layout, column: int) -> bool:
    unit = _time_unit([label] * (column + 1), layout, column)
    if key in ("t", "ts", "temps", "data"):  # These name temperatures and readings too.
        return unit in SECONDS or (key != "t" and not unit and layout.kinds[column] is Kind.TEXT)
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
