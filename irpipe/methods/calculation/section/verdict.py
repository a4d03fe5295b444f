"""What can be said of a solution's quality: its convergence, its heat balance, and its flanking elements."""

import numpy as np

from irpipe.methods.calculation.section.readings import Key
from irpipe.methods.calculation.section.refinement import Solution
from irpipe.physics.conduction.sampling import probe
from irpipe.results.findings import Finding
from irpipe.results.glossary import QUANTITIES

_IMBALANCE = 1e-4  # ISO 10211's limit
_DISTURBED = 0.02  # of the temperature difference


def convergence(solution: Solution, run: str | None = None) -> list[Finding]:
    section, findings = solution.section, []
    where = f"With {run}: " if run else ""
    if (point := section.short_circuit()) is not None:
        message = (
            f"{where}Two temperatures meet at {section.source.spell(point)} with no surface resistance, so the heat "
            "flow grows without limit as the grid is refined. Heat flow, L2D, Ψ and f_Rsi are left out; temperatures "
            "away from that point hold. Give one of the boundaries a resistance."
        )
        findings.append(Finding("not_converged", "warning", message, run))
    if unstable := solution.unstable():
        seen = "only one grid fits, so the grid error is unknown"
        if len(solution.fields) > 1:
            seen = "the last halving still changed " + ", ".join(_change(solution, key) for key in unstable[:3])
        message = (
            f"{where}Refinement stopped at {_cells(solution):,} cells, as the next grid would pass the limit of "
            f"{section.grids.max_cells:,}, and {seen}. The results are not yet stable. Raise `max_cells`, or simplify "
            "the section."
        )
        findings.append(Finding("not_converged", "warning", message, run, _cells(solution)))
    return findings


def _cells(solution: Solution) -> int:
    return solution.section.grids.cells[len(solution.fields) - 1]


def _change(solution: Solution, key: Key) -> str:
    symbol, _, unit = QUANTITIES[key[0]]
    return (
        f"{symbol}{f' ({key[1]})' if key[1] else ''} by {solution.change(key):.2g}{'' if unit == '1' else ' ' + unit}"
    )


def heat_balance(solution: Solution) -> list[Finding]:
    section, field = solution.section, solution.fields[-1]
    if section.short_circuit() is not None:
        return []
    names = np.array(section.names)
    flows = ", ".join(
        f"'{name}' {field.boundary_flows[names == name].sum():.5g}" for name in dict.fromkeys(section.names)
    )
    imbalance = abs(float(field.boundary_flows.sum())) / field.heat_flow
    message = (
        f"On the finest grid, of {_cells(solution):,} cells, the heat that enters in W/m is: {flows}. "
        f"The sum is {imbalance:.1e} of the heat flow."
    )
    if imbalance <= _IMBALANCE:
        return [Finding("heat_balance", "info", message, value=imbalance)]
    cure = (
        f" That is over {_IMBALANCE:g}, so rounding has spoilt the results. Bring extreme conductivities closer "
        "together."
    )
    return [Finding("heat_balance", "warning", message + cure, value=imbalance)]


def disturbed_flanks(solution: Solution) -> list[Finding]:
    """Along a sound cut, the calculated temperatures are those of the one-dimensional wall."""
    section, field, findings = solution.section, solution.fields[-1], []
    for element in section.flanking:
        first, last = section.temperatures[list(element.boundaries)]
        passed = np.cumsum(element.resistances(section.conductivities, section.resistances))
        plain = first + (last - first) * passed[:-1] / passed[-1]
        departure = float(np.nanmax(np.abs(probe(field.mesh, field.temperatures, element.faces) - plain)))
        if departure > _DISTURBED * abs(last - first):
            message = (
                f"Along flanking cut '{element.name}' the temperatures are up to {departure:.2f} K from those of a "
                "plain wall. Either it passes through the bridge, and U and Ψ are wrong, or the section ends before "
                "the bridge's effect does. Move the cut, or lengthen the flank."
            )
            findings.append(Finding("flanking_disturbed", "warning", message, element.name, departure))
    return findings
