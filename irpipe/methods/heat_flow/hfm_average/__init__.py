"""`hfm_average`: U, C, R, λ and h as ratios of sums, judged by the criteria that fit the test."""

from collections.abc import Callable, Mapping
from dataclasses import replace

from irpipe.errors import SettingError
from irpipe.methods.heat_flow.flux_plate.record import Record
from irpipe.methods.heat_flow.flux_plate.rows import reversal, rows_of
from irpipe.methods.heat_flow.flux_plate.source import PLATES, Source, check_differences, lead_of
from irpipe.methods.heat_flow.hfm_average.chamber import judge_steady, looks_like_chamber
from irpipe.methods.heat_flow.hfm_average.heavy import field_doubt, judge_heavy
from irpipe.methods.heat_flow.hfm_average.light import is_light, judge_light
from irpipe.methods.heat_flow.hfm_average.options import FACES, Options
from irpipe.methods.heat_flow.hfm_average.settling import steady_doubt
from irpipe.methods.heat_flow.hfm_average.stored_heat import Storage
from irpipe.methods.heat_flow.hfm_average.verdict import UNSTEADY, Verdict
from irpipe.methods.heat_flow.hfm_average.windows import compare_windows
from irpipe.records.specimen import Specimen
from irpipe.results import Outcome

__all__ = ["Options", "compute"]


def compute(options: Options, specimen: Specimen) -> Outcome:
    source = Source.of(options, specimen)
    records = source.records()
    check_differences(records)
    test = _kind_of_test(options, lead_of(records), source)
    verdict = _judged(test, records, source, options)

    def doubt(record: Record, source: Source = source) -> float:
        return steady_doubt(record, source) if test == "steady" else field_doubt(Storage(record, source))

    outcome = Outcome(findings=reversal(lead_of(verdict.records), options.region))
    for quantity, record in verdict.records.items():
        doubts = {UNSTEADY: verdict.doubts.get(quantity, 0.0)}
        outcome.results += rows_of(record, specimen, doubts, note=None if quantity == "h" else verdict.note)
    outcome.findings += [criterion.finding(options.label) for criterion in verdict.criteria]
    outcome.extend(verdict.beside)
    outcome.extend(_other_face(verdict.records, source, doubt))
    outcome.extend(compare_windows(source, options, doubt))
    return outcome


def _kind_of_test(options: Options, record: Record, source: Source) -> str:
    if options.test in ("heavy", "light") and not record.timed:
        raise SettingError("a field test needs times, and the log has only rows. Use a log with a clock.", "test")
    if options.test != "auto":
        return options.test
    if not record.timed or looks_like_chamber(record, source):
        return "steady"
    return "light" if is_light(source.specimen.settings) else "heavy"


def _judged(test: str, records: Mapping[str, Record], source: Source, options: Options) -> Verdict:
    if test == "heavy":
        return judge_heavy(records, source)
    return (judge_steady if test == "steady" else judge_light)(records, source, options)


def _other_face(records: Mapping[str, Record], source: Source, doubt: Callable[[Record, Source], float]) -> Outcome:
    """The same window by the plate on the other face."""
    outcome, other = Outcome(), replace(source, face=source.other_face)
    if source.from_ir or PLATES[other.face] not in source.signals:
        return outcome
    for quantity, record in records.items():
        if quantity != "h" and (plate := Storage(record, source).second_plate):
            doubts = {UNSTEADY: doubt(plate, other)}
            outcome.results += rows_of(plate, source.specimen, doubts, part=FACES[other.face])
            outcome.findings += reversal(plate) if record is lead_of(records) else []
    return outcome
