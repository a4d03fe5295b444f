"""Time to 0.5 % in the heat flow of ISO 10211's case 4, against scikit-fem: `python -m benchmarks.section_3d`.

As in `section.py`, both get one family of graded grids and are timed on whichever is fastest for them, and scikit-fem
has its choice of element. Both solve with the same multigrid, to the same tolerance.
"""

from benchmarks.section import ROOT, Trial, conduction, fastest, film, report, timed  # isort: skip (sets the threads)

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

import numpy as np
import skfem

from irpipe.methods.calculation.section.model import Section, read_section
from irpipe.physics.arrays import Array
from irpipe.physics.conduction import network
from irpipe.physics.conduction.block_grading import BlockGrading
from irpipe.physics.conduction.blocks import BlockMesh
from irpipe.physics.conduction.convergence import extrapolate
from irpipe.physics.conduction.geometry import surroundings_of
from irpipe.physics.conduction.multigrid import Iterative
from irpipe.physics.conduction.steady import solve_steady
from irpipe.records.inputs import Inputs

EXACT = 0.540  # W
TARGET = 0.005
GROWTHS = 1.5, 2, 3, 5, 10
FINENESSES = 2.0 ** np.arange(3, -7, -1)
# Each element with its mesh, and the lowest order of quadrature that is exact for it.
ELEMENTS = {
    "linear tetrahedra": (skfem.MeshTet, skfem.ElementTetP1, 1),
    "quadratic tetrahedra": (skfem.MeshTet, skfem.ElementTetP2, 2),
    "trilinear hexahedra": (skfem.MeshHex, skfem.ElementHex1, 2),
    "triquadratic hexahedra": (skfem.MeshHex, skfem.ElementHex2, 4),
}
LONGEST = 0.4  # s; no finer grid is tried after one this slow

Lines = tuple[Array, ...]
Solver = Callable[[Lines], float]


def with_irpipe(section: Section, lines: Lines) -> float:
    mesh = BlockMesh(section.grids[0].geometry, lines)
    return solve_steady(mesh, section.conductivities, section.temperatures, section.resistances).heat_flow


def with_scikit_fem(section: Section, name: str, lines: Lines) -> float:
    """For two boundaries of one resistance, at 1 and 0 °C."""
    geometry, (kind, element, order) = section.grids[0].geometry, ELEMENTS[name]
    box = kind.init_tensor(*lines)
    labels = geometry.label_at(*box.p[:, box.t].mean(axis=1))
    mesh = box.restrict(np.flatnonzero(labels >= 0))
    basis = skfem.Basis(mesh, element(), intorder=order)
    conductivity = section.conductivities[labels[labels >= 0]]
    matrix = conduction.assemble(basis, conductivity=conductivity[:, None] * np.ones(len(basis.W)))
    facets = mesh.boundary_facets()
    middles = mesh.p[:, mesh.facets[:, facets]].mean(axis=1)
    # A nudge along each axis finds the air that a facet looks at.
    airs = np.min([geometry.label_at(*middles + step[:, None]) for step in 1e-7 * np.r_[np.eye(3), -np.eye(3)]], axis=0)
    exposed = airs <= surroundings_of(0)
    surface = skfem.FacetBasis(mesh, element(), facets=facets[exposed], intorder=max(order, 2))
    films = film.assemble(surface, h=1 / section.resistances[0])
    warm = np.zeros(basis.N)
    warm[basis.get_dofs(facets[airs == surroundings_of(0)]).all()] = 1
    load = films @ warm
    return float(load @ (1 - Iterative(matrix + films).solve(load)))


def on_grids(solver: Solver, grids: list[Lines]) -> float:
    values = [solver(lines) for lines in grids]
    return extrapolate(values) if len(values) > 1 else values[0]


def trials(section: Section, name: str, solver: Solver, linear: bool) -> Iterator[Trial]:
    """Each grid is charged the worst error from it onwards, so that none wins by a lucky cancellation."""
    for growth in GROWTHS:
        for parts in ([1], [1, 2]) if linear else ([1],):
            found = []
            for fineness in FINENESSES:
                grids = [BlockGrading.of(section.grids[0].geometry, fineness, growth).lines(part) for part in parts]
                run = partial(on_grids, solver, grids)
                value, seconds = timed(run)
                size = " × ".join(str(len(lines) - 1) for lines in grids[-1]) + ", extrapolated" * (len(parts) > 1)
                found.append(Trial(name + size, run, abs(value / EXACT - 1), seconds))
                if seconds > LONGEST:
                    break
            yield from (replace(one, error=max(later.error for later in found[at:])) for at, one in enumerate(found))


def main() -> None:
    network._WIDEST_BAND = 0  # or irpipe would factorise its smallest grids
    section, _ = read_section(ROOT / "tests/fixtures/iso10211_case4.yaml", Inputs(ROOT), 1_000_000)
    ours = list(trials(section, "", partial(with_irpipe, section), True))
    theirs = [
        trial
        for name in ELEMENTS
        for trial in trials(section, f"{name}, ", partial(with_scikit_fem, section, name), "linear" in name)
    ]
    print("| Section | Error | irpipe (ms) | Its grid | scikit-fem (ms) | Its best grid | Ratio |")
    print("|---|---|---|---|---|---|---|")
    report("ISO 10211 case 4", TARGET, fastest(ours, TARGET), fastest(theirs, TARGET))


if __name__ == "__main__":
    main()
