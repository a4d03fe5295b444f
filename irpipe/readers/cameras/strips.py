"""Converting a frame a few rows at a time."""

from collections.abc import Callable

import numpy as np

from irpipe.physics.arrays import Array

_STRIP_PIXELS = 16_000


def look_up(table: Array, counts: Array) -> Array:
    # No count can wrap, and this mode is faster than checking each.
    return by_strips(lambda strip: table.take(strip, mode="wrap"), counts)


def by_strips(convert: Callable[[Array], Array], values: Array) -> Array:
    """Temporary arrays the size of a frame would each be fresh memory, which costs more than the arithmetic."""
    result = np.empty(values.shape, np.float32)
    rows = max(1, _STRIP_PIXELS // values.shape[1])
    for start in range(0, len(values), rows):
        result[start : start + rows] = convert(values[start : start + rows])
    return result
