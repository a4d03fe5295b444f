"""How large a chart is, and how its panels are arranged. Lengths are in inches."""

from dataclasses import dataclass

import numpy as np

from irpipe.report.figures.fields import edges
from irpipe.report.figures.style import WIDTH
from irpipe.results.charts import Panel, Photo, Raster

_LABELS_BESIDE, _LABELS_BELOW, _COLOUR_BAR, _SIDE_LEGEND, _TITLE = 0.7, 0.55, 0.85, 1.7, 0.22
_TALLEST_PICTURE = 3.9
_NARROWEST_FIGURE = 4.2


@dataclass(frozen=True)
class Grid:
    """`sizes` are about what each panel's axes will measure."""

    columns: int
    row_heights: list[float]
    sizes: list[tuple[float, float]]
    shares_x: bool
    width: float
    height: float


def is_picture(panel: Panel) -> bool:
    return any(isinstance(layer, Raster | Photo) for layer in panel.layers)


def plan_grid(panels: list[Panel], side_legends: bool) -> Grid:
    count = len(panels)
    same_x = len({(panel.x_label, panel.log_x) for panel in panels}) == 1 and not any(map(is_picture, panels))
    # One quantity in panels that differ only by title is a set of small multiples, whose ranges may differ.
    shares_x = same_x and 1 < count <= 4 and len({panel.y_label for panel in panels}) > 1
    is_wide = any(is_picture(panel) and _aspect(panel) < 0.5 for panel in panels)
    columns = 1 if count == 1 or shares_x or side_legends or is_wide else 2 if count <= 10 else 3
    cell = WIDTH / columns - _LABELS_BESIDE - side_legends * _SIDE_LEGEND
    plot_height = 2.7 if count == 1 else 2.1 if count == columns else 1.6
    sizes = [_picture_size(panel, cell) if is_picture(panel) else (cell, plot_height) for panel in panels]
    heights = [max(1.2, *(size[1] for size in sizes[start : start + columns])) for start in range(0, count, columns)]
    titles = len(heights) * _TITLE * (count > 1 or bool(panels[0].title))
    labels = _LABELS_BELOW + (len(heights) - 1) * (0.1 if shares_x else _LABELS_BELOW)
    width = WIDTH
    if count == 1 and is_picture(panels[0]):
        width = max(_NARROWEST_FIGURE, sizes[0][0] + _LABELS_BESIDE + _bar_width(panels[0]))
    return Grid(columns, heights, sizes, shares_x, width, sum(heights) + titles + labels)


def _picture_size(panel: Panel, cell: float) -> tuple[float, float]:
    aspect = _aspect(panel)
    height = min((cell - _bar_width(panel)) * aspect, _TALLEST_PICTURE)
    return height / aspect, height


def _bar_width(panel: Panel) -> float:
    return _COLOUR_BAR * any(isinstance(layer, Raster) and not layer.categories for layer in panel.layers)


def _aspect(panel: Panel) -> float:
    x, y = next(edges(layer) for layer in panel.layers if isinstance(layer, Raster | Photo))
    return float(np.ptp(y) / np.ptp(x))
