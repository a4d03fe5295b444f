"""The block of numbers in an exported temperature grid, without the header and the row and column numbers."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from irpipe.errors import InputError
from irpipe.readers.limits import check_frame_size
from irpipe.readers.tables.cells import SPACES, Kind, find_decimal, find_separator, kind_of, split_line
from irpipe.readers.tables.numbers import parse_numbers
from irpipe.readers.tables.rows import ends_early
from irpipe.readers.tables.source import Source

_LONGEST_HEADER = 200
_NARROWEST_IMAGE = 8
_FRAME_LABEL = re.compile(r"(?:frame|bild|image) ?\d+", re.IGNORECASE)


class NotAGrid(InputError):
    """The file is not a temperature grid at all: a log, a note, a study file or an instrument's table."""


@dataclass(frozen=True)
class Cells:
    values: NDArray[np.float64]
    header: list[str]
    """The lines above the numbers, the row of column numbers among them."""
    declared_size: tuple[int, int] | None
    """Rows and columns, from a line that holds just the width and the height."""
    unreadable: int
    """How many cells hold text that is no fault word."""
    first_unreadable: str
    """The place and text of the first of them."""
    units: set[str]
    """Units written inside the cells."""


def read_cells(source: Source) -> Cells:
    separator, start = _find_start(source)
    lines = source.data.decode().split("\n")
    numbered_from = _counts_from(_trim(split_line(lines[start], separator)))
    if numbered_from is not None:
        start += 1
    rows = [number for number in range(start, len(lines)) if lines[number].strip(f' \t"{separator}')]
    while rows and not any(
        kind_of(cell) in (Kind.NUMBER, Kind.FAULT) for cell in split_line(lines[rows[-1]], separator)
    ):
        rows.pop()
    if len(rows) < 2:
        raise _not_a_grid(source, "it has fewer than two rows of numbers")
    body = [lines[number] for number in rows]
    lead = _leading_columns(source, body, rows, separator, numbered_from)
    width = max(len(_trim(split_line(line, separator))) for line in body[:: max(1, len(body) // 4)])
    if width - lead < 2 or (width < _NARROWEST_IMAGE and len(body) > 4 * width):
        raise _not_a_grid(source, f"it has {len(body)} rows but only {width} columns")
    check_frame_size(source.path, len(body), width - lead)
    if numbered_from is not None:
        width = lead + sum(kind_of(cell) is Kind.NUMBER for cell in split_line(lines[start - 1], separator)[lead:])
    width = _check_widths(source, body, rows, separator, width, fixed=numbered_from is not None)
    values, unreadable, units = _parse(body, separator, lead, width)
    first = ""
    if unreadable.any():
        row, column = np.unravel_index(unreadable.argmax(), unreadable.shape)
        first = f"{source.place(rows[row] + 1)}: '{split_line(body[row], separator)[lead + column][:40]}'"
        if (worded := unreadable.mean(axis=1) > 0.5).any() or re.match(r".*'(total|sum|mean|average)'", first, re.I):
            line = rows[int(worded.argmax() if worded.any() else row)] + 1
            raise InputError(f"{source.place(line)}: this row is not part of the image. Delete it, or export it again.")
    header = lines[:start]
    return Cells(values, header, _declared_size(header, separator), int(unreadable.sum()), first, units)


def _not_a_grid(source: Source, reason: str) -> NotAGrid:
    return NotAGrid(f"{source.path}: not a temperature grid, as {reason}.")


def _trim(cells: list[str]) -> list[str]:
    end = len(cells)
    while end and not cells[end - 1]:
        end -= 1
    return cells[:end]


def _find_start(source: Source) -> tuple[str, int]:
    """The separator, and the number of lines before the first that is as wide as the image and holds numbers."""
    lines = source.head[: _LONGEST_HEADER + 10]
    last = [line for line in lines if line.strip(' \t",;')][-6:]
    separator = "\t" if source.sheet is not None else find_separator([line[:300] for line in last])
    width = sorted([len(_trim(split_line(line, separator))) for line in last] or [0])[len(last) // 2]
    names = False
    for number, line in enumerate(lines):
        cells = _trim(split_line(line, separator))
        if len(cells) < 2 or len(cells) <= 0.7 * width:
            continue
        kinds = [kind_of(cell) for cell in cells]
        readings = kinds.count(Kind.NUMBER) + kinds.count(Kind.FAULT)
        if Kind.STAMP in kinds and readings:
            raise _not_a_grid(source, "its rows have time stamps")
        labelled = kinds[0] is Kind.TEXT and width < _NARROWEST_IMAGE and not _FRAME_LABEL.fullmatch(cells[0])
        if _counts_from(cells) is not None or (readings > max(1, kinds.count(Kind.TEXT)) and not labelled):
            if names and _counts_from(cells) is None:
                raise _not_a_grid(source, "its columns have names")
            return separator, number
        names = kinds.count(Kind.TEXT) >= max(width - 1, 2) and not any(cell.endswith(":") for cell in cells)
    raise _not_a_grid(source, "it has no block of numbers")


def _counts_from(cells: Sequence[str]) -> int | None:
    """0 or 1 if the cells count up exactly from there, perhaps after a label."""
    numbers = cells[1:] if cells and not cells[0].isdigit() else cells
    if cells and kind_of(cells[0]) is Kind.NUMBER and not cells[0].isdigit():
        return None
    for first in (0, 1):
        if len(numbers) > 1 and all(cell == str(number) for number, cell in enumerate(numbers, first)):
            return first
    return None


def _leading_columns(
    source: Source, body: list[str], rows: list[int], separator: str, numbered_from: int | None
) -> int:
    """1 if the first column holds row numbers, or a frame's label, or nothing."""
    firsts = [(line.split(None if separator == SPACES else separator, 1) or [""])[0].strip(' "') for line in body]
    labels = [index for index, cell in enumerate(firsts) if _FRAME_LABEL.fullmatch(cell)]
    if len(labels) > 1:
        raise InputError(
            f"{source.place(rows[labels[1]] + 1)}: a second frame starts here. Export one frame to a file."
        )
    if labels or not any(firsts) or (firsts[0].isdigit() and _counts_from(firsts) is not None):
        return 1
    count = next((index for index, cell in enumerate(firsts) if cell != str(index + (firsts[0] == "1"))), 0)
    if count >= (3 if numbered_from is None else 1):
        raise InputError(f"{source.place(rows[count] + 1)}: the row numbers break off here. Export the image again.")
    return 0


def _check_widths(source: Source, body: list[str], rows: list[int], separator: str, width: int, *, fixed: bool) -> int:
    """Every row must reach the image's width, and none go past it. Returns that width."""
    plain = separator != SPACES and not any('"' in line for line in body)
    counts = [line.count(separator) + 1 if plain else len(split_line(line, separator)) for line in body]
    filled = [
        line.rstrip(f" {separator}").count(separator) + 1 if plain else len(_trim(split_line(line, separator)))
        for line in body
    ]
    if not fixed:
        width = sorted(filled)[len(filled) * 3 // 4]
    for row, count, used in zip(rows, counts, filled, strict=True):
        if count < width or used > width:
            raise InputError(
                f"{source.place(row + 1)}: this row has {count if count < width else used} cells, and the image is {width} wide. "
                "The file is cut short or damaged: export it again."
            )
    cut = filled[-1] < min(filled[:-1]) or ends_early(body[-20:-1], body[-1], separator)
    if cut and not source.data.endswith(b"\n"):
        raise InputError(f"{source.place(rows[-1] + 1)}: the file is cut short in its last number. Export it again.")
    return width


def _parse(
    body: list[str], separator: str, lead: int, width: int
) -> tuple[NDArray[np.float64], NDArray[np.bool_], set[str]]:
    decimal, _ = find_decimal(split_line(body[len(body) // 2], separator)[lead : lead + 40])
    try:
        values = np.loadtxt(
            body if decimal == "." or separator == "," else [line.replace(",", ".") for line in body],
            delimiter=None if separator == SPACES else separator,
            usecols=range(lead, width),
            comments=None,
            ndmin=2,
        )
    except ValueError:
        cells = np.array([split_line(line, separator)[lead:width] for line in body], object)
        numbers = parse_numbers(cells.ravel(), decimal)
        return numbers.values.reshape(cells.shape), numbers.unreadable.reshape(cells.shape), numbers.units
    return values, np.zeros(values.shape, bool), set()


def _declared_size(header: Sequence[str], separator: str) -> tuple[int, int] | None:
    for line in header:
        cells = _trim(split_line(line[:100], separator))
        if len(cells) == 2 and all(re.fullmatch(r"[0-9]{1,9}", cell) for cell in cells):
            return int(cells[1]), int(cells[0])
    return None
