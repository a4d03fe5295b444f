"""A 3-D detail made of boxes, and a grid on it. Lengths are in m, and arrays run [x, y, z]."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np

from irpipe.physics.arrays import Array
from irpipe.physics.conduction.geometry import EMPTY, SAME, TYPED, centres, distinct, surroundings_of


def ends_along(values: Array, axis: int) -> tuple[Array, Array]:
    """Views of all but the last, and all but the first, along an axis."""
    before = (slice(None),) * axis
    return values[(*before, slice(None, -1))], values[(*before, slice(1, None))]


@dataclass(frozen=True, eq=False)
class Blocks:
    """`labels` holds the material or air between the `lines` of each axis, with a margin of one cell all round.

    The lines end with the material. `drawn` is the whole drawing, air and all.
    """

    lines: tuple[Array, ...]
    labels: Array
    drawn: "Blocks | None" = None

    @classmethod
    def of(cls, boxes: Sequence[tuple[int, Array]]) -> "Blocks":
        """Each (label, [low, high]) is painted over those before it. Lines that part nothing are dropped.

        >>> cube = np.array([[0.0, 0, 0], [1, 1, 1]])
        >>> [lines.tolist() for lines in Blocks.of([(-2, cube * 3), (0, cube)]).lines]
        [[0.0, 1.0], [0.0, 1.0], [0.0, 1.0]]
        """
        corners = np.concatenate([box for _, box in boxes])
        lines = [distinct(corners[:, axis], SAME * np.ptp(corners, axis=0).max()) for axis in range(3)]
        labels = np.full([len(own) + 1 for own in lines], EMPTY, np.int16)
        for label, box in boxes:
            labels[tuple(slice(*own.searchsorted(box[:, axis], "right")) for axis, own in enumerate(lines))] = label
        drawn = cls(tuple(lines), labels)
        for axis in range(3):
            others = tuple({0, 1, 2} - {axis})
            before, after = ends_along(labels, axis)
            filled = np.atleast_1d((np.maximum(before, after) >= 0).any(axis=others))
            within = np.logical_or.accumulate(filled) & np.logical_or.accumulate(filled[::-1])[::-1]
            kept = np.flatnonzero(within & (before != after).any(axis=others))
            lines[axis], labels = lines[axis][kept], labels.take(np.append(kept[:1], kept + 1), axis)
        return cls(tuple(lines), labels, drawn)

    @property
    def size(self) -> float:
        return float(max(np.ptp(lines) for lines in self.lines))

    def label_at(self, *coordinates: Array) -> Array:
        """The material at each point, or a negative label. The coordinates broadcast."""
        return np.asarray(self.labels[tuple(map(np.searchsorted, self.lines, coordinates))])


@dataclass(frozen=True, eq=False)
class BlockMesh:
    """Finite volumes round the corners of the cells. Only corners that touch material are nodes."""

    geometry: Blocks
    lines: tuple[Array, ...]

    @cached_property
    def labels(self) -> Array:
        """Of each cell, with a margin."""
        return self.geometry.label_at(*np.ix_(*(np.r_[-np.inf, centres(lines), np.inf] for lines in self.lines)))

    @property
    def cells(self) -> Array:
        return self.labels[1:-1, 1:-1, 1:-1]

    @cached_property
    def numbers(self) -> Array:
        """The node at each crossing of the lines, or −1."""
        used = self.labels >= 0
        for axis in range(3):
            used = np.logical_or(*ends_along(used, axis))
        return np.where(used, np.cumsum(used, dtype=np.int32).reshape(used.shape) - 1, -1)

    @cached_property
    def nodes(self) -> Array:
        places = np.nonzero(self.numbers >= 0)
        return np.stack([lines[index] for lines, index in zip(self.lines, places, strict=True)], axis=1)

    @property
    def outline(self) -> Array:
        """The four nodes of each face between material and a boundary's air, lowest first and highest last."""
        return self._faces[0]

    @property
    def areas(self) -> Array:
        return self._faces[1]

    @property
    def boundaries(self) -> Array:
        return self._faces[2]

    @property
    def facing(self) -> Array:
        """Where each face's air lies: 0 to 5 for −x, +x, −y, +y, −z, +z."""
        return self._faces[3]

    @cached_property
    def _faces(self) -> tuple[Array, ...]:
        return tuple(map(np.concatenate, zip(*self._faces_by_direction(), strict=True)))

    def _faces_by_direction(self) -> Iterator[tuple[Array, ...]]:
        for axis in range(3):
            labels, numbers = np.moveaxis(self.labels, axis, 0)[:, 1:-1, 1:-1], np.moveaxis(self.numbers, axis, 0)
            widths = [np.diff(self.lines[other]) for other in range(3) if other != axis]
            for side, (air, solid) in enumerate([(labels[:-1], labels[1:]), (labels[1:], labels[:-1])]):
                i, j, k = np.nonzero((air < EMPTY) & (solid >= 0))
                corners = np.stack([numbers[i, j + right, k + up] for right, up in product((0, 1), repeat=2)], axis=1)
                boundaries = surroundings_of(0) - air[i, j, k].astype(int)
                yield corners, widths[0][j] * widths[1][k], boundaries, np.full(len(i), 2 * axis + side)

    def links(self, conductivities: Array) -> tuple[Array, Array, Array]:
        """Pairs of nodes, and each one's conductance in W/K: a cell gives λ A / (4 l) to each of its edges."""
        widths = np.ix_(*(np.r_[1.0, np.diff(lines), 1.0] for lines in self.lines))
        weight = np.append(conductivities, 0.0)[np.maximum(self.labels, -1)] * (widths[0] * widths[1] * widths[2] / 4)
        found = []
        for axis in range(3):
            edges = weight / widths[axis] ** 2
            for other in range(3):
                ends = ends_along(edges, other)
                edges = ends_along(ends[1], axis)[0] if other == axis else ends[0] + ends[1]
            linked = edges > 0
            found.append((*(ends[linked] for ends in ends_along(self.numbers, axis)), edges[linked]))
        first, second, conductances = map(np.concatenate, zip(*found, strict=True))
        return first, second, conductances

    def elements(self) -> list[tuple[Array, Array, Array]]:
        """The material, corner nodes and volume of each filled cell."""
        i, j, k = np.nonzero(self.cells >= 0)
        corners = np.stack([self.numbers[i + a, j + b, k + c] for a, b, c in product((0, 1), repeat=3)], axis=1)
        return [(self.cells[i, j, k], corners, (self.nodes[corners[:, -1]] - self.nodes[corners[:, 0]]).prod(axis=1))]

    def probe(self, values: Array, points: Array) -> Array:
        """Trilinear values at `points[n, xyz]`, and NaN outside the material."""
        found = np.full(len(points), np.nan)
        # A point on a face may belong to any of the cells around it.
        for reach, nudge in product((SAME, TYPED), product((-1, 1), repeat=3)):
            missing = np.flatnonzero(np.isnan(found))
            nudged = points[missing] + np.array(nudge) * reach * self.geometry.size
            cell = np.array([lines.searchsorted(nudged[:, axis]) for axis, lines in enumerate(self.lines)])
            filled = self.labels[tuple(cell)] >= 0
            found[missing[filled]] = self._in_cells(values, points[missing[filled]], cell[:, filled] - 1)
        return found

    def _in_cells(self, values: Array, points: Array, cell: Array) -> Array:
        shares = np.clip(
            [(points[:, axis] - own[cell[axis]]) / np.diff(own)[cell[axis]] for axis, own in enumerate(self.lines)],
            0,
            1,
        )
        total = np.zeros(len(points))
        for corner in np.array(list(product((0, 1), repeat=3)))[..., None]:
            total += values[self.numbers[tuple(cell + corner)]] * np.where(corner, shares, 1 - shares).prod(axis=0)
        return total
