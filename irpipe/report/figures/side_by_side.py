"""One quantity from every method and specimen: values, 95 % intervals and percent differences."""

from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from irpipe.report.figures.style import COLOURS, GREY, INK, MARKERS, new_figure
from irpipe.report.summary import LONG_SERIES
from irpipe.report.tables import Table
from irpipe.report.text import shortened
from irpipe.results import Result, numbers, wording
from irpipe.results.comparison import Comparison, Difference
from irpipe.results.comparison.selection import series

_MOST_LINES = 48
_LINE_HEIGHT = 0.2
# As a fraction of the value: rounding noise must not fill the plot.
_NARROWEST_RANGE = 0.002


@dataclass(frozen=True)
class _Line:
    """A specimen's heading, one value, or a long series as a strip of points."""

    label: str
    rows: list[Result]
    notes: list[str]


def plotted_table(comparison: Comparison) -> Table:
    columns = ("specimen", "method", "quantity", "part", "basis", "value", "low", "high", "unit")
    return [columns, *([getattr(row, name) for name in columns] for row in comparison.rows)]


def draw_comparison(comparison: Comparison, methods: list[str]) -> Figure:
    """A method's place in `methods` gives it the same colour and marker in every figure."""
    lines = _lines(comparison)
    heights = np.array([max(1, 0.3 + 0.66 * len(line.notes)) for line in lines])
    places = np.cumsum(heights) - heights / 2
    figure = new_figure(0.66 + _LINE_HEIGHT * (heights.sum() + 0.4))
    axes = figure.add_subplot()
    power = numbers.power_of_ten(max(abs(row.value) for row in comparison.rows))
    unlike = {one.row for one in comparison.differences if one.verdict == "unlike"}
    for line, place in zip(lines, places, strict=True):
        if line.rows:
            _draw_values(axes, line.rows, place, 10.0**power, methods.index(line.rows[0].method), unlike)
        # Plain text costs a fraction of what ticks do.
        beside = {"transform": axes.get_yaxis_transform(), "va": "center"}
        axes.text(-0.015, place, line.label, beside, ha="right", weight="normal" if line.rows else "bold")
        if line.notes:
            axes.text(1.02, place, "\n".join(line.notes), beside, fontsize=7.5, color=INK)
    unit = numbers.scaled_unit(comparison.unit, power)
    symbols = ", ".join(dict.fromkeys(wording.symbol(row.quantity) for row in comparison.rows))
    bars = ", with 95 % interval" if any(row.low is not None for row in comparison.rows) else ""
    axes.set_xlabel(shortened(symbols, 30) + (f" ({shortened(unit, 24)})" if unit else "") + bars)
    axes.set(ylim=(heights.sum() + 0.2, -0.2), yticks=[], xmargin=0.06)
    low, high = axes.get_xlim()
    if high - low < (least := _NARROWEST_RANGE * abs(high)):
        axes.set_xlim(low - least / 2, high + least / 2)
    axes.xaxis.set_major_locator(MaxNLocator(6, steps=(1, 2, 2.5, 5, 10)))
    axes.spines["left"].set_color(GREY)
    axes.grid(True, axis="x")
    return figure


def _draw_values(axes: Axes, rows: list[Result], place: float, scale: float, method: int, unlike: set[Result]) -> None:
    colour, marker = COLOURS[method % len(COLOURS)], MARKERS[method % len(MARKERS)]
    values = np.array([row.value for row in rows]) / scale
    if len(rows) > 1:
        axes.plot(values, np.full(len(rows), place), "|", color=colour, markersize=7, alpha=0.7)
        return
    (row,) = rows
    if row.low is not None and row.high is not None:
        axes.plot([row.low / scale, row.high / scale], [place, place], "-|", color=colour, markersize=5)
    axes.plot(values, [place], marker, color=colour, markerfacecolor="white" if row in unlike else colour, markersize=5)


def _lines(comparison: Comparison) -> list[_Line]:
    specimens: dict[str, list[_Line]] = {row.specimen: [] for row in comparison.rows}
    mixed = len({row.quantity for row in comparison.rows}) > 1
    for group in series(comparison.rows):
        first = group[0]
        name = shortened(first.method, 22) + (f", {wording.symbol(first.quantity)}" if mixed else "")
        if len(group) > LONG_SERIES:
            specimens[first.specimen].append(_Line(f"{name}, {len(group)} values", group, []))
            continue
        for row in group:
            label = f"{name}, {shortened(row.part, 18)}" if row.part else name
            notes = [_note(one) for one in comparison.differences if one.row is row]
            specimens[row.specimen].append(_Line(label, [row], notes[:3]))
    lines = [line for name, own in specimens.items() for line in (_Line(shortened(name, 28), [], []), *own)]
    if len(lines) <= _MOST_LINES:
        return lines
    return [*lines[:_MOST_LINES], _Line("… more in the CSV", [], [])]


def _note(one: Difference) -> str:
    against = shortened(wording.distinction(one.base, one.row), 26)
    return f"{shortened(numbers.change(one), 20)} vs {against}" + (" (unlike)" if one.verdict == "unlike" else "")
