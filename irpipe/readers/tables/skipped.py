"""The lines that are left out of a table, above it or among its rows."""

import re

import numpy as np
from numpy.typing import NDArray

from irpipe.errors import InputError
from irpipe.readers.tables.body import Body
from irpipe.readers.tables.cells import VALUES, Kind, kind_of, split_line
from irpipe.readers.tables.header import Header, find_header
from irpipe.results.findings import Finding

Mask = NDArray[np.bool_]

SUMMARY = re.compile(
    r"(?:grand )?(?:totale?s?|summe|sum|gesamt|mean|average|avg|mittelwert|media|moyenne|median|"
    r"min(?:imum)?|max(?:imum)?|std|st\.? ?dev|standard deviation|count)[.:]?",
    re.IGNORECASE,
)
_MOST_INSPECTED = 2000
_TIME_AND_NUMBER = re.compile(r"\d:\d\d\b.*\d[.,]\d")
_PERIOD = re.compile(r'(?:"?[-\d/.]{8,10}[ T][\d:]{4,8}"?[,;\t]){2}')
"""From and to, as in a station's history."""


def is_summary(body: Body, row: int) -> bool:
    return any(SUMMARY.fullmatch(cell) for cell in body.cells(row))


def header_among_rows(body: Body, keep: Mask) -> Header | None:
    """The header of a table that starts without one: a logger writes it again after a restart."""
    rows = np.flatnonzero(~keep & body.filled_rows())[:8]
    lines = [body.line(row) for row in rows if not keep[rows[0] : row].any() and keep[row:].any()]
    header = find_header(lines, body.layout.separator, body.layout.kinds)
    return header if len(header.labels) == len(body.layout.kinds) and _names_values(body, header.labels) else None


def report_rows_above(body: Body) -> list[Finding]:
    """Settings hold numbers too, but start with a word, or stand alone in another shape than the table's."""
    layout, found = body.layout, {}
    for number, line in enumerate(body.source.head[: layout.start], 1):
        cells = split_line(line, layout.separator)
        kinds = [kind_of(cell) for cell in cells]
        if kinds.count(Kind.STAMP) > 3:  # The times of a table that runs from left to right.
            found[number] = True
        if Kind.NUMBER not in kinds or tuple(cells) == layout.header.labels:
            continue
        if tuple(kinds) == layout.kinds and len(kinds) > 1 and kinds[0] is not Kind.TEXT:
            found[number] = True
        elif Kind.STAMP in kinds[:2] and kinds[0] in VALUES and not _PERIOD.match(line):
            found[number] = False
    if len(found) < 3 and not any(found.values()):
        return []
    message = (
        f"{body.source.place(min(found))}: this looks like a row of data, but stands above the table that was read "
        f"from line {layout.start + 1} on, and was left out ({len(found)} such in all). Give a file one table, with "
        "a row for each time."
    )
    return [Finding("table_lines_skipped", "warning", message, body.source.path.name, float(len(found)))]


def report_skipped(body: Body, keep: Mask) -> list[Finding]:
    if keep.all():
        return []
    has_numbers = body.rows_with_numbers() | body.surplus
    filled = has_numbers | body.unreadable.any(axis=0)
    for texts in body.texts.values():
        filled[~keep] |= texts[~keep] != ""
    skipped = np.flatnonzero(~keep & filled)
    above = {_folded(line) for line in (*body.source.head[: body.layout.start], *body.layout.header.lines)}
    rows = [int(row) for row in skipped[:_MOST_INSPECTED] if _folded(body.line(row)) not in above]
    uninspected = skipped[_MOST_INSPECTED:]
    count = len(rows) + len(uninspected)
    rows += uninspected[has_numbers[uninspected]][:_MOST_INSPECTED].tolist()
    if not rows:
        return []
    last = np.flatnonzero(keep).max(initial=0)
    _refuse_second_header(body, [row for row in rows if row < last])
    lost = [row for row in rows if has_numbers[row] or _TIME_AND_NUMBER.search(body.line(row)[:200])]
    lost = [row for row in lost if not is_summary(body, row)]
    renamed = [row for row in rows if row < last and _names_values(body, tuple(body.cells(row)))]
    cause = "has no readable time" if lost and body.texts else "is not a row of data"
    cause = "is a row of words; if it renames the columns, split the file here" if renamed and not lost else cause
    first = (lost or renamed or rows)[0]
    message = (
        f"{body.place(first)}: '{body.line(first)[:60].strip()}' was left out, as it {cause} ({count} such in all)."
    )
    name = body.source.path.name
    return [Finding("table_lines_skipped", "warning" if lost or renamed else "info", message, name, float(count))]


def _names_values(body: Body, cells: tuple[str, ...]) -> bool:
    wanted = [column for column, kind in enumerate(body.layout.kinds) if kind in VALUES]
    return len(wanted) > 1 and all(column < len(cells) and kind_of(cells[column]) is Kind.TEXT for column in wanted)


def _refuse_second_header(body: Body, rows: list[int]) -> None:
    labels = [label.casefold() for label in body.layout.header.labels if label]
    for row in rows:
        cells = [cell.casefold() for cell in body.cells(row) if cell]
        known = [cell in labels and kind_of(cell) is Kind.TEXT for cell in cells]
        if len(cells) > 1 and (known[0] or sum(known) >= len(cells) / 2):
            raise InputError(
                f"{body.place(row)}: a second header, unlike the first, so the columns may change here. "
                "Split the file at this line."
            )


def _folded(line: str) -> str:
    return re.sub(r'[\s"\ufeff]', "", line).casefold()
