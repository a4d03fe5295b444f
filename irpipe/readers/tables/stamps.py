"""Dates and times written as text, taken apart into numbers.

A column of a million stamps has only a few shapes, such as `00/00/0000 0:00 PM`. Each shape is matched once, and the
digits of all its stamps are then read from the same places.
"""

import re
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

_MONTH_NAMES = (
    "jan january januar jän janv janvier gen gennaio ene enero",
    "feb february februar févr février febbraio febrero fev",
    "mar march mär märz mrz mars marzo mrt",
    "apr april avr avril aprile abr abril",
    "may mai mag maggio mayo mei",
    "jun june juni juin giu giugno junio",
    "jul july juli juil juillet lug luglio julio",
    "aug august août ago agosto",
    "sep sept september septembre set settembre septiembre",
    "oct october okt oktober octobre ott ottobre octubre out",
    "nov november novembre noviembre",
    "dec december dez dezember déc décembre dic dicembre diciembre",
)
_MONTHS = {name: number for number, names in enumerate(_MONTH_NAMES, 1) for name in names.split()}
# Hours east of Greenwich. CST and IST each name several zones, so they are read as no zone.
_ZONES = {"z": 0, "utc": 0, "gmt": 0, "wet": 0, "west": 1, "bst": 1, "cet": 1, "mez": 1, "cest": 2, "mesz": 2, "eet": 2}
_ZONES |= {"eest": 3, "jst": 9, "est": -5, "edt": -4, "cdt": -5, "mst": -7, "mdt": -6, "pst": -8, "pdt": -7}
_MONTH = "|".join(_MONTHS)
_DATE = rf"""
    (?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*[.,]?\s+)?
    (?: (?P<first>0000|00?)(?P<mark>[-/.年])\ ?(?P<second>00?)(?:(?P=mark)|月)\ ?(?P<third>0000|00?)[.日]?
      | (?P<day>00?)(?:st|nd|rd|th|\.)?[-/\ ]?(?P<month>{_MONTH})\.?[-/,\ ]{{0,2}}(?P<year>0000|00)
      | (?P<month_>{_MONTH})\.?[-/\ ](?P<day_>00?)(?:st|nd|rd|th)?[-/,\ ]{{1,2}}(?P<year_>0000|00)
      | (?P<year__>0000)[-/\ ](?P<month__>{_MONTH})[-/\ ](?P<day__>00?) )"""
_TIME = rf"""
    (?:(?P<days>0{{1,4}})\ ?d(?:ays?)?,?\ )?
    (?P<hour>0{{1,5}})(?:[:h]|(?<=[\sT]00)[-.]|(?<=\s0)\.)(?P<minute>00?)
    (?:[-:.](?<!:00\.)(?P<seconds>00?)(?:(?P<point>[.,:])(?P<fraction>0+))? | [.,](?P<tenths>0+))?
    \s*(?:(?P<half>[ap])\.?\s?m\.?)?
    \s*(?P<zone>{"|".join(_ZONES)}|cst|ist)?\s*(?:(?P<sign>[-+])(?P<zone_hour>00?)(?::?(?P<zone_minute>00))?)?"""
_STAMP = re.compile(rf"['\s]*(?:{_DATE}(?:$|[\s,;T_@-]+))?(?:{_TIME})?\s*", re.VERBOSE | re.IGNORECASE)
_TO_SHAPE = str.maketrans("123456789", "000000000")
_LONGEST = 56
_BLOCK_ROWS = 50_000

Digits = NDArray[np.uint8]
"""Indexed by place in the text, then by stamp."""

NO_DATE, YEAR_FIRST, YEAR_LAST, SHORT_YEAR, DOTTED = range(5)
"""What the form of a date says of its order: settled; 01/02/2025; 01/02/25; 01.02.25 or 01.02.2025."""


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


@lru_cache(maxsize=4096)
def _match(shape: str) -> re.Match[str] | None:
    match = _STAMP.fullmatch(shape) if len(shape) < _LONGEST else None
    return match if match and "0" in shape else None


def is_stamp(cell: str) -> bool:
    """Whether the cell has the shape of a date, a time or both."""
    return _match(cell.translate(_TO_SHAPE)) is not None


def parse_stamps(cells: NDArray[np.object_]) -> Stamps:
    """Takes apart a column of strings. Other text gets neither a date nor a time."""
    count = len(cells)
    stamps = Stamps(np.zeros(count, np.int8), np.zeros((count, 3), np.int64), *np.full((2, count), np.nan))
    for start in range(0, count, _BLOCK_ROWS):
        block = cells[start : start + _BLOCK_ROWS]
        width = min(max(1, max(map(len, block))), _LONGEST)
        codes = block.astype(f"U{width}").view(np.uint32).reshape(-1, width)
        shapes = np.where(codes - 48 < 10, np.uint32(48), codes).view(f"U{width}").ravel()
        for rows in _groups(shapes):
            if match := _match(str(shapes[rows[0]])):
                digits = (codes[rows].astype(np.uint8) - 48).T.copy()
                _fill_date(stamps, start + rows, digits, match)
                _fill_time(stamps, start + rows, digits, match)
    return stamps


def _groups(shapes: NDArray[np.str_]) -> list[NDArray[np.intp]]:
    codes = shapes.view(np.uint32).reshape(len(shapes), -1)
    if (codes == codes[0]).all():
        return [np.arange(len(shapes))]
    order = np.argsort(shapes, kind="stable")
    ordered = shapes[order]
    return np.split(order, np.flatnonzero(ordered[1:] != ordered[:-1]) + 1)


def _number(digits: Digits, match: re.Match[str], group: str) -> NDArray[np.float64]:
    """The number at the group's place in every stamp; zero if the shape lacks it."""
    number = np.zeros(digits.shape[1])
    for place in range(*match.span(group)):
        number = number * 10 + digits[place]
    return number


def _fill_date(stamps: Stamps, rows: NDArray[np.intp], digits: Digits, match: re.Match[str]) -> None:
    if match["first"]:
        stamps.date[rows] = np.column_stack([_number(digits, match, group) for group in ("first", "second", "third")])
        if len(match["first"]) == 4:
            stamps.form[rows] = YEAR_FIRST
        else:
            stamps.form[rows] = (
                DOTTED if match["mark"] == "." else YEAR_LAST if len(match["third"]) == 4 else SHORT_YEAR
            )
    for tail in ("", "_", "__"):
        if name := match["month" + tail]:
            stamps.form[rows] = YEAR_FIRST
            stamps.date[rows, 0] = _number(digits, match, "year" + tail)
            stamps.date[rows, 1] = _MONTHS.get(name.casefold(), 0)
            stamps.date[rows, 2] = _number(digits, match, "day" + tail)


def _fill_time(stamps: Stamps, rows: NDArray[np.intp], digits: Digits, match: re.Match[str]) -> None:
    if not match["hour"]:
        return
    hour, minute, second = (_number(digits, match, group) for group in ("hour", "minute", "seconds"))
    valid = (minute < 60) & (second < 61)
    if match["half"]:
        valid &= hour <= 12
        hour = hour % 12 + (12 if match["half"].lower() == "p" else 0)
    if match["tenths"]:  # 47:15.0 is minutes and seconds.
        seconds = hour * 60 + minute + _number(digits, match, "tenths") / 10.0 ** len(match["tenths"])
    else:
        # After a colon, the digits count milliseconds.
        places = max(len(match["fraction"] or ""), 3 if match["point"] == ":" else 0)
        seconds = hour * 3600 + minute * 60 + second + _number(digits, match, "fraction") / 10.0**places
    stamps.seconds[rows] = np.where(valid, seconds + _number(digits, match, "days") * 86400, np.inf)
    if match["sign"]:
        east = _number(digits, match, "zone_hour") * 3600 + _number(digits, match, "zone_minute") * 60
        stamps.offset[rows] = east if match["sign"] == "+" else -east
    elif (zone := (match["zone"] or "").lower()) in _ZONES:
        stamps.offset[rows] = _ZONES[zone] * 3600
