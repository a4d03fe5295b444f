"""Which value to use for each specimen, and why."""

from collections import defaultdict
from dataclasses import replace

from irpipe.results import Result, numbers
from irpipe.results.comparison.origins import Origins
from irpipe.results.conclusions.choice import Choice, Chosen, is_asked, is_impossible, relative_width
from irpipe.results.findings import Conclusion
from irpipe.results.wording import capitalised, listed, method_source, source, subject, symbol

# More specimens or parts than these are given as a range.
MOST_SPECIMENS = 6
_MOST_PARTS = 4
# Half the interval, over the value, beyond which a value is no more than a hint.
_VAGUE = 0.5
_YIELDS: dict[str | None, str] = {"ir": "U", "ir_psi": "Ψ"}
_FINEST_GRID = 0.01  # %


def to_use(chosen: Chosen, origins: Origins, rows: list[Result]) -> list[Conclusion]:
    if len(chosen) > MOST_SPECIMENS:
        return _ranges(chosen)
    found = []
    for specimen, choices in chosen.items():
        quantities: dict[str, list[Choice]] = defaultdict(list)
        for choice in choices:
            quantities[choice.row.quantity].append(choice)
        said = [
            _several(own) if len(own) > 1 else _one(own[0], is_first=not index)
            for index, own in enumerate(quantities.values())
        ]
        if warned := [symbol(name) for name, own in quantities.items() if any(choice.warnings for choice in own)]:
            said.append(f"Take {listed(warned)} with care: see the warnings.")
        answered = {row.method for row in rows if row.specimen == specimen}
        entries = origins.methods(specimen).items()
        if silent := [_lacking(name, entry.get("method")) for name, entry in entries if name not in answered]:
            said.insert(len(said) if any(is_asked(choice.row) for choice in choices) else 0, _withheld(silent))
        if said:
            text = " ".join([f"{specimen}: {said[0]}", *map(capitalised, said[1:])])
            is_doubtful = bool(silent or warned) or any(_weakness(choice.row) for choice in choices)
            found.append(Conclusion("value", text, specimen, is_doubtful))
    return found


def _lacking(name: str, kind: str | None) -> str:
    """Both infrared methods go by one name, so the quantity tells them apart."""
    return f"no {_YIELDS.get(kind, 'value')} from {method_source(name, kind)}"


def _withheld(lacking: list[str]) -> str:
    return f"there is {listed(list(dict.fromkeys(lacking)))}; the findings say why."


def _one(choice: Choice, is_first: bool) -> str:
    row = choice.row
    stated = f"{subject(row)} = {_figure(row, is_first)}, from {source(row)}"
    if weakness := _weakness(row):
        return f"{stated}, {weakness}."
    because = f", because {choice.reason}" if choice.reason else ""
    if row.quantity == "U_av":
        return f"for the heat loss of the wall with its joints, use {stated}{because}."
    return f"use {stated}{because}." if is_asked(row) and (is_first or because) else f"{stated}."


def _several(choices: list[Choice]) -> str:
    rows = [choice.row for choice in choices]
    methods = listed(list(dict.fromkeys(map(source, rows))))
    if len(rows) > _MOST_PARTS:
        return f"{_range(rows, [_part(row) for row in rows])}, from {methods}."
    parts = [f"{_figure(row, False)} {'for ' * (_part(row) == row.part)}{_part(row)}" for row in rows]
    weak = [f" {subject(row)} {weakness}." for row in rows if (weakness := _weakness(row))]
    return f"{symbol(rows[0].quantity)} is {listed(parts)}, from {methods}.{''.join(weak)}"


def _part(row: Result) -> str:
    """A numbered set point says more by its note."""
    if row.part and row.part.isdigit():
        return row.note.partition(";")[0] if row.note and row.note.startswith("at ") else f"in part {row.part}"
    return row.part or "overall"


def _figure(row: Result, explains_interval: bool) -> str:
    # A calculation's interval is no more than that, and its ends would take more digits than a sentence can bear.
    if [one.input for one in row.budget] == ["grid"] and row.unit != "°C" and relative_width(row) < _VAGUE:
        error = max(_FINEST_GRID, 100 * relative_width(row))
        return f"{numbers.with_unit(replace(row, uncertainty=None))} (grid error within {float(f'{error:.1g}'):g} %)"
    interval = numbers.rounded(row).interval
    return (
        f"{numbers.with_unit(row)} ({'95 % interval ' * explains_interval + interval if interval else 'no interval'})"
    )


def _weakness(row: Result) -> str:
    if is_impossible(row):
        return "is physically impossible and must not be used"
    if row.low is None or row.high is None or row.unit == "°C":
        return ""
    if row.quantity in ("psi", "chi") and row.low <= 0 <= row.high:
        return "cannot be told from zero"
    return "is too uncertain to rely on" if relative_width(row) > _VAGUE and row.value else ""


def _range(rows: list[Result], names: list[str]) -> str:
    low, high = (pick(range(len(rows)), key=lambda index: rows[index].value) for pick in (min, max))
    ends = [f"{numbers.with_unit(rows[index])} ({names[index]})" for index in (low, high)]
    return f"the {len(rows)} values of {symbol(rows[0].quantity)} range from {ends[0]} to {ends[1]}"


def _ranges(chosen: Chosen) -> list[Conclusion]:
    quantities: dict[tuple[str, str], list[Choice]] = defaultdict(list)
    for choices in chosen.values():
        for choice in choices:
            quantities[choice.row.quantity, choice.row.unit].append(choice)
    found = []
    for choices in quantities.values():
        rows = [choice.row for choice in choices]
        names = [", ".join(filter(None, (row.specimen, row.part))) for row in rows]
        text = _range(rows, names) if len(rows) > 1 else f"{names[0]}: {_one(choices[0], True)[:-1]}"
        doubtful = sum(bool(choice.warnings or _weakness(choice.row)) for choice in choices)
        care = f" Doubts touch {doubtful} of them." if doubtful and len(rows) > 1 else ""
        found.append(
            Conclusion("value", f"{capitalised(text) if len(rows) > 1 else text}.{care}", None, bool(doubtful))
        )
    return found
