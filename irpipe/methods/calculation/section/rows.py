"""A solution as rows of the results. The uncertainty is the grid's alone."""

from irpipe.methods.calculation.section.readings import Key
from irpipe.methods.calculation.section.refinement import Solution
from irpipe.physics.arrays import Array
from irpipe.results import Result
from irpipe.results.uncertainty import Errors, Estimate, propagate
from irpipe.settings.uncertainty import UncertaintySettings


def solution_rows(solution: Solution, settings: UncertaintySettings) -> list[Result]:
    def model(errors: Errors) -> dict[Key, Array]:
        return {key: solution.value(key) + errors.shift("grid", solution.error(key)) for key in solution.finest}

    return [
        estimate.result(
            quantity,
            "spot" if quantity == "temperature" else "joint",
            part=part,
            note=solution.finest[quantity, part].note,
        )
        for (quantity, part), estimate in propagate(model, settings).items()
    ]


def flanking_rows(solution: Solution) -> list[Result]:
    section = solution.section
    return [
        Estimate(section.transmittance(element)).result(
            "U",
            "spot",
            part=element.name if len(section.flanking) > 1 else None,
            note=f"Applies to {element.length:.6g} m.",
        )
        for element in section.flanking
    ]
