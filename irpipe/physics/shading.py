"""Shading: a lens and its housing make a picture warmer or colder towards its corners."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from irpipe.physics.arrays import Array
from irpipe.physics.joints.pictures import without_patches

_LEAST, _MOST = 0.2, 1.5  # K in the corners: a wall's own draughts make less, and only the scene itself more


def from_centre(pixels: Array, shape: tuple[int, ...]) -> Array:
    """x, y and r² along the last axis, for (x, y) pixels. Lengths count half-diagonals from the frame's centre.

    >>> from_centre(np.array([159.5, 119.5]), (120, 160)).round(2)
    array([0.8, 0.6, 1. ])
    """
    places = (pixels - (np.array(shape[::-1]) - 1) / 2) / (np.linalg.norm(shape) / 2)
    return np.concatenate([places, np.sum(places**2, axis=-1, keepdims=True)], axis=-1)


def corner_shading(temperatures: Array) -> float:
    """K by which the corners stand above the centre, if the picture bends alike in x and y as a lens makes it; else 0.

    >>> y, x = np.mgrid[-0.6:0.6:120j, -0.8:0.8:160j]
    >>> round(corner_shading(18 + x - 0.7 * (x**2 + y**2)), 1), corner_shading(18 - 0.7 * x**2)
    (-0.7, 0.0)
    """
    shape, step = temperatures.shape, max(max(temperatures.shape) // 80, 1)
    if min(shape) < 24:
        return 0.0
    small = -without_patches(-temperatures[::step, ::step])
    rows, columns = np.indices(small.shape) * step
    x, y, squared = np.moveaxis(from_centre(np.stack([columns, rows], axis=-1), shape), -1, 0)
    plane = [np.ones_like(x), x, y]
    # Joints are cold from inside and warm from outside, so the plain faces lie at one end of each window's range.
    fits = {share: _fit_to_faces(np.stack([*plane, squared]), small, share) for share in (0.15, 0.85)}
    share = min(fits, key=lambda share: fits[share][1])
    (*_, bend), scatter = fits[share]
    if not (_LEAST < abs(bend) < _MOST and scatter < 0.15 * abs(bend)):
        return 0.0
    (*_, across, down), _ = _fit_to_faces(np.stack([*plane, x**2, y**2]), small, share)
    return float(bend) if all(0.35 < part / bend < 2.5 for part in (across, down)) else 0.0


def _fit_to_faces(terms: Array, values: Array, share: float) -> tuple[Array, float]:
    """Coefficients that level a quantile of overlapping windows, and the scatter that is left among the windows."""
    size = (len(values) // 3, values.shape[1] // 4)

    def windows(picture: Array) -> Array:
        return sliding_window_view(picture, size)[:: size[0] // 2, :: size[1] // 2].reshape(-1, size[0] * size[1])

    counts = np.isfinite(windows(values)).sum(axis=1)
    used = counts > 0.4 * size[0] * size[1]
    coefficients = np.zeros(len(terms))
    if used.sum() < 20:
        return coefficients, np.inf
    design = np.column_stack([np.nanmean(windows(term + 0 * values)[used], axis=1) for term in terms])
    for _ in range(3):
        rest = np.sort(windows(values - np.tensordot(coefficients, terms, 1))[used], axis=1)
        levels = rest[np.arange(len(rest)), (share * counts[used]).astype(int)]
        change = np.linalg.lstsq(design, levels)[0]
        coefficients += change
    return coefficients, float(np.std(levels - design @ change))
