"""What the lines above an exported temperature grid say about it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta, timezone

import numpy as np

from irpipe.readers.tables.stamps import DOTTED, YEAR_FIRST, parse_stamps
from irpipe.readers.tables.units import known_unit

_GAP = r"""["\s]*[:=,;\t][\s:=,;"]*"""
_NUMBER = r"([-+]?\d{1,6}(?:[.,]\d{1,9})?)"
_DEGREE = re.compile(
    r"(?:[°º˚\ufffd]|\bdeg\.?) ?[CF]\b|[℃℉]|[(\[][CFK][)\]]|\b(?:celsius|fahrenheit|kelvin)\b|\bin K\b", re.I
)
_UNIT_LINE = re.compile(rf"(?:units?|einheit|unità){_GAP}(.+)|\ball temperatures (.+)", re.IGNORECASE)
_OWN_UNIT_LINE = re.compile(rf"^\W*(?:temp\w* ?)?units?{_GAP}(\w.*)", re.IGNORECASE | re.MULTILINE)
_TIME_KEY = r"^\W*(?:(?:capture|image|record\w*|creat\w*) ?)?(?:date|time|date\W{0,3}time|datum|zeit|created)"
_DATE_LINE = re.compile(rf"{_TIME_KEY}{_GAP}(\d{{1,4}}[-/.]\d\d?[-/.]\d.*)", re.IGNORECASE | re.MULTILINE)
_PATH = re.compile(r"[A-Za-z]:\\|\\\\|^\W*file ?(name)?\b", re.IGNORECASE)


@dataclass(frozen=True)
class GridHeader:
    unit: str | None
    """°C, °F, K, `counts`, or the file's own words for anything else."""
    size: tuple[int, int] | None
    """Rows and columns."""
    time: datetime | None
    camera: str | None
    emissivity: float | None
    reflected_temperature: float | None
    unread: dict[str, str]
    """The text of a `unit` or a `time` that is stated and was not understood."""


def read_grid_header(lines: Sequence[str]) -> GridHeader:
    # A file's name may hold anything, such as "wall 20°F.is2".
    text = "\n".join(line[:300] for line in lines if not _PATH.search(line[:300]))
    unit = _unit(text)
    width, height = (_number(text, f"image ?{side}") for side in ("width", "height"))
    emissivity = _number(text, r"emissivit\w*|emissionsgrad")
    camera = re.search(rf"^\W*(?:camera(?: model| type)?|(?:device )?model){_GAP}([^,;\t\"\n]+)", text, re.I | re.M)
    time, unit_line, date = _time(text), _OWN_UNIT_LINE.search(text), _DATE_LINE.search(text)
    unread = {"unit": not unit and unit_line, "time": not time and date}
    return GridHeader(
        unit,
        (int(height), int(width)) if width and height else None,
        time,
        camera[1].strip() if camera else None,
        emissivity if emissivity and 0 < emissivity <= 1 else None,
        _reflected_temperature(text, unit),
        {name: line[1].strip('",;\t ')[:40] for name, line in unread.items() if line},
    )


def in_celsius(values: np.ndarray | float, unit: str | None) -> np.ndarray | float:
    return (values - 32) / 1.8 if unit == "°F" else values - 273.15 if unit == "K" else values


def _unit(text: str) -> str | None:
    """A line that states the unit counts for more than the unit of a setting."""
    for line in _UNIT_LINE.finditer(text):
        stated = (line[1] or line[2]).strip('",;\t .')
        if unit := _temperature_unit(stated):
            return unit
        if re.search(r"count|raw|digital|signal", stated, re.IGNORECASE):
            return "counts"
        if re.search(r"radian|W/", stated, re.IGNORECASE):
            return stated
    return _temperature_unit(text)


def _temperature_unit(text: str) -> str | None:
    match = _DEGREE.search(text)
    # One stray character before the letter is a degree sign in an unknown code page.
    word = match[0].removeprefix("in ") if match else re.sub(r"^[^\x00-\x7f]{1,2}(?=[CF]$)", "", text)
    unit = known_unit(word)
    return unit if unit in ("°C", "°F", "K") else None


def _number(text: str, key: str) -> float | None:
    match = re.search(rf"(?:{key}){_GAP}{_NUMBER}", text, re.IGNORECASE)
    return float(match[1].replace(",", ".")) if match else None


def _reflected_temperature(text: str, grid_unit: str | None) -> float | None:
    match = re.search(rf"\brefl[^\n:=,;\t]{{0,30}}temp[^\n:=,;\t]{{0,20}}{_GAP}{_NUMBER}[^\n\d]{{0,6}}", text, re.I)
    if match is None:
        return None
    unit = _temperature_unit(match[0]) or ("K" if match[0].strip('",;\t ').endswith("K") else grid_unit)
    value = float(in_celsius(float(match[1].replace(",", ".")), unit))
    return value if value > -273.15 else None


def _time(text: str) -> datetime | None:
    """Only a whole stamp whose order is beyond doubt; without one, the file's name may still give the time."""
    cells = [cell.strip('",;\t ') for cell in re.findall(rf"{_TIME_KEY}{_GAP}(.+)", text, re.IGNORECASE | re.MULTILINE)]
    stamps = parse_stamps(np.array([*cells, " ".join(cells[:2])], object))
    for form, (first, second, third), seconds, offset in zip(
        stamps.form, stamps.date, stamps.seconds, stamps.offset, strict=True
    ):
        if form == YEAR_FIRST:
            date = first, second, third
        elif third > 1900 and (form == DOTTED or first > 12 or first == second):
            date = third, second, first
        elif third > 1900 and second > 12:
            date = third, first, second
        else:
            continue
        try:
            zone = None if np.isnan(offset) else timezone(timedelta(seconds=offset))
            return datetime(*date, tzinfo=zone) + timedelta(seconds=seconds)
        except (ValueError, OverflowError):
            continue
    return None
