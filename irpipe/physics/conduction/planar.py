"""Plane geometry of points, segments and polygons. A point is [x, y], in any one unit."""

import numpy as np

from irpipe.physics.arrays import Array


def cross(first: Array, second: Array) -> Array:
    """The signed area of the parallelogram on two vectors, positive anticlockwise.

    >>> float(cross(np.array([2.0, 0.0]), np.array([0.0, 3.0])))
    6.0
    """
    return first[..., 0] * second[..., 1] - first[..., 1] * second[..., 0]


def norm(vectors: Array) -> Array:
    return np.hypot(vectors[..., 0], vectors[..., 1])


def segments_of(path: Array, closed: bool = False) -> Array:
    """[segment, end, xy], without those of no length."""
    points = np.concatenate([path, path[:1]]) if closed else path
    segments = np.stack([points[:-1], points[1:]], axis=1)
    return segments[(points[:-1] != points[1:]).any(axis=1)]


def project(points: Array, start: Array, end: Array) -> tuple[Array, Array]:
    """How far along a segment (0 to 1) its nearest point lies, and the distance to it. Arguments broadcast.

    >>> [float(value) for value in project(np.array([1.0, 2.0]), np.array([0.0, 0.0]), np.array([4.0, 0.0]))]
    [0.25, 2.0]
    """
    step, offset = end - start, points - start
    fraction = np.clip((offset * step).sum(axis=-1) / (step * step).sum(axis=-1), 0, 1)
    return fraction, norm(offset - fraction[..., None] * step)


def contains(polygon: Array, x: Array, y: Array) -> Array:
    """Whether each point lies within the polygon, by the even-odd rule. `y` must not fall.

    >>> contains(np.array([[0, 0], [2, 0], [0, 2]]), np.array([0.5, 1.5]), np.array([1.0, 1.0])).tolist()
    [True, False]
    """
    inside = np.zeros(len(y), bool)
    for (x0, y0), (x1, y1) in segments_of(polygon, closed=True):
        if y0 != y1:
            band = slice(*y.searchsorted(sorted([y0, y1])))
            inside[band] ^= x[band] < x0 + (y[band] - y0) * (x1 - x0) / (y1 - y0)
    return inside


def crosses_itself(polygon: Array) -> bool:
    """Whether two edges cross, as they do when corners are listed out of order.

    >>> crosses_itself(np.array([[0, 0], [1, 0], [0, 1], [1, 1]]))
    True
    """
    start, end = segments_of(polygon, closed=True).transpose(1, 0, 2)
    step = (end - start)[:, None]
    straddles = cross(step, start - start[:, None]) * cross(step, end - start[:, None]) < -1e-18 * np.ptp(polygon) ** 4
    return bool((straddles & straddles.T).any())


def distances_along(path: Array) -> Array:
    return np.concatenate([[0.0], np.cumsum(norm(np.diff(path, axis=0)))])


def points_along(path: Array, distances: Array) -> Array:
    """The points at these distances from a path's start.

    >>> points_along(np.array([[0, 0], [1, 0], [1, 1]]), np.array([0.5, 1.5])).tolist()
    [[0.5, 0.0], [1.0, 0.5]]
    """
    corners = distances_along(path)
    return np.stack([np.interp(distances, corners, path[:, axis]) for axis in (0, 1)], axis=-1)
