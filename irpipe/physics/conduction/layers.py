"""The layers that a straight cut through a section passes."""

import numpy as np

from irpipe.physics.arrays import Array
from irpipe.physics.conduction.geometry import SAME, TYPED, Geometry, centres
from irpipe.physics.conduction.planar import cross, norm


def layers_along(geometry: Geometry, start: Array, end: Array) -> tuple[Array, Array]:
    """Distances in m at which the material may change, ends included, and the labels on both sides between them.

    >>> from irpipe.physics.conduction.geometry import from_pixels
    >>> distances, sides = layers_along(from_pixels(np.array([[0, 1]]), 1.0, []), np.zeros(2), np.array([2.0, 0.0]))
    >>> distances.tolist(), sides.tolist()
    ([0.0, 1.0, 2.0], [[0, 1], [-1, -1]])
    """
    length, tolerance = float(norm(end - start)), SAME * geometry.size
    along = (end - start) / length
    steps = geometry.slants[:, 1] - geometry.slants[:, 0]
    with np.errstate(divide="ignore", invalid="ignore"):
        slanted = cross(geometry.slants[:, 0] - start, steps) / cross(along, steps)
        found = np.concatenate([(geometry.x - start[0]) / along[0], (geometry.y - start[1]) / along[1], slanted])
    distances = np.concatenate([[0.0], np.sort(found[(found > tolerance) & (found < length - tolerance)]), [length]])
    distances = distances[np.r_[True, np.diff(distances) > tolerance]]
    middles = start + centres(distances)[:, None] * along
    aside = geometry.size * np.array([-along[1], along[0]])
    near, further = (
        np.stack([geometry.label_at(*(middles + side * reach * aside).T) for side in (1, -1)])
        for reach in (SAME, 2 * TYPED)
    )
    # A cut along a slanted end, whose corners were rounded, can run a hair outside it or through a sliver.
    is_slanted = np.abs(along).min() > TYPED
    return distances, np.where(is_slanted & (further.min(axis=0) < 0) & (further.max(axis=0) >= 0), further, near)
