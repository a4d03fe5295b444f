"""A section on a grid: whole cells, triangles where a slanted edge cuts a cell, and the outline."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from irpipe.physics.arrays import Array
from irpipe.physics.conduction.cutting import Cuts, cut_cells
from irpipe.physics.conduction.geometry import EMPTY, SAME, Geometry, centres, surroundings_of
from irpipe.physics.conduction.planar import cross, norm, project, segments_of

ADIABATIC = -1
_NO_CUTS = Cuts(np.empty((0, 2)), np.empty((0, 3), int), np.empty(0, int))


@dataclass(frozen=True, eq=False)
class Mesh:
    """Node row × len(x) + column lies at (x[column], y[row]); the nodes of cut cells follow.

    `cells[row, column]` is a whole cell's material, and negative for an empty or cut one. `triangles` holds the filled
    pieces of cut cells, anticlockwise, each with its material and the flat index of its cell.
    """

    geometry: Geometry
    x: Array
    y: Array
    nodes: Array
    cells: Array
    triangles: Array
    triangle_materials: Array
    triangle_cells: Array

    @classmethod
    def of(cls, geometry: Geometry, x: Array, y: Array) -> "Mesh":
        """`x` and `y` must include the geometry's own lines."""
        cuts = cut_cells(x, y, geometry.slants, SAME * geometry.size / 100) if len(geometry.slants) else _NO_CUTS
        nodes = np.empty((len(y), len(x), 2))
        nodes[..., 0], nodes[..., 1] = x, y[:, None]
        cells = geometry.label_at(centres(x), centres(y)[:, None])
        if not len(cuts.cells):
            return cls(geometry, x, y, nodes.reshape(-1, 2), cells, cuts.triangles, cuts.cells, cuts.cells)
        every = np.concatenate([nodes.reshape(-1, 2), cuts.nodes])
        cells.flat[cuts.cells] = EMPTY
        materials = geometry.label_at(*every[cuts.triangles].mean(axis=1).T)
        filled = materials >= 0
        return cls(geometry, x, y, every, cells, cuts.triangles[filled], materials[filled], cuts.cells[filled])

    @cached_property
    def outline(self) -> Array:
        """Pairs of nodes, ordered so that the material lies to the left."""
        columns = len(self.x)
        filled = np.zeros((len(self.y) + 1, columns + 1), np.int8)
        filled[1:-1, 1:-1] = self.cells >= 0
        edges = []
        for side, step in (((filled[1:] - filled[:-1])[:, 1:], 1), ((filled[:, :-1] - filled[:, 1:])[1:], columns)):
            first = np.flatnonzero(side)
            backwards = side.ravel()[first] < 0
            edges.append(np.array([first + step * backwards, first + step * ~backwards]).T)
        if not len(self.triangles):
            return np.concatenate(edges)
        every = np.concatenate([*edges, self.triangles[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2)])
        keys = every.min(axis=1) * len(self.nodes) + every.max(axis=1)
        _, index, count = np.unique(keys, return_index=True, return_counts=True)
        return every[index[count == 1]]

    @cached_property
    def ends(self) -> Array:
        """The outline's coordinates: [end, edge, xy]."""
        return self.nodes[self.outline.T]

    @cached_property
    def lengths(self) -> Array:
        return norm(self.ends[1] - self.ends[0])

    @property
    def areas(self) -> Array:
        """m² per metre of depth."""
        return self.lengths

    @cached_property
    def boundaries(self) -> Array:
        """The boundary that each edge of the outline belongs to, or ADIABATIC."""
        found = np.full(len(self.outline), ADIABATIC)
        for index, path in enumerate(self.geometry.paths):
            found[self.edges_on(segments_of(path)) if len(path) else self.coloured(index)] = index
        return found

    def edges_on(self, segments: Array) -> Array:
        """Which edges of the outline lie on any of these segments."""
        on = np.zeros(len(self.outline), bool)
        for start, end in segments:
            on |= (project(self.ends, start, end)[1] < SAME * self.geometry.size / 2).all(axis=0)
        return on

    def coloured(self, boundary: int) -> Array:
        """Which edges of the outline face a boundary's air."""
        return np.asarray(self.beyond_outline(SAME * self.geometry.size / 2) == surroundings_of(boundary))

    def beyond_outline(self, distance: float) -> Array:
        """The label at this distance outside the middle of each edge."""
        (x, y), (dx, dy) = self.ends.mean(axis=0).T, (self.ends[1] - self.ends[0]).T * distance / self.lengths
        return self.geometry.label_at(x + dy, y - dx)

    def elements(self) -> list[tuple[Array, Array, Array]]:
        """The material, anticlockwise nodes and area of each whole cell, and then of each triangle."""
        row, column = np.nonzero(self.cells >= 0)
        corners = (row * len(self.x) + column)[:, None] + np.array([0, 1, len(self.x) + 1, len(self.x)])
        legs = self.nodes[self.triangles[:, 1:]] - self.nodes[self.triangles[:, :1]]
        return [
            (self.cells[row, column], corners, np.diff(self.y)[row] * np.diff(self.x)[column]),
            (self.triangle_materials, self.triangles, cross(legs[:, 0], legs[:, 1]) / 2),
        ]

    def links(self, conductivities: Array) -> tuple[Array, Array, Array]:
        """Pairs of nodes, and the conductance of each in W/(m K), from each material's conductivity in W/(m K).

        Bilinear cells and linear triangles. With a = height / width and m = λ (a + 1/a) / 6, a whole cell gives
        λ a / 2 − m to its level sides, λ / (2 a) − m to its upright ones and m to its diagonals. With m = 0 these
        would be finite volumes, whose error is larger. A triangle gives each side λ cot(opposite angle) / 2.
        """
        rows, columns = len(self.y), len(self.x)
        half = np.where(self.cells >= 0, conductivities[np.maximum(self.cells, 0)] / 2, 0.0)
        aspect = (self.y[1:] - self.y[:-1])[:, None] / (self.x[1:] - self.x[:-1])
        level, upright = half * aspect, half / aspect
        mixed = (level + upright) / 3
        grid = np.zeros((4, rows, columns))  # from each node: right, up, up to the right, up to the left
        grid[0, :-1, :-1] = level - mixed
        grid[0, 1:, :-1] += level - mixed
        grid[1, :-1, :-1] = upright - mixed
        grid[1, :-1, 1:] += upright - mixed
        grid[2, :-1, :-1] = grid[3, :-1, 1:] = mixed
        direction, first = np.nonzero(grid.reshape(4, -1))
        steps = np.array([1, columns, columns + 1, columns - 1])
        whole = first, first + steps[direction], grid.reshape(4, -1)[direction, first]
        if not len(self.triangles):
            return whole
        one, other = self.triangles[:, [1, 2, 0]], self.triangles[:, [2, 0, 1]]
        legs = self.nodes[one] - self.nodes[self.triangles], self.nodes[other] - self.nodes[self.triangles]
        cut = conductivities[self.triangle_materials, None] * (legs[0] * legs[1]).sum(axis=-1) / (2 * cross(*legs))
        return np.append(whole[0], one), np.append(whole[1], other), np.append(whole[2], cut)
