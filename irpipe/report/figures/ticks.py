"""Scales and ticks that suit a panel's size."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter, num2date
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullFormatter, NullLocator

from irpipe.report.figures.series import is_time
from irpipe.report.text import display_width, shortened
from irpipe.results.charts import Band, Curve, Panel
from irpipe.results.numbers import scaled_unit

_STEPS = (1, 2, 5, 10)


def set_ticks(axes: Axes, panel: Panel, size: tuple[float, float]) -> None:
    across, up = int(np.clip(1.6 * size[0], 1, 8)), int(np.clip(3 * size[1], 2, 7))
    abscissae = [np.asarray(layer.x) for layer in panel.layers if isinstance(layer, Curve | Band)]
    if panel.x_names:
        _names(axes, panel.x_names, size[0])
    elif any(map(is_time, abscissae)):
        _dates(axes, across)
    elif panel.log_x and axes.dataLim.xmax > 0:
        axes.set_xscale("log", nonpositive="mask")
        _logarithmic(axes.xaxis)
    else:
        counted = bool(abscissae) and all(x.dtype.kind in "iu" for x in abscissae)
        axes.xaxis.set_major_locator(MaxNLocator(across + (size[0] > 1), steps=_STEPS, integer=counted, min_n_ticks=1))
    if panel.log_y and axes.dataLim.ymax > 0:
        axes.set_yscale("log", nonpositive="mask")
        _logarithmic(axes.yaxis)
    else:
        axes.yaxis.set_major_locator(MaxNLocator(up + 1, steps=_STEPS))
        if not 2e-5 < np.abs(axes.get_ylim()).max() < 1e6:
            # A common factor would be written above the axis, where the title is.
            axes.yaxis.set_major_formatter(FuncFormatter(_label))


def _names(axes: Axes, names: tuple[str, ...], width: float) -> None:
    """Upright where they would touch, and every few where even that is too tight."""
    labels = [shortened(name, 24) for name in names]
    step = -(-len(labels) // max(1, int(7 * width)))
    is_tight = len(labels) * (2 + max(map(display_width, labels))) > 13 * width
    axes.set_xticks(range(1, len(labels) + 1, step), labels[::step], rotation=90 if is_tight else 0)
    axes.set_xlim(0.5, len(labels) + 0.5)


class _DatedByStart(ConciseDateFormatter):
    """Matplotlib dates an axis by its last tick, which may be the midnight after the data."""

    def get_offset(self) -> str:
        own = super().get_offset()
        if not own or self.axis is None:
            return own
        return str(num2date(self.axis.get_data_interval()[0]).strftime("%d %b %Y" if " " in own else "%Y"))


def _dates(axes: Axes, most: int) -> None:
    low, high = axes.dataLim.intervalx
    if low == high:
        hour = 1 / 24
        axes.set_xlim(low - hour, high + hour)
    locator = AutoDateLocator(minticks=2 if most < 6 else 3, maxticks=max(6, most + 1))
    axes.xaxis.set_major_locator(locator)
    formatter = _DatedByStart(
        locator,
        formats=["%Y", "%b", "%d %b", "%H:%M", "%H:%M", "%H:%M:%S"],
        zero_formats=["", "%Y", "%d %b", "%d %b", "%H:%M", "%H:%M:%S"],
        offset_formats=["", "%Y", "%Y", "%d %b %Y", "%d %b %Y", "%d %b %Y"],
    )
    axes.xaxis.set_major_formatter(formatter)


def _logarithmic(axis: Axis) -> None:
    """Matplotlib's own labels are mathtext, which is switched off so that users' dollar signs stay text."""
    low, high = sorted(axis.get_view_interval())
    decades = np.log10(high / low)
    if decades < 0.7:
        axis.set_major_locator(MaxNLocator(5, steps=_STEPS))
    else:
        axis.set_major_locator(LogLocator(subs=(1, 2, 5) if decades < 2.2 else (1,), numticks=8))
    if not 0.7 <= decades <= 4:
        axis.set_minor_locator(NullLocator())
    axis.set_major_formatter(FuncFormatter(_label))
    axis.set_minor_formatter(NullFormatter())


def _label(value: float, position: int | None) -> str:
    if value < 0:
        return "−" + _label(-value, position)
    if value == 0 or 1e-3 <= value < 1e5:
        return f"{value:g}"
    mantissa, _, power = f"{value:.4e}".partition("e")
    return f"{float(mantissa):g}×{scaled_unit('1', int(power))}".removeprefix("1×")
