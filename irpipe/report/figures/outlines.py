"""Named shapes over a picture, with their names placed clear of one another."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patheffects import withStroke
from matplotlib.transforms import Bbox

from irpipe.report.figures.series import plain
from irpipe.report.figures.style import INK
from irpipe.report.text import shortened
from irpipe.results.charts import Outline

_DIRECTIONS = ((0, 1), (0, -1), (1, 0), (-1, 0), (1, 1), (-1, 1), (1, -1), (-1, -1))
_DISTANCES = (4, 14, 26, 40, 58)


def draw_outline(axes: Axes, outline: Outline) -> None:
    """White with a dark edge shows on any colour."""
    points = plain(outline.points).reshape(-1, 2)
    if len(points) == 1:
        axes.plot(*points.T, "o", color="white", markeredgecolor=INK, markeredgewidth=0.7, clip_on=False, zorder=4)
        return
    path = np.vstack([points, points[:1]]) if outline.closed else points
    axes.plot(*path.T, color="white", linewidth=0.9, path_effects=[withStroke(linewidth=1.9, foreground=INK)])


def name_outlines(axes: Axes, outlines: list[Outline]) -> None:
    """Call once the layout is settled. Small shapes choose first, since they have the fewest places to point at."""
    axes.apply_aspect()
    point = axes.figure.dpi / 72
    shapes = [
        (outline.label, axes.transData.transform(plain(outline.points).reshape(-1, 2)))
        for outline in outlines
        if outline.label and np.size(outline.points)
    ]
    boxes = [Bbox([corners.min(0), corners.max(0)]).padded(2 * point) for _, corners in shapes]
    taken: list[Bbox] = []
    for (label, corners), box in sorted(zip(shapes, boxes, strict=True), key=lambda shape: sum(shape[1].size)):
        patch = {"boxstyle": "round,pad=0.18", "facecolor": "white", "alpha": 0.88, "linewidth": 0}
        text = axes.text(0, 0, shortened(label, 36), fontsize=7, ha="center", va="center", bbox=patch, zorder=5)
        size = np.array(text.get_window_extent().size) + 4 * point
        place, distance = _free_place(box, size, taken, boxes, axes.bbox, point)
        taken.append(place)
        centre = place.get_points().mean(0)
        to_data = axes.transData.inverted().transform
        text.set_position(tuple(to_data(centre)))
        if distance > _DISTANCES[0]:
            nearest = corners[np.hypot(*(corners - centre).T).argmin()]
            edge = [withStroke(linewidth=1.1, foreground=INK)]
            start = np.clip(nearest, *place.padded(-point).get_points())
            leader = to_data([start, nearest]).T
            axes.plot(*leader, color="white", linewidth=0.5, path_effects=edge, scalex=False, scaley=False)


def _free_place(
    shape: Bbox, size: np.ndarray, labels: list[Bbox], shapes: list[Bbox], frame: Bbox, point: float
) -> tuple[Bbox, int]:
    """The nearest place that covers no label, stays in the picture, and if it can covers no small shape."""
    small = [other for other in shapes if min(other.size) < 3 * size[1]]
    # A name beyond the end of a line can only be that line's.
    along = np.array(shape.size) > 4 * min(shape.size)
    best: tuple[float, Bbox, int] | None = None
    for distance in _DISTANCES:
        for direction in _DIRECTIONS:
            reach = (shape.size + size) / 2 + (distance - _DISTANCES[0]) * point
            centre = shape.get_points().mean(0) + np.array(direction) * reach
            place = Bbox([centre - size / 2, centre + size / 2])
            outside = not (frame.contains(*place.min) and frame.contains(*place.max))
            cost = 100 * place.count_overlaps(labels) + 50 * outside + 15 * place.padded(-1).count_overlaps(small)
            cost += 3 * place.padded(4 * point).count_overlaps([other for other in small if other is not shape])
            cost += 5 * bool(along.any() and not np.array_equal(np.abs(direction), along))
            if best is None or cost + distance < best[0]:
                best = cost + distance, place, distance
            if not cost:
                return best[1:]
    assert best
    return best[1:]
