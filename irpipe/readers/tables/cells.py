"""Lines cut into cells, and what kind of thing each cell holds."""

import csv
import re
from collections.abc import Sequence
from enum import IntEnum
from functools import lru_cache

from irpipe.readers.tables.numbers import decimal_marks, is_fault, match_number
from irpipe.readers.tables.stamp_forms import is_stamp

SPACES = " "
"""As a separator: any run of blanks."""

_SEPARATORS = ("\t", ";", "|", ",")
GAP = re.compile(r"(?<![ \t])[ \t]++(?![AaPp][Mm]\b)")
_WELL_QUOTED = re.compile(r'(?:(?: ?"(?:[^"]|"")*+"|[^",;\t|]*+)(?:[,;\t|]|$))++')
_LONGEST_QUOTE_LINES = 64
_TO_SHAPE = str.maketrans("23456789", "11111111")


class Kind(IntEnum):
    EMPTY = 0
    NUMBER = 1
    STAMP = 2
    FAULT = 3
    TEXT = 4


VALUES = (Kind.NUMBER, Kind.STAMP)


def kind_of(cell: str) -> Kind:
    return _kind_of_shape(cell[:80].translate(_TO_SHAPE)) if cell else Kind.EMPTY


@lru_cache(maxsize=8192)
def _kind_of_shape(cell: str) -> Kind:
    if match_number(cell):
        return Kind.NUMBER
    if is_stamp(cell):
        return Kind.STAMP
    return Kind.FAULT if is_fault(cell) else Kind.TEXT


def split_line(line: str, separator: str) -> list[str]:
    """The cells of a line, without quotes and surrounding blanks."""
    if separator == SPACES:
        return [cell.strip('"') for cell in GAP.split(line.strip(" \t"))]
    if '"' in line and len(line) < csv.field_size_limit():
        return [cell.strip() for cell in next(csv.reader([line], delimiter=separator, skipinitialspace=True))]
    return [cell.strip() for cell in line.split(separator)]


def close_quotes(lines: Sequence[str]) -> list[str]:
    """Puts a quoted cell that runs over several lines on the first of them, and drops quotes that never close.

    The number of lines stays the same, so that messages can name them.
    """
    closed = list(lines)
    for index, line in enumerate(closed):
        if line.count('"') % 2 == 0:
            continue
        closed[index] = line.replace('"', "")
        for end in range(index + 1, min(index + _LONGEST_QUOTE_LINES, len(closed))):
            if closed[end].count('"') % 2:
                if _WELL_QUOTED.fullmatch(joined := " ".join([line, *closed[index + 1 : end + 1]])):
                    closed[index : end + 1] = [joined] + [""] * (end - index)
                break
    return closed


def find_separator(lines: Sequence[str]) -> str:
    """The separator that turns the most text into numbers and stamps."""
    filled = [line[:2000] for line in lines if line.strip()]
    sample = filled[-40:] + filled[: -40 : max(1, len(filled) // 20)]
    scores = {separator: _score(sample, separator) for separator in _SEPARATORS}
    # Commas and blanks also stand inside numbers and stamps, so they have to win clearly.
    scores[","] *= 0.8
    scores[SPACES] = 0.6 * _score(sample, SPACES)
    best = max(scores, key=scores.__getitem__)
    first, last = (filled[0], filled[-1]) if filled else ("", "")
    if best == SPACES and not re.search(r"\d,\d", first):
        # Stamps in an unknown form score nothing, but the header still matches the rows.
        best = next((mark for mark in ";," if first.count(mark) == last.count(mark) > 0), best)
    if best == "," and "," not in first and all(re.fullmatch(r"-?\d+(,\d+)?", line) for line in filled[1:]):
        return "\t"  # One column, with decimal commas.
    return best if scores[best] else max(_SEPARATORS, key="".join(sample).count)


def _score(lines: Sequence[str], separator: str) -> float:
    rows = [row for line in lines if len(row := split_line(line, separator)) > 1]
    # A lone stamp falls into two at its blank.
    if separator == SPACES:
        rows = [row for row in rows if any(kind_of(cell) is Kind.NUMBER for cell in row)]
    return sum(len(cell) + 1 for row in rows for cell in row if kind_of(cell) in VALUES)


def find_decimal(cells: Sequence[str]) -> tuple[str, bool]:
    """The decimal mark, and whether the cells show it beyond doubt."""
    if marks := decimal_marks(cells):
        return max(".,", key=marks.count), True
    text = "".join(cells)
    return ("," if text.count(",") > text.count(".") else "."), False
