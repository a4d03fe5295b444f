"""`section`: heat flow, Ψ and temperatures of a 2-D detail, by steady conduction (the thesis's NumA and NumB)."""

from dataclasses import replace

from irpipe.methods.calculation.section import figures, sweep, verdict
from irpipe.methods.calculation.section.line import choose_line, drawn_lines
from irpipe.methods.calculation.section.measured import overlay
from irpipe.methods.calculation.section.model import Section, read_section
from irpipe.methods.calculation.section.options import Options
from irpipe.methods.calculation.section.readings import read_field
from irpipe.methods.calculation.section.refinement import Solution, refine
from irpipe.methods.calculation.section.rows import flanking_rows, solution_rows
from irpipe.methods.calculation.section.thermocouples import Sensors, recommend, recommendation
from irpipe.records.specimen import Specimen
from irpipe.results import Outcome, Result
from irpipe.results.findings import Finding

__all__ = ["Options", "compute"]


def compute(options: Options, specimen: Specimen) -> Outcome:
    section, findings = read_section(specimen.inputs.file(options.path, "path"), specimen.inputs, options.max_cells)
    lines = drawn_lines(section)
    runs = sweep.runs(options.sweep, section) if options.sweep else []
    solution = refine(section)
    line = choose_line(section, lines, options.along, solution.fields[-1])
    recommended = recommend(section, line, solution.fields[-1])
    sensors = Sensors.of(options.thermocouples, line, recommended) if options.thermocouples else None
    if sensors:
        solution = refine(section, sensors.read)
        marks = {"virtual thermocouples": sensors.positions}
    else:
        findings += verdict.disturbed_flanks(solution) + recommendation(line, recommended)
        marks = {} if recommended is None else {"recommended sensors": recommended}
    field = solution.fields[-1]
    measured = overlay(options, specimen, section, line, field) if options.measured else None
    findings += _doubts(solution, sensors) + verdict.heat_balance(solution) + ([measured.finding] if measured else [])
    charts = [
        figures.materials_chart(section, line),
        figures.field_chart(solution),
        figures.profile_chart(section, line, field, marks, measured),
        *figures.convergence_charts(solution),
    ]
    outcome = Outcome(_rows(solution, sensors, specimen), findings, charts)
    outcome.extend(_swept(section, runs, sensors, specimen))
    return outcome


def _rows(solution: Solution, sensors: Sensors | None, specimen: Specimen) -> list[Result]:
    return solution_rows(solution, specimen.uncertainty) + ([] if sensors else flanking_rows(solution))


def _doubts(solution: Solution, sensors: Sensors | None, run: str | None = None) -> list[Finding]:
    return verdict.convergence(solution, run) + (sensors.doubts(solution.section, run) if sensors else [])


def _swept(section: Section, runs: list[sweep.Run], sensors: Sensors | None, specimen: Specimen) -> Outcome:
    outcome, rows = Outcome(), {}
    for run in runs:
        solution, label = refine(sweep.varied(section, run), sensors.read if sensors else read_field), sweep.label(run)
        rows[run] = [row for row in _rows(solution, sensors, specimen) if not (sensors and row.part)]
        outcome.results += [replace(row, part=f"{row.part}, {label}" if row.part else label) for row in rows[run]]
        outcome.findings += _doubts(solution, sensors, label)
        outcome.findings += [finding for finding in verdict.heat_balance(solution) if finding.severity == "warning"]
    outcome.charts += sweep.sweep_charts(rows)
    return outcome
