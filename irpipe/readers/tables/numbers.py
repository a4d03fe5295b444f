"""Numbers as people and instruments write them."""

import math
import re
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from irpipe.readers.tables.units import known_unit

FAULT_WORDS = (
    *("NaN", "NAN", "nan", "-nan", "NA", "N/A", "n/a", "n.a.", "null", "NULL", "None", "-", "--", "---", "?"),
    *("INF", "-INF", "+INF", "Infinity", "-Infinity", "∞", "-∞", "missing", "invalid", "no data", "Error", "ERR"),
    *("OverRange", "Overrange", "UnderRange", "Underrange", "NotYetSet", "RefError", "Discontinuity", "OpenCircuit"),
    *("BURNOUT", "+++++++", "-------", "Off", "Open", "Over", "+Over", "-Over", "Under", "Overload", "OVLD", "OL"),
    *("#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?", "#NULL!", "#NV", "#WERT!", "#N/D"),
    *("unavailable", "unknown", "undefined", "M", "MM"),
)
"""What stands in a cell for a failed reading. Case and spacing do not matter, but these spellings are the quickest."""

_FAULTS = {word.casefold().replace(" ", "") for word in FAULT_WORDS} - {"m", "mm"}
_FAULT_SIGNS = re.compile(r"[-+*#?./–—]+|MM?")  # Weather services write M for missing; m is a unit.
_NUMBER = re.compile(
    r"'?(?P<open>\()?(?P<sign>[-+])? *(?P<digits>\d+(?:[.,' ]\d+)*[.,]?|[.,]\d+)(?P<exponent>[eE][-+]?\d{1,3})?"
    r"(?(open)\)|(?P<minus>-)?) ?(?P<unit>[^\d\s.,:+-].{0,11})?",
    re.ASCII,
)
_SWAP_MARKS = str.maketrans(".,", ",.")
_OTHER_MARK = {".": ",", ",": "."}
_PLAIN = re.compile(r"\d*[.,]?\d*")
_GROUPED = re.compile(
    r"(?P<whole>[1-9]\d{0,2}(?P<mark>[.,' ])\d{3}(?:(?P=mark)\d{3})*)(?:(?!(?P=mark))[.,](?P<part>\d*))?"
)
_EITHER = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_SIGNS = str.maketrans("−–‐‑’", "----'")


class Numbers(NamedTuple):
    values: NDArray[np.float64]
    unreadable: NDArray[np.bool_]
    """Cells that hold neither a number nor a fault word, and are not empty."""
    units: set[str]
    """Units written after the numbers."""


def is_fault(cell: str) -> bool:
    return cell.casefold().replace(" ", "") in _FAULTS or _FAULT_SIGNS.fullmatch(cell) is not None


def match_number(cell: str) -> re.Match[str] | None:
    """The parts of a number in any of its spellings: `-1.5`, `- 1,5`, `1,5-`, `(1.5)`, `1 234,5`, `1.5 °C`."""
    if len(cell) > 64:
        return None
    if not cell.isascii():
        cell = unicodedata.normalize("NFKC", cell.replace("º", "°")).translate(_SIGNS)
    match = _NUMBER.fullmatch(cell.strip())
    if match is None or (match["unit"] and not known_unit(match["unit"])):
        return None
    return match if _PLAIN.fullmatch(match["digits"]) or _GROUPED.fullmatch(match["digits"]) else None


def decimal_marks(cells: Iterable[str]) -> list[str]:
    """The decimal mark of each number that shows one beyond doubt, which 1,234 does not."""
    return [mark for cell in cells if (match := match_number(cell)) and (mark := _certain_mark(match))]


def _certain_mark(match: re.Match[str]) -> str:
    digits = match["digits"]
    if _EITHER.fullmatch(digits) and not match["exponent"]:
        return ""
    grouped = None if _PLAIN.fullmatch(digits) else _GROUPED.fullmatch(digits)
    if grouped and grouped["part"] is None:
        return _OTHER_MARK.get(grouped["mark"], "")
    return next((mark for mark in reversed(digits) if mark in ".,"), "")


def parse_numbers(cells: NDArray[np.object_], decimal: str, *, certain: bool = False) -> Numbers:
    """Reads a column of strings.

    Where the decimal mark is a point, `12,5` can still only be 12.5. But `1,234` is unreadable, unless the column's
    other cells show what the comma is, or the user is `certain` of the mark.
    """
    import pandas as pd

    codes, distinct = pd.factorize(cells)
    # With the two marks swapped, pandas reads decimal commas too. The extra entry serves the code -1 of an empty cell.
    texts = "\0".join([*distinct, ""])
    texts = texts.translate(_SWAP_MARKS) if decimal == "," else texts
    values = np.array(pd.to_numeric(np.array(texts.split("\0"), object), errors="coerce"), float)
    plain, unreadable = np.isfinite(values[:-1]), np.zeros(len(values), bool)
    if any((match := match_number(cell)) and _OTHER_MARK[decimal] in match["digits"] for cell in distinct[~plain]):
        plain[:] = False
    values[:-1][~plain], unreadable[:-1][~plain], units = _parse_slowly(distinct[~plain], decimal, certain)
    return Numbers(values[codes], unreadable[codes], units)


def _parse_slowly(cells: NDArray[np.object_], decimal: str, certain: bool) -> Numbers:
    matches = [match_number(cell) for cell in cells]
    marks = {_certain_mark(match) for match in matches if match} - {""}
    if certain or len(marks) != 1:
        marks = {decimal}
    grouping = certain or any(match and _groups_thousands(match["digits"]) for match in matches)
    values = np.array([_value(match, marks, grouping) if match else math.nan for match in matches])
    words = np.array([bool(cell.strip()) and not is_fault(cell.strip()) for cell in cells], bool)
    units = {known_unit(match["unit"]) or "" for match in matches if match and match["unit"]}
    return Numbers(values, np.isnan(values) & words, units)


def _groups_thousands(digits: str) -> bool:
    return not _PLAIN.fullmatch(digits)


def _value(match: re.Match[str], marks: set[str], grouping: bool) -> float:
    digits = match["digits"]
    foreign = _EITHER.fullmatch(digits) and not match["exponent"] and digits[-4] not in marks
    if foreign and not grouping:
        return math.nan
    if (foreign or _groups_thousands(digits)) and (grouped := _GROUPED.fullmatch(digits)):
        digits = f"{grouped['whole'].replace(grouped['mark'], '')}.{grouped['part'] or ''}"
    value = float(digits.replace(",", ".") + (match["exponent"] or ""))
    return -value if match["sign"] == "-" or match["open"] or match["minus"] else value
