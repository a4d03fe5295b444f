"""The rows of an exported grid as numbers."""

import numpy as np
from numpy.typing import NDArray

from irpipe.readers.tables.cells import SPACES, find_decimal, split_line
from irpipe.readers.tables.numbers import parse_numbers

_CELLS_AT_ONCE = 200_000  # as text, a cell takes about 100 bytes


def parse_cells(
    body: list[str], separator: str, lead: int, width: int
) -> tuple[NDArray[np.float64], NDArray[np.bool_], set[str]]:
    """The values, which cells hold text that is no fault word, and the units written in cells."""
    decimal, _ = find_decimal(split_line(body[len(body) // 2], separator)[lead : lead + 40])
    values = np.empty((len(body), width - lead))
    unreadable, units = np.zeros(values.shape, bool), set[str]()
    step = _CELLS_AT_ONCE // width + 1
    for rows in (slice(start, start + step) for start in range(0, len(body), step)):
        try:
            values[rows] = np.loadtxt(
                body[rows] if decimal == "." or separator == "," else [line.replace(",", ".") for line in body[rows]],
                delimiter=None if separator == SPACES else separator,
                usecols=range(lead, width),
                comments=None,
                ndmin=2,
            )
        except ValueError:
            cells = np.array([split_line(line, separator)[lead:width] for line in body[rows]], object)
            numbers = parse_numbers(cells.ravel(), decimal)
            values[rows] = numbers.values.reshape(cells.shape)
            unreadable[rows] = numbers.unreadable.reshape(cells.shape)
            units |= numbers.units
    return values, unreadable, units
