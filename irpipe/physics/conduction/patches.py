"""The connected patches of a material, such as its separate cavities, and the shape and state of each."""

from dataclasses import dataclass, replace
from typing import NamedTuple, TypeVar

import numpy as np
from scipy import ndimage

from irpipe.physics.arrays import Array
from irpipe.physics.conduction.blocks import BlockMesh, Blocks
from irpipe.physics.conduction.geometry import Geometry
from irpipe.physics.conduction.mesh import Mesh
from irpipe.physics.conduction.planar import cross
from irpipe.physics.conduction.topology import components

AnyGeometry = TypeVar("AnyGeometry", bound=Geometry | Blocks)


def parted(geometry: AnyGeometry, materials: list[int], count: int) -> tuple[AnyGeometry, list[int]]:
    """Each patch of these materials gets a new label, from `count` on. Also returns the material of each new label.

    >>> from irpipe.physics.conduction.geometry import from_pixels
    >>> geometry, parents = parted(from_pixels(np.array([[1, 0, 1]]), 1.0, []), [1], 2)
    >>> geometry.labels.tolist(), parents
    ([[2, 0, 3]], [1, 1])
    """
    if not materials:
        return geometry, []
    if isinstance(geometry, Geometry) and len(geometry.slants):
        finder, parents = _parted_slants(geometry, materials, count)
        return replace(geometry, relabel=finder), parents
    labels, parents = geometry.labels.astype(np.int32), []
    for material in materials:
        patches, found = ndimage.label(geometry.labels == material)
        labels = np.where(patches > 0, patches + (count + len(parents) - 1), labels)
        parents += [material] * found
    return replace(geometry, labels=labels), parents


def _parted_slants(geometry: Geometry, materials: list[int], count: int) -> tuple["_Finder", list[int]]:
    """Elements of one material belong together where they share a side."""
    mesh = Mesh.of(geometry, geometry.x, geometry.y)
    (whole, squares, _), (cut, triangles, _) = mesh.elements()
    labels = np.r_[whole, cut]
    owners = np.r_[np.repeat(np.arange(len(whole)), 4), len(whole) + np.repeat(np.arange(len(cut)), 3)]
    ends = [np.r_[np.roll(squares, step, 1).ravel(), np.roll(triangles, step, 1).ravel()] for step in (0, 1)]
    sides = np.minimum(*ends) * len(mesh.nodes) + np.maximum(*ends)
    order = np.argsort(sides)
    one, other = owners[order[:-1]], owners[order[1:]]
    joined = (np.diff(sides[order]) == 0) & (labels[one] == labels[other])
    chosen = np.isin(labels, materials)
    pieces = components(one[joined], other[joined], len(labels))[chosen]
    _, first, patches = np.unique(pieces, return_index=True, return_inverse=True)
    parents = labels[chosen][first].tolist()
    labels[chosen] = count + patches
    cells = mesh.cells.copy()
    cells[cells >= 0] = labels[: len(whole)]
    return _Finder(mesh, materials, cells, labels[len(whole) :]), parents


@dataclass(frozen=True, eq=False)
class _Finder:
    """The patch at a point: that of its cell in `mesh`, or of the triangle of its material that holds it best."""

    mesh: Mesh
    materials: list[int]
    cells: Array
    triangles: Array

    def __call__(self, labels: Array, x: Array, y: Array) -> Array:
        mesh, chosen = self.mesh, np.isin(labels, self.materials)
        points = np.stack([np.broadcast_to(values, labels.shape)[chosen] for values in (x, y)], axis=1)
        cell = mesh.y[1:-1].searchsorted(points[:, 1]) * (len(mesh.x) - 1) + mesh.x[1:-1].searchsorted(points[:, 0])
        painted, best = labels[chosen], np.full(len(points), -np.inf)
        found = np.where(mesh.cells.flat[cell] == painted, self.cells.flat[cell], painted)
        first, stop = (mesh.triangle_cells.searchsorted(cell, side) for side in ("left", "right"))
        for offset in range((stop - first).max(initial=0)):
            tried = np.flatnonzero(first + offset < stop)
            triangle = first[tried] + offset
            corners = mesh.nodes[mesh.triangles[triangle]] - points[tried, None]
            depth = cross(corners, np.roll(corners, -1, axis=1)).min(axis=1)
            better = (depth > best[tried]) & (mesh.triangle_materials[triangle] == painted[tried])
            best[tried[better]], found[tried[better]] = depth[better], self.triangles[triangle[better]]
        labels[chosen] = found
        return labels


class Patches(NamedTuple):
    """By label: the corners of the box around it, the share of that box that it fills, and a field's means in it."""

    low: Array
    high: Array
    filled: Array
    means: Array
    gradients: Array


def measure(mesh: Mesh | BlockMesh, values: Array, count: int) -> Patches:
    """For the labels below `count`, with `values` at the nodes. A label that is not in use gets NaN."""
    dimensions = mesh.nodes.shape[1]
    low, high = np.full((count, dimensions), np.inf), np.full((count, dimensions), -np.inf)
    sums = np.zeros((count, 2 + dimensions))
    for labels, corners, volumes in mesh.elements():
        places, at_corners = mesh.nodes[corners], values[corners]
        np.minimum.at(low, labels, places.min(axis=1))
        np.maximum.at(high, labels, places.max(axis=1))
        # The plane that best fits an element's corners has its mean gradient.
        gradients = (np.linalg.pinv(places - places.mean(axis=1, keepdims=True)) @ at_corners[..., None])[..., 0]
        terms = np.column_stack([np.ones(len(labels)), at_corners.mean(axis=1), gradients])
        np.add.at(sums, labels, terms * volumes[:, None])
    volumes = np.where(sums[:, 0] > 0, sums[:, 0], np.nan)
    return Patches(low, high, volumes / (high - low).prod(axis=1), sums[:, 1] / volumes, sums[:, 2:] / volumes[:, None])
