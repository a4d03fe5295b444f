"""A `Chart` as a figure: the grid of panels, their axes and the legend."""

from string import ascii_lowercase
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from irpipe.report.figures import fields, series
from irpipe.report.figures.grid import Grid, is_picture, plan_grid
from irpipe.report.figures.outlines import draw_outline, name_outlines
from irpipe.report.figures.style import COLOURS, new_figure, settle, wrapped
from irpipe.report.figures.ticks import set_ticks
from irpipe.report.text import display_width, shortened
from irpipe.results.charts import Band, Chart, Contours, Curve, Level, Outline, Panel, Photo, Raster, Span

Entries = list[tuple[str, Artist]]

_MOST_ENTRIES = 24
_LEGEND_LINE_HEIGHT = 0.17


def draw_chart(chart: Chart) -> Figure:
    """Panels share their colours and one legend while the palette lasts; after that each has its own."""
    panels = chart.panels
    palette = series.Palette([layer for panel in panels for layer in panel.layers])
    shares_legend = len(panels) == 1 or len(palette.keys) <= len(COLOURS)
    grid = plan_grid(panels, side_legends=not shares_legend)
    figure = new_figure(grid.height, grid.width)
    layout = figure.add_gridspec(len(grid.row_heights), grid.columns, height_ratios=grid.row_heights)
    entries: Entries = []
    drawn: list[Axes] = []
    for index, panel in enumerate(panels):
        axes = figure.add_subplot(layout[index], sharex=drawn[0] if drawn and grid.shares_x else None)
        drawn.append(axes)
        own = _draw_layers(axes, panel, palette if shares_legend else series.Palette(panel.layers), grid.sizes[index])
        _dress(axes, panel, index, grid)
        if shares_legend:
            entries += own
        elif own := _distinct(own, 8):
            labels = [shortened(label, 26) for label, _ in own]
            _fill_in(axes.legend(*_blank(own), loc="upper left", bbox_to_anchor=(1, 1)), labels)
    _legend_below(figure, _distinct(entries, _MOST_ENTRIES))
    settle(figure)
    for axes, panel in zip(drawn, panels, strict=True):
        name_outlines(axes, [layer for layer in panel.layers if isinstance(layer, Outline)])
    return figure


def _draw_layers(axes: Axes, panel: Panel, palette: series.Palette, size: tuple[float, float]) -> Entries:
    entries: list[tuple[str, Artist | None]] = []
    has_contours = any(isinstance(layer, Contours) for layer in panel.layers)
    contours = 0
    for layer in panel.layers:
        match layer:
            case Curve():
                entries.append((layer.label, series.draw_curve(axes, layer, palette)))
            case Band():
                entries.append((layer.label, series.draw_band(axes, layer, palette)))
            case Level():
                entries.append((layer.label, series.draw_level(axes, layer, palette)))
            case Span():
                entries.append((layer.label, series.draw_span(axes, layer, palette)))
            case Raster():
                entries += fields.draw_raster(axes, layer, size, has_contours)
            case Contours():
                entries.append((layer.label, fields.draw_contours(axes, layer, contours, size[1])))
                contours += 1
            case Outline():
                draw_outline(axes, layer)
            case Photo():
                fields.draw_photo(axes, layer)
    return [(label, handle) for label, handle in entries if label and handle is not None]


def _dress(axes: Axes, panel: Panel, index: int, grid: Grid) -> None:
    width, height = grid.sizes[index]
    count = len(grid.sizes)
    if grid.shares_x and index < count - 1:
        axes.tick_params(labelbottom=False)
    else:
        axes.set_xlabel(wrapped(panel.x_label, max(24, int(14 * width))))
    axes.set_ylabel(wrapped(panel.y_label, max(20, int(15 * height))))
    letter = f"({ascii_lowercase[index]}) " if 1 < count <= len(ascii_lowercase) else ""
    if title := (letter + panel.title).strip():
        # A fixed y spares Matplotlib a costly search for the title's place.
        axes.set_title(wrapped(title, max(24, int(14 * width))), y=1)
    if is_picture(panel):
        axes.spines[:].set_visible(True)
    else:
        axes.grid(True)
    set_ticks(axes, panel, grid.sizes[index])
    if panel.y_range and np.isfinite(panel.y_range).all() and panel.y_range[0] != panel.y_range[1]:
        axes.set_ylim(panel.y_range)


def _distinct(entries: Entries, most: int) -> Entries:
    """One entry for each label and look. Of a long run, evenly spaced ones give the key to the rest."""
    unique = list({(label, _look(handle)): (label, handle) for label, handle in entries}.values())
    if len(unique) <= most:
        return unique
    return [unique[index] for index in np.linspace(0, len(unique) - 1, most).round().astype(int)]


def _look(handle: Artist) -> str:
    return str([getattr(handle, getter, str)() for getter in ("get_color", "get_facecolor")])


def _legend_below(figure: Figure, entries: Entries) -> None:
    if not entries:
        return
    width, height = figure.get_size_inches()
    labels = [shortened(label, int(14 * width) - 8) for label, _ in entries]
    columns = next(count for count in range(len(labels), 0, -1) if count == 1 or _legend_width(labels, count) < width)
    lines = -(-len(labels) // columns)
    figure.set_size_inches(width, height + 0.1 + _LEGEND_LINE_HEIGHT * lines)
    _fill_in(figure.legend(*_blank(entries), loc="outside lower center", ncols=-(-len(labels) // lines)), labels)


def _legend_width(labels: list[str], columns: int) -> float:
    """In inches, erring on the wide side."""
    lengths = np.array([display_width(label) for label in labels])
    columns = -(-len(labels) // -(-len(labels) // columns))
    return sum(0.5 + 0.066 * column.max() for column in np.array_split(lengths, columns))


def _blank(entries: Entries) -> tuple[list[Artist], list[str]]:
    """Some versions of Matplotlib drop a label that starts with an underscore, so the words go in afterwards."""
    return [handle for _, handle in entries], [" "] * len(entries)


def _fill_in(legend: Any, labels: list[str]) -> None:
    for text, label in zip(legend.get_texts(), labels, strict=True):
        text.set_text(label)
    for line in legend.get_lines():
        line.set_markersize(4)
