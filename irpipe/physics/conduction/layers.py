"""The layers that a straight cut through a section passes."""

from collections.abc import Iterator

import numpy as np

from irpipe.physics.arrays import Array
from irpipe.physics.conduction.blocks import Blocks
from irpipe.physics.conduction.geometry import SAME, TYPED, Geometry, centres
from irpipe.physics.conduction.planar import cross, norm

_SLANTED_STEPS = 400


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


def layers_through(geometry: Blocks, start: Array, end: Array) -> tuple[Array, Array, Array]:
    """`layers_along` for a cut along an axis of a 3-D detail, on its four sides; and the labels beyond its ends."""
    axis, reach = int(np.argmax(np.abs(end - start))), TYPED * geometry.size
    length, along = abs(end[axis] - start[axis]), np.eye(3)[axis] * np.sign(end[axis] - start[axis])
    found = np.sort((geometry.lines[axis] - start[axis]) * along[axis])
    distances = np.r_[0.0, found[(found > SAME * geometry.size) & (found < length - SAME * geometry.size)], length]
    aside = np.insert(np.array([[-1, -1], [-1, 1], [1, -1], [1, 1]]), axis, 0, axis=1) * SAME * geometry.size
    points = start + np.r_[-reach, centres(distances), length + reach][:, None] * along + aside[:, None]
    labels = geometry.label_at(*np.moveaxis(points, -1, 0))
    return distances, labels[:, 1:-1], labels[:, [0, -1]]


def resistances_beside(
    geometry: Geometry | Blocks, conductivities: Array, start: Array, end: Array
) -> Iterator[tuple[Array, Array]]:
    """For each direction square to a cut: the edges of strips as offsets from it, and each strip's m² K/W.

    The resistance is NaN where a parallel cut would leave the material.
    """
    length = float(np.linalg.norm(end - start))
    along = (end - start) / length
    axis = int(np.argmax(np.abs(along)))
    if abs(along[axis]) > 1 - TYPED:
        steps = (geometry.lines[axis] - start[axis]) / along[axis]
        sideways = [(np.eye(len(start))[other], own - start[other]) for other, own in enumerate(geometry.lines)]
        del sideways[axis]
    else:
        steps = np.linspace(0, length, _SLANTED_STEPS)
        sideways = [(np.array([-along[1], along[0]]), np.linspace(-2 * length, 2 * length, _SLANTED_STEPS))]
    distances = np.union1d([0, length], steps[(steps > TYPED * length) & (steps < (1 - TYPED) * length)])
    for aside, offsets in sideways:
        points = start + centres(distances)[:, None] * along + centres(offsets)[:, None, None] * aside
        labels = geometry.label_at(*np.moveaxis(points, -1, 0))
        yield offsets, (np.diff(distances) / np.append(conductivities, np.nan)[np.maximum(labels, -1)]).sum(axis=1)
