"""Dates and times written as text, taken apart into numbers.

A column of a million stamps has only a few shapes, such as `00/00/0000 0:00 PM`. Each shape is matched once, and the
digits of all its stamps are then read from the same places.
"""

import re
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from irpipe.readers.tables.stamp_forms import AFTERNOON, LONGEST, MONTHS, ZONES, find_parts

_BLOCK_ROWS = 50_000

Digits = NDArray[np.uint8]
"""Indexed by place in the text, then by stamp."""

NO_DATE, YEAR_FIRST, SLASHED, DOTTED = range(4)
"""What the form of a date says of its order: settled; 01/02/2025 or 01-02-25; 01.02.25 or 01.02.2025."""


@dataclass(frozen=True)
class Stamps:
    """One entry for each cell."""

    form: NDArray[np.int8]
    date: NDArray[np.int64]
    """The three numbers of the date, in the order written; year, month and day where the month is a word."""
    seconds: NDArray[np.float64]
    """Since midnight; NaN where there is no time, and infinite where it is impossible, as 10:75 is."""
    offset: NDArray[np.float64]
    """Seconds east of UTC; NaN where there is no zone."""


@dataclass(frozen=True)
class _Alike:
    """Stamps of one shape."""

    shape: str
    digits: Digits

    def text(self, part: str) -> str:
        """Empty if the shape lacks the part."""
        return self.shape[find_parts(self.shape).get(part, slice(0))].lower()

    def number(self, part: str) -> NDArray[np.float64]:
        """Zero if the shape lacks the part."""
        number = np.zeros(self.digits.shape[1])
        for digit in self.digits[find_parts(self.shape).get(part, slice(0))]:
            number = number * 10 + digit
        return number


def parse_stamps(cells: NDArray[np.object_]) -> Stamps:
    """Takes apart a column of strings. Other text gets neither a date nor a time."""
    count = len(cells)
    stamps = Stamps(np.zeros(count, np.int8), np.zeros((count, 3), np.int64), *np.full((2, count), np.nan))
    for start in range(0, count, _BLOCK_ROWS):
        block = cells[start : start + _BLOCK_ROWS]
        width = min(max(1, max(map(len, block))), LONGEST)
        codes = block.astype(f"U{width}").view(np.uint32).reshape(-1, width)
        shapes = np.where(codes - 48 < 10, np.uint32(48), codes).view(f"U{width}").ravel()
        for rows in _groups(shapes):
            if find_parts(shape := str(shapes[rows[0]])):
                alike = _Alike(shape, (codes[rows].astype(np.uint8) - 48).T.copy())
                _fill_date(stamps, start + rows, alike)
                _fill_time(stamps, start + rows, alike)
    return stamps


def _groups(shapes: NDArray[np.str_]) -> list[NDArray[np.intp]]:
    codes = shapes.view(np.uint32).reshape(len(shapes), -1)
    if (codes == codes[0]).all():
        return [np.arange(len(shapes))]
    order = np.argsort(shapes, kind="stable")
    ordered = shapes[order]
    return np.split(order, np.flatnonzero(ordered[1:] != ordered[:-1]) + 1)


def _fill_date(stamps: Stamps, rows: NDArray[np.intp], alike: _Alike) -> None:
    if first := alike.text("first"):
        stamps.date[rows] = np.column_stack([alike.number(part) for part in ("first", "second", "third")])
        stamps.form[rows] = YEAR_FIRST if len(first) == 4 else DOTTED if alike.text("mark") == "." else SLASHED
    elif month := alike.text("month"):
        stamps.form[rows] = YEAR_FIRST
        stamps.date[rows, 0], stamps.date[rows, 2] = alike.number("year"), alike.number("day")
        stamps.date[rows, 1] = MONTHS.get(month, 0)


def _fill_time(stamps: Stamps, rows: NDArray[np.intp], alike: _Alike) -> None:
    if not alike.text("hour"):
        return
    hour, minute, second = (alike.number(part) for part in ("hour", "minute", "seconds"))
    valid = (minute < 60) & (second < 61)
    if half := re.sub(r"[.\s]", "", alike.text("half")):
        # Some loggers write 22:30 PM.
        valid &= hour <= (23 if half in AFTERNOON else 12)
        hour = hour % 12 + (12 if half in AFTERNOON else 0)
    if tenths := alike.text("tenths"):  # 47:15.0 is minutes and seconds.
        seconds = hour * 60 + minute + alike.number("tenths") / 10.0 ** len(tenths)
    else:
        # After a colon, the digits count milliseconds.
        places = max(len(alike.text("fraction")), 3 if alike.text("point") == ":" else 0)
        seconds = hour * 3600 + minute * 60 + second + alike.number("fraction") / 10.0**places
    stamps.seconds[rows] = np.where(valid, seconds + alike.number("days") * 86400, np.inf)
    if sign := alike.text("sign"):
        east = alike.number("zone_hour") * 3600 + alike.number("zone_minute") * 60
        stamps.offset[rows] = east if sign == "+" else -east
    elif (zone := alike.text("zone")) in ZONES:
        stamps.offset[rows] = ZONES[zone] * 3600
