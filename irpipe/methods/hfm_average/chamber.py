"""A test between controlled temperatures: recognising it, finding its steady window, and judging that."""

from collections.abc import Mapping

import numpy as np

from irpipe.findings import Finding
from irpipe.methods.flux_plate.criteria import Criterion
from irpipe.methods.flux_plate.record import Record, departure
from irpipe.methods.flux_plate.rows import rows_of
from irpipe.methods.flux_plate.source import Source, lead_of
from irpipe.methods.hfm_average.options import WHOLE_LOG, Options
from irpipe.methods.hfm_average.plots import steady_chart
from irpipe.methods.hfm_average.settling import drift, settling_criterion, steady_doubt
from irpipe.methods.hfm_average.verdict import UNSTEADY, Verdict
from irpipe.physics.arrays import Array
from irpipe.physics.steady import PARTS, longest_plateau, unsteadiness
from irpipe.results import Outcome
from irpipe.stages.clock import DAY, HOUR, duration_text
from irpipe.stages.signals import tabulate

_SHORTEST = 3 * HOUR
_EDGES = 97  # where a window may start or end
_HELD = 0.02  # of the temperature difference: the band that a controlled temperature stays in
_LEAST_BAND = 0.3  # K
_UNSETTLED = 0.1
_UNPROVEN = 0.2


def is_controlled(record: Record, source: Source) -> bool:
    """Whether the temperatures were held for longer than weather holds them, in the whole log or in the window."""
    warm, cold = source.pairs.get("U") or source.pairs["C"]
    logged = {**source.signals, **source.specimen.signals}
    whole = Record(record.quantity, tabulate({"warm": logged[warm], "cold": logged[cold]}))
    window = whole.between(record.start, record.end)
    return _is_held(whole) or bool(window and window.span >= DAY and _is_held(window))


def _is_held(record: Record) -> bool:
    count = int(np.clip(record.span // HOUR, 3, 500))
    edges = np.linspace(record.start, record.end, count + 1)
    warm, cold = (record.mean(key, edges[:-1], edges[1:]) for key in ("warm", "cold"))
    band = max(_LEAST_BAND, _HELD * abs(record.difference))
    held = longest_plateau(np.array([warm, cold]), band) * record.span / count
    return held >= 0.999 * max(min(record.span, 6 * HOUR), min(record.span / 2, DAY), record.span / 4)


def judge_steady(records: Mapping[str, Record], source: Source, options: Options) -> Verdict:
    """A window that the study gives is judged as it stands. Otherwise the longest steady stretch is reported."""
    lead = lead_of(records)
    verdict = Verdict("steady test", records, [], {})
    found = None if _unsteadiness(lead, lead.start, lead.end) <= 1 else _steady_window(lead)
    if found and options.window is None and options.last is None:
        verdict.records = {quantity: record.between(*found) or record for quantity, record in records.items()}
        verdict.beside = _left_out(records, verdict.records, source, options)
    used = lead_of(verdict.records)
    steadiness = _steadiness(used, found)
    verdict.criteria = [steadiness, settling_criterion(used, source)]
    unproven = options.test == "auto" and lead.timed and _logged_span(source) < _SHORTEST
    if unproven:
        verdict.beside.findings.append(_unproven(lead, options))
    for quantity, record in verdict.records.items():
        if quantity != "h":
            doubts = [steady_doubt(record, source), _UNSETTLED * (steadiness.passed is False), _UNPROVEN * unproven]
            verdict.doubts[quantity] = max(doubts)
    verdict.beside.charts.append(steady_chart(lead, used, (used.start, used.end) if steadiness.passed else found))
    return verdict


def _logged_span(source: Source) -> float:
    seconds = next(iter(source.specimen.signals.values())).seconds
    return float(np.ptp(seconds) * len(seconds) / max(len(seconds) - 1, 1)) + 1


def _unsteadiness(record: Record, start: Array | float, end: Array | float) -> Array:
    edges = np.linspace(start, end, PARTS + 1, axis=-1)
    scales = {"flux": record.mean("flux", start, end), "warm": record.drop(start, end), "cold": record.drop(start, end)}
    scores = [unsteadiness(record.mean(key, edges[..., :-1], edges[..., 1:]), scale) for key, scale in scales.items()]
    return np.asarray(np.max(scores, axis=0))


def _steady_window(record: Record) -> tuple[float, float] | None:
    """The longest steady stretch, and the latest of equals. A short one would pass on any slow slope."""
    edges = np.linspace(record.start, record.end, _EDGES)
    first, last = np.triu_indices(_EDGES, 1)
    start, end = edges[first], edges[last]
    shortest = max(record.span / 5, min(_SHORTEST, record.span / 2) if record.timed else record.span / 2)
    rows = np.searchsorted(record.readings.seconds, end) - np.searchsorted(record.readings.seconds, start)
    steady = (rows * record.step >= shortest) & (rows >= 4) & (_unsteadiness(record, start, end) <= 1)
    if not steady.any():
        return None
    best = np.lexsort((last, np.where(steady, last - first, 0)))[-1]
    # The longest stretch reaches as far into a transient as the limits allow, so draw back from one.
    margin = (end[best] - start[best]) / 10
    drawn = float(start[best] + 2 * margin * (first[best] > 0)), float(end[best] - margin * (last[best] < _EDGES - 1))
    return drawn if _unsteadiness(record, *drawn) <= 1 else (float(start[best]), float(end[best]))


def _steadiness(record: Record, found: tuple[float, float] | None) -> Criterion:
    name, seconds, clock = "steady state", record.readings.seconds, record.readings.clock
    if len(seconds) < 4:
        return Criterion(name, None, "it needs four rows", "Use a longer window.")
    change = drift(record)
    halves = f"{record.quantity} differs by {100 * change:.1f} % between the halves"
    if _unsteadiness(record, record.start, record.end) <= 1:
        return Criterion(
            name, True, f"flux and temperatures hold from {clock.span(seconds)}, and {halves}", value=change
        )
    cure = "Let the wall settle for longer or, if this is a field test, set `test: heavy`."
    if found:
        cure = f"They hold from {clock.span(np.array(found))}: move the window there, or leave it out."
    seen = f"the flux or a temperature drifts or jumps from {clock.span(seconds)}, and {halves}"
    return Criterion(name, False, seen, f"The average may be well off. {cure}", change)


def _left_out(whole: Mapping[str, Record], steady: Mapping[str, Record], source: Source, options: Options) -> Outcome:
    outcome, used = Outcome(), lead_of(steady)
    for quantity, record in whole.items():
        doubts = {UNSTEADY: departure(record.value, steady[quantity].value)}
        outcome.results += rows_of(record, source.specimen, doubts, part=WHOLE_LOG, note="not steady")
    shift = lead_of(whole).value / used.value - 1
    message = (
        f"`{options.label}`: only {used.readings.clock.span(used.readings.seconds)} is steady, and the results are "
        f"for that window. The whole log, given as the part '{WHOLE_LOG}', would move {used.quantity} by "
        f"{100 * shift:+.1f} %. To choose for yourself, set `window`."
    )
    outcome.findings.append(Finding("steady_window", "info", message, value=shift))
    return outcome


def _unproven(record: Record, options: Options) -> Finding:
    message = (
        f"`{options.label}`: {duration_text(record.span)} of constant temperatures cannot tell a chamber from a calm "
        "spell in the field, where a heavy wall can be far from steady, so the interval is widened. If the wall had "
        "settled in a chamber, set `test: steady`."
    )
    return Finding("short_record", "warning", message, value=record.span)
