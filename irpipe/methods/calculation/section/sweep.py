"""One section solved again with other conductivities and surface resistances."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from irpipe.errors import SettingError, suggest
from irpipe.methods.calculation.section.model import Section
from irpipe.methods.calculation.section.options import Sweep
from irpipe.results import Result
from irpipe.results.charts import Chart, Curve, Layer, Panel
from irpipe.results.glossary import QUANTITIES


@dataclass(frozen=True)
class Setting:
    """A swept value. `material` tells a conductivity from a boundary's resistance."""

    name: str
    value: float
    material: bool

    def __str__(self) -> str:
        return f"{'' if self.material else 'R '}{self.name}={self.value:.12g}"


Run = tuple[Setting, ...]


def label(run: Run) -> str:
    return ", ".join(map(str, run))


def runs(sweep: Sweep, section: Section) -> list[Run]:
    """Every combination. The value that is plotted along x, the one with the longest list, comes first in each."""
    for key, asked, known in (
        ("materials", sweep.materials, section.materials),
        ("resistances", sweep.resistances, section.names),
    ):
        for name in asked:
            if name not in known:
                kind = "material" if key == "materials" else "boundary"
                raise SettingError(
                    f"the section uses no {kind} '{name}'. {suggest(name, dict.fromkeys(known))}", "sweep", key, name
                )
    axes = [[Setting(name, value, True) for value in values] for name, values in sweep.materials.items()]
    axes += [[Setting(name, value, False) for value in values] for name, values in sweep.resistances.items()]
    return list(product(*sorted(axes, key=len, reverse=True)))


def varied(section: Section, run: Run) -> Section:
    conductivities, resistances = section.conductivities.copy(), section.resistances.copy()
    for setting in run:
        if setting.material:
            conductivities[section.materials.index(setting.name)] = setting.value
        else:
            resistances[np.array(section.names) == setting.name] = setting.value
    return replace(section, conductivities=conductivities, resistances=resistances)


def sweep_charts(rows: dict[Run, list[Result]]) -> Iterator[Chart]:
    """Ψ against the swept value, or L2D where nothing flanks the bridge."""
    found = {row.quantity for results in rows.values() for row in results}
    for quantity in [name for name in ("psi", "L2D") if name in found][:1]:
        series = defaultdict(list)
        for (swept, *others), results in rows.items():
            for row in results:
                if row.quantity == quantity:
                    name = ", ".join(filter(None, [row.part, *map(str, others)]))
                    series[name].append((swept.value, row.value))
        symbol, _, unit = QUANTITIES[quantity]
        curves: list[Layer] = []
        for name, points in series.items():
            x, y = np.array(sorted(points)).T
            curves.append(Curve(name or symbol, x, y, "joined"))
        swept = next(iter(rows))[0]
        axis = (
            f"Conductivity of {swept.name} (W/(m K))"
            if swept.material
            else f"Surface resistance of {swept.name} (m² K/W)"
        )
        panel = Panel(axis, f"{symbol} ({unit})", curves)
        yield Chart("sweep", f"{symbol} against the swept value", [panel], "Each point is refined on its own.")
