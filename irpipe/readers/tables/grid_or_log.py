"""Telling an image from a log where both are a bare block of numbers."""

import numpy as np
from numpy.typing import NDArray

Values = NDArray[np.float64]
_SMALLEST_CAMERA = 60  # pixels on the short side, beyond which a block of a camera's proportions is an image
_FEWEST_ROWS, _SAMPLE_ROWS = 10, 2000


def is_tall(rows: int, columns: int) -> bool:
    """No camera's frame is, though a strip cut from one may be."""
    return rows > 4 * columns


def sign_of_a_log(values: Values) -> str | None:
    """Neighbours in an image are alike both ways. In a log each column is a sensor of its own, or a clock."""
    rows, columns = values.shape
    sample = values[:_SAMPLE_ROWS]
    if _starts_with_clock(sample):
        return "its first column counts up like a clock"
    if columns < 4 or rows < _FEWEST_ROWS or _SMALLEST_CAMERA <= min(rows, columns) >= max(rows, columns) / 2:
        return None
    idle = np.count_nonzero(np.abs(sample) >= 0.01, axis=0) == 0
    if idle[1:-1].any() and not idle.all():
        return "some of its columns are empty or zero throughout, like unused channels"
    down, across = _typical(np.diff(sample, axis=0)), _typical(np.diff(sample, axis=1))
    # A gradient or a few edges leave most second differences as small as the noise.
    if _typical(np.diff(sample, 2, axis=1)) > max(6 * down, 0.15):
        return "each of its columns runs on its own, like a sensor"
    far = _typical(sample[:, columns // 2 :] - sample[:, : columns - columns // 2])
    if is_tall(rows, columns) and across >= 0.6 * far:
        return f"it has {rows} rows but only {columns} columns"
    return None


def _starts_with_clock(values: Values) -> bool:
    """The first column rises evenly while the second does not, or it is far outside the second's range."""
    first, second = np.diff(values[:, :2], axis=0).T
    if len(first) < 2:
        return False
    if values[0, 0] > 1e8 or (1970 <= values[0, 0] <= 2100 and 1 <= values[0, 1] <= 366):  # Unix time, or a year.
        return bool((first >= 0).all())
    is_even = len(first) > 4 and first[0] > 0 and np.allclose(first, first[0], rtol=1e-3)
    if is_even and abs(np.nansum(second)) < 0.2 * first.sum():
        return True
    return bool(np.mean(first > 0) > 0.9 and _typical(values[:, 0] - values[:, 1]) > 500)


def _typical(differences: Values) -> float:
    known = np.abs(differences[np.isfinite(differences)])
    return float(np.median(known)) if known.size else 0.0
