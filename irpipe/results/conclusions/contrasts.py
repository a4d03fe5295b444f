"""What changed between specimens, and whether methods and sensors agree."""

from collections import defaultdict

from irpipe.results import Result, numbers
from irpipe.results.comparison.difference import WIDE_PERCENT, Difference, difference
from irpipe.results.comparison.origins import Origins
from irpipe.results.comparison.selection import CELSIUS, place
from irpipe.results.conclusions.choice import Choice, Chosen, is_impossible
from irpipe.results.conclusions.values import MOST_SPECIMENS
from irpipe.results.findings import Conclusion, Finding
from irpipe.results.wording import capitalised, listed, source, subject

_MOST_CLAUSES = 4
_MOST_CHECKED = 3
_CHANGES = {
    "differ": "which is more than the uncertainty explains",
    "agree": "which is within the uncertainty, so no change is shown",
    "inconclusive": "but the intervals are too wide to tell whether that is real",
    "unknown": "but without two intervals that cannot be judged",
    "unlike": "but the two values describe different things",
}
_AGREEMENTS = {
    "agree": "agrees with",
    "differ": "disagrees with",
    "inconclusive": "is too uncertain to check",
    "unknown": "cannot be judged, for want of an interval, against",
    "unlike": "describes something other than",
}


def changes(chosen: Chosen, origins: Origins, reference: str | None) -> list[Conclusion]:
    """The values to use, against those of the same specimen in the leading run, or else of the leading specimen."""
    names = sorted(
        chosen, key=lambda name: (origins.named(name).run != reference, reference not in (name, *origins.named(name)))
    )
    found = []
    for index, name in enumerate(names if len(names) <= 2 * MOST_SPECIMENS else []):
        run, specimen = origins.named(name)
        same = [other for other in names[:index] if origins.named(other).specimen == specimen]
        # Where runs are compared, what changed within one is in its own report.
        others = [other for other in names[:index] if not run or origins.named(other).run != run]
        for base in same[:1] or others:
            if pairs := _pairs(chosen[name], chosen[base]):
                found.append(_change(pairs, origins))
                break
    return found if len(found) <= MOST_SPECIMENS else []


def _pairs(own: list[Choice], others: list[Choice]) -> list[tuple[Choice, Choice]]:
    def by_subject(choices: list[Choice]) -> dict[tuple[str, str, str | None], Choice]:
        rows = [choice.row for choice in choices]
        return {
            (row.quantity, row.unit, place(row) if _has_siblings(row, rows) else None): choice
            for row, choice in zip(rows, choices, strict=True)
            if row.unit != CELSIUS and not is_impossible(row)
        }

    bases = by_subject(others)
    return [(choice, bases[key]) for key, choice in by_subject(own).items() if key in bases][:_MOST_CLAUSES]


def _has_siblings(row: Result, rows: list[Result]) -> bool:
    return row.basis == "joint" or sum(other.quantity == row.quantity for other in rows) > 1


def _change(pairs: list[tuple[Choice, Choice]], origins: Origins) -> Conclusion:
    differences = [difference(own.row, base.row, origins) for own, base in pairs]
    verdicts: dict[str, list[str]] = defaultdict(list)
    for one in differences:
        whose = f" in {one.row.specimen}" * (one is differences[0])
        verdicts[one.verdict].append(f"{subject(one.row)} is {_size(one)}{whose}")
    said = [f"{listed(clauses)}, {_CHANGES[verdict]}." for verdict, clauses in verdicts.items()]
    if any(one.row.kind != one.base.kind for one in differences):
        said.append("They come from different methods.")
    is_warned = any(own.warnings or base.warnings for own, base in pairs)
    if is_warned:
        said.append("Warnings apply to these values, and a margin does not allow for a fault.")
    row, base = differences[0].row, differences[0].base
    is_doubtful = is_warned or differences[0].verdict in ("inconclusive", "unknown")
    return Conclusion("change", f"Compared with {base.specimen}, {' '.join(said)}", row.specimen, is_doubtful)


def agreement(chosen: Chosen, origins: Origins, findings: list[Finding]) -> list[Conclusion]:
    cameras: dict[str, Finding] = {}
    for code in ("camera_offset", "ir_agreement"):
        for one in findings:
            if one.code == code and one.specimen and one.value is not None:
                cameras.setdefault(one.specimen, one)
    names = list(dict.fromkeys([*chosen, *cameras]))
    checks = {name: _checks(chosen.get(name, []), origins) for name in names}
    if sum(bool(checks[name] or name in cameras) for name in names) > _MOST_CHECKED:
        return _tally({name: own for name, own in checks.items() if own})
    found = []
    for name in names:
        said = [_check(one) for one in checks[name]]
        camera = cameras.get(name)
        if camera and (reading := _camera(camera, origins.frames(name))):
            said.append(reading)
        if said:
            is_doubtful = any(one.verdict in ("differ", "inconclusive") for one in checks[name])
            is_doubtful |= bool(camera and camera.severity == "warning")
            text = " ".join(
                [f"On {name}, {said[0]}" if len(names) > 1 else capitalised(said[0]), *map(capitalised, said[1:])]
            )
            found.append(Conclusion("agreement", text, name, is_doubtful))
    return found


def _checks(choices: list[Choice], origins: Origins) -> list[Difference]:
    """One for each pair of methods, since their other quantities mostly restate it. Disagreement comes first."""
    every = [difference(other, choice.row, origins) for choice in choices for other in choice.others]
    pairs: dict[frozenset[str], Difference] = {}
    # Values of unlike things check nothing, and are mentioned only where there is nothing else.
    judged = [check for check in every if check.verdict != "unlike"]
    for check in sorted(judged or every, key=lambda check: check.verdict != "differ"):
        pairs.setdefault(frozenset((check.row.method, check.base.method)), check)
    return list(pairs.values())[:_MOST_CLAUSES]


def _tally(checks: dict[str, list[Difference]]) -> list[Conclusion]:
    agreeing = sum(all(one.verdict == "agree" for one in own) for own in checks.values())
    differing = [name for name, own in checks.items() if own[0].verdict == "differ"]
    text = f"The methods agree on {agreeing} of the {len(checks)} specimens that have several."
    weak = sum(all(one.verdict == "agree" for one in own) and any(map(_is_wide, own)) for own in checks.values())
    text += f" On {weak} of those, the margin is too wide for a good test." * bool(weak)
    text += f" They disagree on {listed(differing, MOST_SPECIMENS)}." * bool(differing)
    return [Conclusion("agreement", text, None, bool(differing))] if checks else []


def _check(one: Difference) -> str:
    text = f"{source(one.row)} {_AGREEMENTS[one.verdict]} {source(one.base)}: its {subject(one.row)} is {_size(one)}"
    if margin := numbers.margin(one):
        is_close = abs(one.difference) < 1.05 * (one.margin or 0)
        text += f", {'just ' * is_close + 'beyond' if one.verdict == 'differ' else 'within'} the margin of {margin}"
    if any(str(role).startswith("heat_flux") for role in one.shared.values()):
        return f"{text}. Both rest on one flux plate, so that is no check of it."
    return f"{text}, which is a weak test." if one.verdict == "agree" and _is_wide(one) else f"{text}."


def _is_wide(one: Difference) -> bool:
    return (one.margin_percent or 0) > WIDE_PERCENT


def _camera(finding: Finding, frames: dict[str, object]) -> str:
    bias = finding.value or 0
    reading = f"{abs(bias):.2f} K {'warmer' if bias > 0 else 'colder'} than the contact sensor {finding.subject}"
    if finding.code == "camera_offset":
        is_removed = finding.severity == "info" and frames.get("offset", "none") != "none"
        return f"the camera reads {reading}" + (", which is corrected for." if is_removed else ".")
    # Where the sensor sets the correction, they agree by construction.
    is_forced = frames.get("offset") == "contact" or "contact" in str(frames.get("emissivity"))
    return "" if is_forced else f"the corrected thermograms read {reading}."


def _size(one: Difference) -> str:
    if one.percent is None or one.row.value * one.base.value < 0:
        amount = f"{abs(one.difference):.2g} {numbers.scaled_unit(one.unit, 0)}".strip()
    else:
        amount = f"{abs(one.percent):.{1 if abs(one.percent) < 10 else 0}f} %"
    return "the same" if amount in ("0.0 %", "0") else f"{amount} {'higher' if one.difference > 0 else 'lower'}"
