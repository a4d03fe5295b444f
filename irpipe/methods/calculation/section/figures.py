"""A section's figures: its materials, its field, its profile and its convergence."""

import numpy as np

from irpipe.methods.calculation.section.line import Line
from irpipe.methods.calculation.section.measured import Overlay
from irpipe.methods.calculation.section.model import Section
from irpipe.methods.calculation.section.refinement import Solution
from irpipe.physics.arrays import Array
from irpipe.physics.conduction.flow_lines import heat_function
from irpipe.physics.conduction.geometry import SAME, Geometry, centres
from irpipe.physics.conduction.planar import distances_along, points_along
from irpipe.physics.conduction.sampling import interpolate
from irpipe.physics.conduction.steady import Field
from irpipe.physics.conduction.topology import chains
from irpipe.results.charts import Chart, Contours, Curve, Layer, Outline, Panel, Raster
from irpipe.results.glossary import QUANTITIES

_PICTURE_CELLS = 30_000
_DRAWN_NODES = 100_000
_FLOW_LINES = 20


def materials_chart(section: Section, line: Line) -> Chart:
    source, mesh = section.source, section.grids[0]
    geometry = mesh.geometry
    x, y = _picture_lines(geometry, 4 * _PICTURE_CELLS) if len(geometry.slants) else (geometry.x, geometry.y)
    labels = geometry.label_at(centres(x), centres(y)[:, None])
    names = tuple(
        f"{name}: {value:g} W/(m K)" for name, value in zip(section.materials, section.conductivities, strict=True)
    )
    layers: list[Layer] = [
        Raster("Material", np.where(labels >= 0, labels, np.nan), x / source.scale, y / source.scale, names)
    ]
    paths = [
        (name, mesh.nodes[nodes])
        for index, name in enumerate(section.names)
        for nodes in chains(mesh.outline[mesh.boundaries == index])
    ]
    paths += [(f"cut {element.name}", element.faces[[0, -1]]) for element in section.flanking]
    paths += [(line.name, line.path)] if line.name in source.file.lines else []
    for name, path in paths:
        # A name beside a bent path could be taken for another's, so it is pinned to a point on it.
        pin = points_along(path, distances_along(path)[-1:] * 0.3)
        layers += [Outline("", path / source.scale, closed=False), Outline(name, pin / source.scale, closed=False)]
    conditions = (
        f"{entry.name}: {entry.temperature:g} °C, {entry.resistance:g} m² K/W" for entry in source.file.boundaries
    )
    caption = f"Boundaries: {'; '.join(dict.fromkeys(conditions))}. Other edges are adiabatic."
    return Chart("materials", "Materials and boundaries", [_panel(section, layers)], caption)


def field_chart(solution: Solution) -> Chart:
    section = solution.section
    field = [solution.fields[0], *(field for field in solution.fields if len(field.mesh.nodes) <= _DRAWN_NODES)][-1]
    x, y = _picture_lines(field.mesh.geometry, _PICTURE_CELLS)
    across, up = x / section.source.scale, y / section.source.scale
    low, high = field.environments[[0, -1]]
    step = _round_step((high - low) / 10)
    isotherms = np.arange(np.floor(low / step) + 1, np.ceil(high / step)) * step
    layers: list[Layer] = [
        Raster("Temperature (°C)", _sampled(field, field.temperatures, centres(x), centres(y)), across, up),
        Contours("Isotherms (°C)", _sampled(field, field.temperatures, x, y), across, up, isotherms, labelled=True),
    ]
    caption = f"Isotherms are {step:g} K apart. "
    heat = heat_function(field, section.conductivities)
    if heat is None:
        caption += "Heat-flow lines are not drawn round a hole that has a boundary."
    else:
        levels = np.linspace(np.nanmin(heat), np.nanmax(heat), _FLOW_LINES + 1)
        layers.append(Contours("Heat-flow lines (W/m)", _sampled(field, heat, x, y), across, up, levels[1:-1]))
        caption += f"Between neighbouring heat-flow lines pass {levels[1] - levels[0]:.3g} W/m."
    return Chart("field", "Isotherms and heat-flow lines", [_panel(section, layers)], caption)


def profile_chart(
    section: Section, line: Line, field: Field, marks: dict[str, Array], measured: Overlay | None
) -> Chart:
    """`marks` are named positions of sensors."""
    layers: list[Layer] = [Curve("calculated", line.samples, line.temperatures(field, line.samples))]
    layers += [
        Curve(label, positions, line.temperatures(field, positions), "points") for label, positions in marks.items()
    ]
    caption = (
        f"From {section.source.spell(line.path[0])} to {section.source.spell(line.path[-1])} "
        f"{section.source.file.unit}."
    )
    if measured:
        layers.append(
            Curve(measured.label, measured.positions, measured.temperatures, "joined" if measured.discrete else "line")
        )
        caption += f" {measured.finding.message}"
    panel = Panel("Position along the line (m)", "Temperature (°C)", layers)
    return Chart("profile", f"Temperature along {line.name}", [panel], caption)


def convergence_charts(solution: Solution) -> list[Chart]:
    cells, panels = solution.section.grids.cells[: len(solution.fields)], []
    for quantity in ("heat_flow", "psi"):
        if (quantity, None) in solution.finest:
            symbol, _, unit = QUANTITIES[quantity]
            history, value = solution.history((quantity, None)), solution.value((quantity, None))
            curves: list[Layer] = [
                Curve("on each grid", cells, history, "joined"),
                Curve("reported", cells, [value] * len(cells), "dashed"),
            ]
            panels.append(Panel("Cells", f"{symbol} ({unit})", curves, log_x=True))
    caption = "Each grid halves the spacing of the last. The reported value is extrapolated from the finest two."
    return [Chart("convergence", "Refinement of the grid", panels, caption)] if panels and len(cells) > 1 else []


def _panel(section: Section, layers: list[Layer]) -> Panel:
    return Panel(f"x ({section.source.file.unit})", f"y ({section.source.file.unit})", layers)


def _picture_lines(geometry: Geometry, cells: int) -> tuple[Array, Array]:
    """Even lines, joined by the geometry's own where those are few enough."""
    spacing = max(np.sqrt(np.ptp(geometry.x) * np.ptp(geometry.y) / cells), geometry.size / 1000)
    found = []
    for own in (geometry.x, geometry.y):
        even = np.linspace(own[0], own[-1], max(int(np.ptp(own) / spacing), 10) + 1)
        lines = np.union1d(even, own) if len(own) < 2 * len(even) else even
        found.append(lines[np.r_[True, np.diff(lines) > SAME * geometry.size]])
    return found[0], found[1]


def _sampled(field: Field, values: Array, x: Array, y: Array) -> Array:
    return interpolate(field.mesh, values, np.stack(np.meshgrid(x, y), axis=-1).reshape(-1, 2)).reshape(len(y), len(x))


def _round_step(rough: float) -> float:
    decade = 10 ** np.floor(np.log10(rough))
    return float(max(factor for factor in (1, 2, 5) if factor * decade <= rough * 1.001) * decade)
