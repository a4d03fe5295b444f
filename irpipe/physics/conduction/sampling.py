"""Values between a mesh's nodes."""

from itertools import product

import numpy as np

from irpipe.physics.arrays import Array
from irpipe.physics.conduction.blocks import BlockMesh
from irpipe.physics.conduction.geometry import SAME, TYPED
from irpipe.physics.conduction.mesh import Mesh
from irpipe.physics.conduction.planar import cross, norm, project


def interpolate(mesh: Mesh, values: Array, points: Array) -> Array:
    """Bilinear in a whole cell and linear in a triangle, for `points[n, xy]`. NaN outside the material."""
    found = np.full(len(points), np.nan)
    # A point on the outline may belong to any of the cells around it.
    for nudge in product((-SAME * mesh.geometry.size, SAME * mesh.geometry.size), repeat=2):
        missing = np.flatnonzero(np.isnan(found))
        column = np.searchsorted(mesh.x, points[missing, 0] + nudge[0]) - 1
        row = np.searchsorted(mesh.y, points[missing, 1] + nudge[1]) - 1
        within = (column >= 0) & (column < len(mesh.x) - 1) & (row >= 0) & (row < len(mesh.y) - 1)
        missing, row, column = missing[within], row[within], column[within]
        whole = mesh.cells[row, column] >= 0
        found[missing[whole]] = _in_cells(mesh, values, points[missing[whole]], row[whole], column[whole])
        cells = (row * (len(mesh.x) - 1) + column)[~whole]
        found[missing[~whole]] = _in_triangles(mesh, values, points[missing[~whole]], cells)
    return found


def probe(mesh: Mesh | BlockMesh, values: Array, points: Array) -> Array:
    """`interpolate`, where a point that misses the outline only by rounding takes the value of the nearest edge."""
    if isinstance(mesh, BlockMesh):
        return mesh.probe(values, points)
    found = interpolate(mesh, values, points)
    for index in np.flatnonzero(np.isnan(found)):
        fraction, distance = project(points[index], *mesh.ends)
        edge = np.argmin(distance)
        if distance[edge] <= TYPED * mesh.geometry.size:
            found[index] = values[mesh.outline[edge]] @ [1 - fraction[edge], fraction[edge]]
    return found


def _in_cells(mesh: Mesh, values: Array, points: Array, row: Array, column: Array) -> Array:
    right = np.clip((points[:, 0] - mesh.x[column]) / np.diff(mesh.x)[column], 0, 1)
    up = np.clip((points[:, 1] - mesh.y[row]) / np.diff(mesh.y)[row], 0, 1)
    below, above = row * len(mesh.x) + column, (row + 1) * len(mesh.x) + column
    lower, upper = (values[first] * (1 - right) + values[first + 1] * right for first in (below, above))
    return np.asarray(lower * (1 - up) + upper * up)


def _in_triangles(mesh: Mesh, values: Array, points: Array, cells: Array) -> Array:
    first, stop = (np.searchsorted(mesh.triangle_cells, cells, side=side) for side in ("left", "right"))
    found = np.full(len(points), np.nan)
    for offset in range((stop - first).max(initial=0)):
        tried = np.flatnonzero((first + offset < stop) & np.isnan(found))
        triangles = mesh.triangles[first[tried] + offset]
        one, other = (mesh.nodes[np.roll(triangles, shift, axis=1)] - points[tried, None] for shift in (-1, 1))
        areas = cross(one, other)
        inside = (areas >= -SAME * mesh.geometry.size * norm(other - one)).all(axis=1)
        shares = np.maximum(areas[inside], 0)
        found[tried[inside]] = (shares * values[triangles[inside]]).sum(axis=1) / shares.sum(axis=1)
    return found
