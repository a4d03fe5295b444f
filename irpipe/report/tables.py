"""The flat tables of a run, each a header and its rows, and how they are written as CSV."""

import csv
import math
from collections.abc import Iterable, Sequence
from pathlib import Path

from irpipe.report.summary import warnings_first
from irpipe.report.text import printable
from irpipe.results import wording
from irpipe.results.comparison import Comparison, Difference
from irpipe.results.rows import COLUMNS
from irpipe.results.stored import ResultSet

Cell = str | float | bool | None
Table = list[Sequence[Cell]]

_IDENTITY = ("specimen", "method", "quantity", "part")
_SIDE = (*_IDENTITY, "basis", "value", "low", "high")
_OUTCOME = ("unit", "between", "against_reference", "difference", "percent_of_reference", "margin", "verdict")
_CAVEATS = ("shared_channels", "windows_overlap", "remarks")


def results_table(results: ResultSet) -> Table:
    return [COLUMNS, *(_cells(row, COLUMNS) for row in results.rows)]


def budget_table(results: ResultSet) -> Table:
    table: Table = [(*_IDENTITY, "input", "uncertainty", "unit", "share")]
    for row in results.rows:
        table += [(*_cells(row, _IDENTITY), one.input, one.uncertainty, row.unit, one.share) for one in row.budget]
    return table


def findings_table(results: ResultSet) -> Table:
    columns = ("severity", "code", "specimen", "subject", "value", "message")
    return [columns, *(_cells(finding, columns) for finding in warnings_first(results.findings))]


def comparison_table(comparisons: list[Comparison]) -> Table:
    table: Table = [(*_SIDE, *(f"reference_{name}" for name in _SIDE), *_OUTCOME, *_CAVEATS)]
    for comparison in comparisons:
        table += [_difference_cells(one, True) for one in comparison.differences]
        table += [_difference_cells(one, False) for one in comparison.others]
    return table


def _difference_cells(one: Difference, against_reference: bool) -> list[Cell]:
    return [
        *_cells(one.row, _SIDE),
        *_cells(one.base, _SIDE),
        *(one.row.unit, one.between, against_reference, one.difference, one.percent, one.margin, one.verdict),
        *("; ".join(one.shared), one.windows_overlap, " ".join(wording.remarks(one))),
    ]


def _cells(record: object, names: Sequence[str]) -> list[Cell]:
    values = (getattr(record, name) for name in names)
    return ["; ".join(value) if isinstance(value, tuple) else value for value in values]


def write_csv(path: Path, table: Iterable[Sequence[Cell]], encoding: str = "utf-8") -> None:
    with path.open("w", encoding=encoding, newline="") as file:
        csv.writer(file, lineterminator="\n").writerows([_inert(cell) for cell in row] for row in table)


def _inert(cell: Cell) -> Cell:
    """A spreadsheet runs text that starts like a formula, unless an apostrophe leads it."""
    if isinstance(cell, str):
        text = printable(cell)
        return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text
    return None if isinstance(cell, float) and not math.isfinite(cell) else cell
