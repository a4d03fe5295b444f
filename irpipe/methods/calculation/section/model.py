"""A section that has been read and checked, ready to solve."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from irpipe.errors import SettingError
from irpipe.methods.calculation.section.drawing import draw
from irpipe.methods.calculation.section.flanking import Element, flanking_elements
from irpipe.methods.calculation.section.outline import check_outline
from irpipe.methods.calculation.section.source import Source
from irpipe.physics.arrays import Array
from irpipe.physics.conduction.grading import Grading
from irpipe.physics.conduction.mesh import Mesh
from irpipe.physics.conduction.steady import NO_RESISTANCE
from irpipe.readers.yaml_file import read_yaml
from irpipe.records.inputs import Inputs
from irpipe.results.findings import Finding
from irpipe.settings.section import SectionFile


class Grids:
    """Meshes within the limit of cells, each with half the spacing of the last. The runs of a sweep share them."""

    def __init__(self, grading: Grading, max_cells: int) -> None:
        self.grading, self.max_cells = grading, max_cells
        x, y = grading.lines()
        coarsest = (len(x) - 1) * (len(y) - 1)
        if coarsest > max_cells:
            cause = f"the coarsest grid has {coarsest:,} cells, past the limit of {max_cells:,}."
            raise SettingError(f"{cause} Raise `max_cells`, or simplify the section.", "max_cells")
        self.cells = [coarsest]
        while 4 * self.cells[-1] <= max_cells:
            self.cells.append(4 * self.cells[-1])
        self._meshes: dict[int, Mesh] = {}

    def __getitem__(self, level: int) -> Mesh:
        if level not in self._meshes:
            self._meshes[level] = Mesh.of(self.grading.geometry, *self.grading.lines(2**level))
        return self._meshes[level]


@dataclass(frozen=True, eq=False)
class Section:
    """`conductivities` go with `materials`; `temperatures` and `resistances` with the file's boundaries."""

    source: Source
    grids: Grids
    materials: list[str]
    conductivities: Array
    temperatures: Array
    resistances: Array
    flanking: list[Element]

    @property
    def names(self) -> list[str]:
        return [boundary.name for boundary in self.source.file.boundaries]

    @property
    def inside(self) -> float:
        """The temperature of the inner environment."""
        return float(
            self.temperatures[self.names.index("inside")] if "inside" in self.names else self.temperatures.max()
        )

    @property
    def held(self) -> Array:
        """Which boundaries have no surface resistance, so that their surface is at their temperature."""
        return self.resistances < NO_RESISTANCE

    def opposite(self, temperature: float) -> float:
        """The environment's temperature that differs most from this one."""
        return float(self.temperatures[np.argmax(np.abs(self.temperatures - temperature))])

    def environment(self, temperature: float) -> str:
        """The name of the first boundary at this temperature."""
        return self.names[int(np.argmax(self.temperatures == temperature))]

    def edges_at(self, temperature: float, mesh: Mesh) -> Array:
        """Which edges of the outline face this environment."""
        return np.isin(mesh.boundaries, np.flatnonzero(self.temperatures == temperature))

    def transmittance(self, element: Element) -> float:
        return 1 / float(element.resistances(self.conductivities, self.resistances).sum())

    def short_circuit(self) -> Array | None:
        """A point where two temperatures meet with no resistance between them, so that the heat flow is infinite."""
        mesh = self.grids[0]
        held = (mesh.boundaries >= 0) & self.held[mesh.boundaries]
        seen: dict[int, float] = {}
        for ends, temperature in zip(mesh.outline[held], self.temperatures[mesh.boundaries[held]], strict=True):
            for node in ends:
                if seen.setdefault(node, temperature) != temperature:
                    return mesh.nodes[node]
        return None


def read_section(path: Path, inputs: Inputs, max_cells: int) -> tuple[Section, list[Finding]]:
    yaml = read_yaml(path)
    source = Source(yaml, yaml.validate(SectionFile))
    geometry, materials = draw(source, inputs)
    if min(len(geometry.x), len(geometry.y)) < 2 or not ((geometry.labels >= 0).any() or len(geometry.slants)):
        raise source.refusal("they are too small for the size of the section. Check the coordinates.", "shapes")
    grids = Grids(Grading.of(geometry), max_cells)
    conductivities = np.array(list(materials.values()))
    findings = check_outline(source, grids[0], conductivities)
    temperatures, resistances = np.array([(entry.temperature, entry.resistance) for entry in source.file.boundaries]).T
    flanking = flanking_elements(source, grids[0], conductivities)
    return Section(source, grids, list(materials), conductivities, temperatures, resistances, flanking), findings
