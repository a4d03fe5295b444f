"""The figures of an apparatus run."""

from collections.abc import Sequence

import numpy as np

from irpipe.readers.instruments.apparatus import ApparatusRun
from irpipe.results import Result, interval_of
from irpipe.results.charts import Chart, Curve, Layer, Panel
from irpipe.results.glossary import QUANTITIES


def temperature_chart(run: ApparatusRun, rows: Sequence[Result], with_line: bool) -> Chart:
    """`rows` holds one result for each set point."""
    quantity = QUANTITIES[rows[0].quantity]
    temperatures, values = np.array([point.mean_temperature for point in run.set_points]), [row.value for row in rows]
    low, high = zip(*map(interval_of, rows), strict=True)
    layers: list[Layer] = [Curve("Set points", temperatures, values, "points", (low, high))]
    if with_line:
        ends = np.array([temperatures.min(), temperatures.max()])
        layers.append(Curve("Linear fit", ends, np.polyval(np.polyfit(temperatures, values, 1), ends)))
    panel = Panel("Mean temperature (°C)", f"{quantity.symbol} ({quantity.unit})", layers)
    caption = "Bars are the 95 % intervals. Most of each is calibration, which moves all the points together."
    return Chart("against_temperature", f"{quantity.symbol} against temperature", [panel], caption)


def equilibrium_chart(run: ApparatusRun) -> Chart:
    """The blocks of all set points in a row, with a break after each."""
    shares = []
    for point in run.set_points:
        forwards = point.fluxes * np.sign(point.fluxes[-1])
        shares += [100 * (forwards / point.flux.mean() - 1), np.full((1, 2), np.nan)]
    upper, lower = np.vstack(shares).T
    blocks = np.cumsum(np.isfinite(upper))
    layers: list[Layer] = [Curve("Upper plate", blocks, upper, "joined"), Curve("Lower plate", blocks, lower, "joined")]
    panel = Panel("Block", "Flux against the set point's result (%)", layers, y_range=(-10, 10))
    return Chart("equilibrium", "Approach to equilibrium", [panel], "The two plates should level off and meet.")
