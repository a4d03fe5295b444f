"""A plate's spots and outlines, each with a place for its name inside the picture and clear of the others."""

from itertools import product
from typing import NamedTuple

import numpy as np

from irpipe.physics.arrays import Array
from irpipe.report.text import display_width, shortened
from irpipe.results.charts import Outline

_LETTER, _LINE, _GAP = 5.4, 12.0, 6.0
_LONGEST_NAME = 24


class Shape(NamedTuple):
    """`tag` is the left, top, width and height of the name's box."""

    name: str
    points: list[list[float]]
    closed: bool
    tag: list[float]


def shapes_of(outlines: list[Outline], zoom: float, size: tuple[float, float]) -> list[Shape]:
    corners = [(np.reshape(outline.points, (-1, 2)) + 0.5) * zoom for outline in outlines]
    taken = [np.append(points[0] - 4, points[0] + 4) for points in corners if len(points) == 1]
    shapes = []
    for outline, points in zip(outlines, corners, strict=True):
        name = shortened(outline.label, _LONGEST_NAME)
        extent = np.array([_LETTER * display_width(name) + 6, _LINE])
        start = _free_place(points, extent, np.array(size), np.reshape(taken, (-1, 4)))
        taken += [np.append(start, start + extent)] * bool(name)
        shapes.append(Shape(name, points.round(1).tolist(), outline.closed, np.append(start, extent).round(1).tolist()))
    return shapes


def _free_place(points: Array, extent: Array, size: Array, taken: Array) -> Array:
    """Beside a point, or at a corner of a shape."""
    anchor, gap = points[np.argmin(points.sum(axis=1))], _GAP * (len(points) == 1)
    across, down = (gap, -gap - extent[0]), (-gap / 2 - _LINE, gap / 2, -gap - 2 * _LINE, gap + _LINE)
    starts = anchor + np.array([(x, y) for y, x in product(down, across)])
    starts = np.clip(starts, 0, np.maximum(size - extent, 0))
    meets = (starts[:, None] < taken[:, 2:]) & (starts[:, None] + extent > taken[:, :2])
    return starts[meets.all(axis=2).sum(axis=1).argmin()]
