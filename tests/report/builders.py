"""Results and charts made up for the tests."""

import numpy as np

from irpipe import Results
from irpipe.results import Contribution, Result
from irpipe.results.charts import Band, Chart, Contours, Curve, Level, Outline, Panel, Photo, Raster, Span
from irpipe.results.conclusions import conclude
from irpipe.results.glossary import QUANTITIES


def row(method, value, half=None, quantity="U", specimen="wall", basis="spot", **fields):
    """`half` is the half-width of the 95 % interval."""
    if half is not None:
        budget = (Contribution("flux plate", half / 2.2, 0.8), Contribution("thermocouple", half / 4.4, 0.2))
        fields = {"uncertainty": half / 1.96, "low": value - half, "high": value + half, "budget": budget} | fields
    fields = {"kind": method, "unit": QUANTITIES[quantity].unit if quantity in QUANTITIES else "1"} | fields
    return Result(specimen=specimen, method=method, quantity=quantity, value=value, basis=basis, **fields)


def results(*rows, findings=(), title="A wall", **fields):
    found = Results(title=title, rows=list(rows), findings=list(findings), **fields)
    found.conclusions = conclude(found)
    return found


def stud_wall():
    """The four values of Ψ in Carmagnini (2018), Table 7."""
    values = {"NumA": 0.0687, "NumB": 0.0668, "ExpA": 0.0694, "ExpB": 0.0616}
    return results(*(row(name, value, quantity="psi", basis="joint") for name, value in values.items()))


def many_runs():
    """A TPS export of 54 runs, a sweep of 40 and 28 point temperatures."""
    rows = []
    for quantity, size in (("lambda", 0.2), ("diffusivity", 1.2e-7), ("heat_capacity", 1.6e6), ("effusivity", 560)):
        rows.append(row("tps", size, size / 30, quantity, "sample", "material"))
        for run in range(1, 55):
            rows.append(row("tps", size * (0.97 + run / 900), size / 20, quantity, "sample", "material", part=str(run)))
    rows.append(row("probe", 0.21, 0.02, "lambda", "sample", "material"))
    rows.append(row("two_flux_psi", 0.0694, 0.005, "psi", "stud", "joint"))
    rows += [row("sweep", 0.02 + run / 800, 1e-4, "psi", "stud", "joint", part=f"λ = {run}") for run in range(40)]
    rows += [row("section", point / 2, 0.01, "temperature", "stud", part=f"P{point}") for point in range(28)]
    return results(*rows)


def long_series(count=100_000):
    """A slow wave with one spike of 50 and one gap."""
    time = np.datetime64("2025-02-11T00:00") + np.arange(count) * np.timedelta64(5, "s")
    values = 20 + np.sin(np.arange(count) / 2750)
    values[count // 3], values[count // 2] = 50, np.nan
    layers = [Curve("surface", time, values), Span("window", time[count // 5], time[count // 4]), Level("mean", 20)]
    return Chart("series", "A long series", [Panel("Time", "Temperature (°C)", layers)])


def section():
    """Two materials and isotherms on a graded grid."""
    x, y = np.array([0, 0.1, 0.15, 0.16, 0.2, 0.4]), np.array([0, 0.01, 0.05, 0.1])
    materials = np.array([[0, 0, 1, 0, 0], [0, 0, 1, 0, 0], [np.nan, 0, 1, 1, 0]])
    temperature = 200 * y[:, None] + 3 * np.exp(-(((x - 0.155) / 0.05) ** 2))
    layers = [
        Raster("Material", materials, x, y, ("wool", "steel")),
        Contours("Isotherms (°C)", temperature, x, y, [4, 8, 12, 16, 99], labelled=True),
        Outline("A", [[0.2, 0.05]]),
    ]
    return Chart("section", "A section", [Panel("x (m)", "y (m)", layers)])


def every_layer(name="joint"):
    x = np.geomspace(0.1, 100, 30)
    picture = np.add.outer(np.arange(24.0), np.arange(32.0))
    curves = [
        Curve(name, x, x**0.5, "points", interval=(x**0.5 - 0.1, x**0.5 + 0.2), group="fit"),
        Band("interval", x, 0.9 * x**0.5, 1.1 * x**0.5, "fit"),
        Curve("model", x, x**0.45, "dashed"),
    ]
    panels = [
        Panel(name, name, [Raster(name, picture), Outline(name, [[2, 2], [9, 2], [9, 9], [2, 9]])], title=name),
        Panel("", "", [Photo("photo", np.full((24, 32, 3), 128, np.uint8))]),
        Panel("Time (s)", "Rise (K)", curves, log_x=True, log_y=True),
        Panel("Run", "Residual (mK)", [Curve(name, np.arange(3), [1, -1, 0], "joined"), Level(name, 0)]),
    ]
    return Chart(name, name, panels, name, name, name)
