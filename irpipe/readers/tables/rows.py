"""Which lines of a table's body are rows of data, and what is wrong with the others."""

import re

import numpy as np
from numpy.typing import NDArray

from irpipe.errors import InputError
from irpipe.findings import Finding
from irpipe.readers.tables.body import Body, too_many_cells
from irpipe.readers.tables.cells import Kind, kind_of, split_line

Mask = NDArray[np.bool_]

_SUMMARY = re.compile(
    r"(?:grand )?(?:totale?s?|summe|sum|gesamt|mean|average|avg|mittelwert|media|moyenne|median|"
    r"min(?:imum)?|max(?:imum)?|std|st\.? ?dev|standard deviation|count)[.:]?",
    re.IGNORECASE,
)
_MOST_INSPECTED = 2000


def untimed_rows(body: Body) -> Mask:
    """The rows of a table with no stamps to go by: lines with numbers, but not a closing total or a line of prose."""
    numeric = body.layout.columns_of(Kind.NUMBER)
    numbers, words = (~np.isnan(body.values[numeric])).sum(axis=0), body.unreadable[numeric].sum(axis=0)
    keep = (numbers > 0) & (numbers >= words)
    for row in np.flatnonzero(keep)[:0:-1][:10]:
        if not is_summary(body, row):
            break
        keep[row] = False
    return keep


def check_rows(body: Body, keep: Mask, *, ragged: bool = False) -> tuple[Mask, list[Finding]]:
    """Refuses rows that do not fit the header, drops a last row that was cut short, and reports what is left out."""
    _refuse_surplus(body, keep)
    findings = _report_skipped(body, keep)
    rows = np.flatnonzero(keep)
    if len(rows) < 2:
        return keep, findings
    name, usual = body.source.path.name, int(np.median(body.widths[rows]))
    if rows[-1] == len(keep) - 1 and not body.source.data.endswith(b"\n") and _is_cut(body, rows, ragged):
        message = f"{body.place(rows[-1])}: the file ends in the middle of this row, so the row was left out."
        findings.append(Finding("table_cut_short", "warning", message, subject=name))
        keep, rows = keep & (np.arange(len(keep)) != rows[-1]), rows[:-1]
    needed = min(usual, max(body.layout.columns_of(Kind.NUMBER), default=0) + 1)
    short = rows[body.widths[rows] < needed]
    if short.size and not ragged:
        # The cell that is missing may be any of them, which would put the others under the wrong names.
        message = (
            f"{body.place(short[0])}: this row has too few cells to tell which is which, so its numbers are missing "
            f"({short.size} such in all). Keep the separators of empty cells."
        )
        findings.append(Finding("table_short_rows", "warning", message, subject=name, value=float(short.size)))
        body.values[:, short] = np.nan
    return keep, findings


def check_cells(body: Body, column: int, name: str, keep: Mask) -> list[Finding]:
    """Refuses a column in mixed units, and reports cells that are not numbers."""
    if len(units := body.units.get(column, set())) > 1:
        raise InputError(f"{body.source.path}: the cells of '{name}' mix {' and '.join(sorted(units))}. Use one unit.")
    rows = np.flatnonzero(body.unreadable[column] & keep)
    if not rows.size:
        return []
    cell = body.cell(rows[0], column)
    if kind_of(cell) is Kind.NUMBER:
        cause = "may have a decimal or a thousands mark. Write all numbers alike or, for a log, set `decimal`"
    else:
        cause = "is not a number. Mend the cell if it holds a reading"
    message = f"{body.place(rows[0])}: '{cell}' in '{name}' {cause}. It is read as missing ({rows.size} such in all)."
    return [Finding("table_unreadable_cells", "warning", message, subject=name, value=float(rows.size))]


def is_numeric(body: Body, column: int, keep: Mask) -> bool:
    """Whether a column holds readings, if only failed ones, rather than comments."""
    if column in body.texts:
        return False
    numbers = np.count_nonzero(~np.isnan(body.values[column]) & keep)
    words = np.count_nonzero(body.unreadable[column] & keep)
    labels = body.layout.header.labels
    if labels and not (column < len(labels) and labels[column]):
        return numbers > words
    return body.layout.kinds[column] is Kind.NUMBER or numbers >= words / 4


def is_summary(body: Body, row: int) -> bool:
    return any(_SUMMARY.fullmatch(cell) for cell in split_line(body.line(row), body.layout.separator))


def _refuse_surplus(body: Body, keep: Mask) -> None:
    labels = body.layout.header.labels
    named = max((column + 1 for column, label in enumerate(labels) if label), default=len(body.values))
    # A spreadsheet keeps its columns in place; in text, a stray separator shifts them.
    if body.source.sheet is None:
        rows = np.flatnonzero(keep & (body.widths > len(labels)) & ~np.isnan(body.values[named:]).all(axis=0))
        if rows.size:
            raise too_many_cells(body, rows[0])


def _report_skipped(body: Body, keep: Mask) -> list[Finding]:
    rows, numeric = [], body.layout.columns_of(Kind.NUMBER)
    filled = body.unreadable.any(axis=0) | ~np.isnan(body.values).all(axis=0) if not keep.all() else ~keep
    for texts in body.texts.values():
        filled[~keep] |= texts[~keep] != ""
    skipped = np.flatnonzero(~keep & filled)
    headers = {_folded(row) for row in body.layout.header.rows}
    last = np.flatnonzero(keep).max(initial=0)
    for row in skipped[:_MOST_INSPECTED]:
        cells = split_line(body.line(row), body.layout.separator)
        if _folded(cells) in headers:
            continue
        if row < last and len(cells) == body.widths[last] and numeric and body.unreadable[numeric, row].all():
            raise InputError(
                f"{body.place(row)}: a second header, unlike the first, so the columns may change here. "
                "Split the file at this line."
            )
        rows.append(row)
    if not rows:
        return []
    lost = [row for row in rows if not np.isnan(body.values[:, row]).all() and not is_summary(body, row)]
    first, count = (lost or rows)[0], len(rows) + len(skipped[_MOST_INSPECTED:])
    message = (
        f"{body.place(first)}: '{body.line(first)[:60].strip()}' was left out, as it "
        f"{'has no readable time' if lost and body.texts else 'is not a row of data'} ({count} such in all)."
    )
    severity = "warning" if lost else "info"
    return [Finding("table_lines_skipped", severity, message, subject=body.source.path.name, value=float(count))]


def _folded(cells: list[str] | tuple[str, ...]) -> str:
    return "".join("".join(cells).split()).lstrip("\ufeff#").replace('"', "").casefold()


def _is_cut(body: Body, rows: NDArray[np.intp], ragged: bool) -> bool:
    """Whether a last line that has no line end stops earlier than those before it."""
    *before, last = (body.line(row) for row in rows[-20:])
    if last.count('"') % 2 or body.widths[rows[-1]] < body.widths[rows[-20:-1]].min():
        return True
    if not ragged and body.widths[rows[-1]] < np.median(body.widths[rows]):
        return True
    return ends_early(before, last, body.layout.separator)


def ends_early(before: list[str], last: str, separator: str) -> bool:
    """Whether the last number has fewer decimals than the fixed count of those above it."""

    def decimals(line: str) -> int:
        match = re.fullmatch(r"[-+]?\d*(?:[.,](\d*))?", split_line(line, separator)[-1])
        return len(match[1] or "") if match else -1

    usual = {decimals(line) for line in before}
    # Only trailing zeros show that the count is fixed.
    padded = any(line.endswith("0") for line in before)
    return len(before) > 3 and len(usual) == 1 and padded and 0 <= decimals(last) < min(usual)
