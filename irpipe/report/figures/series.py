"""Curves, bands, levels and spans. Each drawing function returns what stands for it in the legend."""

from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import to_hex
from matplotlib.dates import date2num
from numpy.typing import ArrayLike, NDArray

from irpipe.report.figures.style import COLOURS, GREY, MARKERS
from irpipe.results.charts import Band, Curve, Layer, Level, Span

_BINS = 1000
_MOST_VECTOR_POINTS = 600
_SPAN_COLOURS = ("#999999", "#E69F00", "#56B4E9", "#CC79A7", "#009E73")


class Palette:
    """One colour and marker for each group, or for each label that has no group."""

    def __init__(self, layers: list[Layer]) -> None:
        coloured = [layer for layer in layers if isinstance(layer, Curve | Band)]
        levels = [layer for layer in layers if isinstance(layer, Level) and layer.group]
        self.keys = list(dict.fromkeys(layer.group or layer.label for layer in (*coloured, *levels)))
        self._spans = list(dict.fromkeys(layer.label for layer in layers if isinstance(layer, Span)))
        greys = [layer for layer in layers if isinstance(layer, Level) and not layer.group]
        self._levels = list(dict.fromkeys(layer.label for layer in greys if layer.style == "dashed"))

    def colour(self, layer: Curve | Band | Level | Span) -> str:
        if isinstance(layer, Span):
            return _SPAN_COLOURS[self._spans.index(layer.label) % len(_SPAN_COLOURS)]
        if isinstance(layer, Level) and not layer.group:
            return GREY
        index = self.keys.index(layer.group or layer.label)
        if len(self.keys) <= len(COLOURS):
            return COLOURS[index]
        return to_hex(colormaps["viridis"](0.92 * index / (len(self.keys) - 1)))

    def marker(self, curve: Curve) -> str:
        return MARKERS[self.keys.index(curve.group or curve.label) % len(MARKERS)]

    def dashes(self, level: Level) -> Any:
        """Grey levels have only their dashes to tell them apart."""
        if level.style == "line":
            return "-"
        patterns = ("--", ":", "-.", (0, (8, 2)))
        return "--" if level.group else patterns[self._levels.index(level.label) % len(patterns)]


def is_time(values: ArrayLike) -> bool:
    return np.asarray(values).dtype.kind == "M"


def plain(values: ArrayLike) -> NDArray[np.float64]:
    """Numbers to plot, with times as Matplotlib's days and anything not finite as a gap."""
    numbers = np.atleast_1d(np.asarray(date2num(values) if is_time(values) else values, dtype=float))
    return np.where(np.isfinite(numbers), numbers, np.nan)


def thinned(*columns: NDArray[np.float64]) -> NDArray[np.intp]:
    """Indices that look like the whole series when drawn: the ends, and each bin's extremes and first gap."""
    count = len(columns[0])
    if count <= 4 * _BINS:
        return np.arange(count)
    size = -(-count // _BINS)
    kept = [np.array([0, count - 1])]
    for column in columns:
        bins = np.pad(column, (0, -count % size), mode="edge").reshape(-1, size)
        gaps, starts = np.isnan(bins), np.arange(len(bins)) * size
        kept += [starts + np.where(gaps, np.inf, bins).argmin(1), starts + np.where(gaps, -np.inf, bins).argmax(1)]
        kept.append((starts + gaps.argmax(1))[gaps.any(1)])
    return np.unique(np.minimum(np.concatenate(kept), count - 1))


def draw_curve(axes: Axes, curve: Curve, palette: Palette) -> Artist:
    x, y = plain(curve.x), plain(curve.y)
    kept = thinned(y)
    if curve.style == "points":
        # A cloud needs its inside as well as its edge.
        kept = np.union1d(kept, np.arange(0, len(y), max(1, len(y) // (4 * _BINS))))
    colour = palette.colour(curve)
    marked = curve.style == "points" or (curve.style == "joined" and len(kept) <= 150) or np.isfinite(y).sum() == 1
    crowded = marked and len(kept) > _MOST_VECTOR_POINTS
    (line,) = axes.plot(
        x[kept],
        y[kept],
        color=colour,
        linestyle={"points": "none", "dashed": "--"}.get(curve.style, "-"),
        linewidth=0.8 if len(kept) > 500 and curve.style != "dashed" else 1.2,
        marker=palette.marker(curve) if marked else "",
        markersize=4 if len(kept) <= 60 else 1.8 if crowded else 2.6,
        markeredgewidth=0,
        rasterized=crowded,
    )
    if curve.interval is not None:
        low, high = (plain(end)[kept] for end in curve.interval)
        axes.vlines(x[kept], low, high, colors=colour, linewidth=0.9, rasterized=crowded)
    return line


def draw_band(axes: Axes, band: Band, palette: Palette) -> Artist:
    x, low, high = np.broadcast_arrays(plain(band.x), plain(band.low), plain(band.high))
    kept = thinned(low, high)
    return axes.fill_between(x[kept], low[kept], high[kept], color=palette.colour(band), alpha=0.2, linewidth=0)


def draw_level(axes: Axes, level: Level, palette: Palette) -> Artist:
    return axes.axhline(level.y, color=palette.colour(level), linestyle=palette.dashes(level), linewidth=0.9)


def draw_span(axes: Axes, span: Span, palette: Palette) -> Artist | None:
    colour = palette.colour(span)
    shaded = [
        axes.axvspan(start, end, facecolor=colour, edgecolor=colour, alpha=0.18, linewidth=0.6, zorder=0.8)
        for start, end in zip(plain(span.start), plain(span.end), strict=True)
    ]
    return shaded[0] if shaded else None
