"""The rows of names and units above a table."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from irpipe.readers.tables.cells import SPACES, VALUES, Kind, kind_of, split_line
from irpipe.readers.tables.units import known_unit, normalise_unit

_DEEPEST = 8
_PROCESSING = re.compile(r"avg|smp|tot|min|max|std|wvc|tmx|tmn|smm|med|:?[-=_]{2,}:?", re.IGNORECASE)
_COMMENT_SIGN = re.compile(r"^ *(?:#|%|//) *(?=[^\W\d])")
_TIME_WORD = re.compile(r"dat[eu]|time|zeit|\b(?:h?ora|heure|tijd?)\b", re.IGNORECASE)
# Names hold blanks too, so each way of cutting is tried until the count is right.
_NAME_GAPS = (r"\s{2,}|\t", r"(?<!\s)\s++(?![(\[])", r"(?<=[)\]])\s+", r'"\s+"')


@dataclass(frozen=True)
class Header:
    labels: tuple[str, ...] = ()
    """Empty if the table has no header."""
    units: tuple[str, ...] = ()
    """From a row of units; as long as `labels`."""
    lines: tuple[str, ...] = ()
    """Those that it was picked from."""


def find_header(lines: Sequence[str], separator: str, columns: Sequence[Kind]) -> Header:
    """Picks the names and units out of the lines above the first row of data."""
    filled = [_COMMENT_SIGN.sub("", line) for line in lines if line.strip(f' \t"{separator}')][-_DEEPEST:]
    rows = [_cut_names(line, columns) if separator == SPACES else split_line(line, separator) for line in filled]
    named = [
        index for index, row in enumerate(rows) if _spans(_aligned(row, columns), columns) and not _is_processing(row)
    ]
    if not named:
        return Header()
    unit_rows = [index for index in range(named[0] + 1, len(rows)) if _is_units(rows[index], columns)]
    # `Unit, °C` among settings above the names is not the row of units.
    names_below = [index for index in named if index not in unit_rows and _names_all(rows[index], columns)]
    unit_rows = [index for index in unit_rows if index > max(names_below, default=0)]
    above_units = [index for index in named if not unit_rows or index < unit_rows[0]]
    # A row of serial numbers or heights under the names is not the names.
    worded = [index for index in above_units[-2:] if not any(kind_of(cell) in VALUES for cell in rows[index][:8])]
    lowest = above_units[-1]
    position = worded[-1] if worded and not rows[lowest][0] else lowest
    labels = rows[position]
    above = rows[position - 1] if position else []
    if _is_units(above, columns) and sum(kind_of(cell) is Kind.NUMBER for cell in above) > 2:
        above = []  # The values of a table of settings, which do not line up with the names.
    if position - 1 in named:
        labels = _with_groups(labels, above)
    units = [normalise_unit(cell) for cell in rows[unit_rows[0]]] if unit_rows else []
    if not units and _is_units(above, columns):
        units = [normalise_unit(cell) for cell in above]
    units = (units + [""] * len(labels))[: len(labels)]
    labels, units = (_aligned(labels, columns, cells) for cells in (labels, units))
    return Header(tuple(labels), tuple(units), tuple(lines[-_DEEPEST:]))


def _aligned(labels: list[str], columns: Sequence[Kind], cells: list[str] | None = None) -> list[str]:
    """The labels, or `cells` that go with them, with a blank for a column that they pass over."""
    gap, cells = _unnamed_column(labels, columns), cells or labels
    return cells if gap is None else [*cells[:gap], "", *cells[gap:]]


def _unnamed_column(labels: Sequence[str], columns: Sequence[Kind]) -> int | None:
    """Where a header that is one name short lacks it: a stamp has a separator in it, or the rows are numbered."""
    named = max((column for column, label in enumerate(labels) if label), default=0)
    filled = max((column for column, kind in enumerate(columns) if kind is not Kind.EMPTY), default=0)
    if filled != named + 1 or Kind.STAMP not in columns[:filled]:
        return None
    stamp = columns.index(Kind.STAMP)
    if columns[stamp + 1] is Kind.STAMP:
        has_one_name = stamp < named and _TIME_WORD.search(labels[stamp]) and not _TIME_WORD.search(labels[stamp + 1])
        return stamp + 1 if has_one_name else None
    return 0 if stamp == 1 <= named and _TIME_WORD.search(labels[0]) and not _TIME_WORD.search(labels[1]) else None


def _cut_names(line: str, columns: Sequence[Kind]) -> list[str]:
    cuts = [[cell.strip('"') for cell in re.split(gap, line.strip())] for gap in _NAME_GAPS]
    for cells in cuts:
        if len(cells) == len(columns):
            return cells
    for cells in cuts:
        if len(cells) == len(columns) - 1 and list(columns[:2]) == [Kind.STAMP, Kind.STAMP]:
            return [cells[0], "", *cells[1:]]
    return [line]


def _spans(row: Sequence[str], columns: Sequence[Kind]) -> bool:
    """Whether the row could name the columns, which a title or a `key, value` line cannot."""
    wanted = [column for column, kind in enumerate(columns) if kind is Kind.NUMBER] or range(len(columns))
    cells = [row[column] for column in wanted if column < len(row) and row[column]]
    words = sum(kind_of(cell) is Kind.TEXT for cell in row)
    if Kind.STAMP not in columns and len(wanted) == 2 and row[0] and len(row) == 1:
        return False
    if any(kind_of(cell) is Kind.STAMP for cell in cells) or (len(row) == 2 and row[0].endswith((":", "="))):
        return False
    return bool(cells) and (len(cells) >= len(wanted) / 2 or words > 2) and (words > 0 or Kind.STAMP in columns)


def _is_processing(row: Sequence[str]) -> bool:
    return all(_PROCESSING.fullmatch(cell) for cell in row if cell)


def _is_units(row: Sequence[str], columns: Sequence[Kind]) -> bool:
    cells = [cell for cell, kind in zip(row, columns, strict=False) if cell and kind is not Kind.STAMP]
    if not cells or (_is_processing(row) and "min" not in row[:1]):
        return False
    known = [cell for cell in cells if known_unit(cell) or re.fullmatch(r"\[.*\]|\(.*\)|-", cell)]
    telling = any(len(cell) > 1 and known_unit(cell) in ("°C", "°F", "W/m²", "mV") for cell in cells)
    return telling or len(known) > len(cells) / 2


def _with_groups(labels: list[str], groups: Sequence[str]) -> list[str]:
    """Fills blank labels, and tells repeated ones apart, from a row of group names above them."""
    combined, group = [], ""
    for column, label in enumerate(labels):
        own = groups[column] if column < len(groups) else ""
        group = own or group
        combined.append(own if not label else f"{group} {label}".strip() if labels.count(label) > 1 else label)
    return combined


def _names_all(row: Sequence[str], columns: Sequence[Kind]) -> bool:
    cells = [cell for cell, kind in zip(row, columns, strict=False) if kind is not Kind.EMPTY]
    return len(row) >= len(columns) and all(kind_of(cell) in (Kind.TEXT, Kind.FAULT) for cell in cells)
