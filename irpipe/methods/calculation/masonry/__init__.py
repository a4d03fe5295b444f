"""`masonry`: U, U_av, the joints' Ψ and the equivalent λ of a bonded wall, from one unit's plan."""

from irpipe.methods.calculation.estimates import calculated_rows
from irpipe.methods.calculation.masonry import figures
from irpipe.methods.calculation.masonry.options import Options
from irpipe.methods.calculation.masonry.wall import BASES, Wall, lay
from irpipe.methods.calculation.materials import Materials
from irpipe.methods.calculation.sweep import Runs
from irpipe.physics.arrays import Array
from irpipe.records.specimen import Specimen
from irpipe.results import Outcome

__all__ = ["Options", "compute"]


def compute(options: Options, specimen: Specimen) -> Outcome:
    wall, findings = lay(options, specimen.inputs)
    runs = Runs.of(options.sweep, wall.materials, ["inside", "outside"], wall.resistances)
    outcome = Outcome(findings=findings)
    outcome.extend(_calculated(wall, specimen))

    def swept(materials: Materials, resistances: Array, label: str) -> Outcome:
        return _calculated(Wall(wall.layout, materials, resistances), specimen, label)

    outcome.extend(runs.solve(swept, "U_av", "psi"))
    return outcome


def _calculated(wall: Wall, specimen: Specimen, run: str | None = None) -> Outcome:
    history = wall.refine()
    rows = calculated_rows(history, wall.materials, lambda own: wall.of(own).read(0), specimen.uncertainty, BASES)
    charts = [] if run else [figures.face_chart(wall, min(len(history.readings) - 1, 1)), figures.plan_chart(wall)]
    return Outcome(rows, history.doubts(run), charts)
