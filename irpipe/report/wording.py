"""The words for quantities, rows and differences, shared by the terminal, the figures and the report."""

from irpipe.results import Result
from irpipe.results.comparison import Difference
from irpipe.results.comparison.difference import WIDE_PERCENT
from irpipe.results.glossary import QUANTITIES

BASES = {
    "spot": "one spot",
    "area": "an area with its joints",
    "joint": "a joint",
    "material": "one material",
    "equivalent": "a whole element taken as one material",
}
VERDICTS = {
    "agree": "agree",
    "inconclusive": "inconclusive",
    "differ": "differ",
    "unlike": "unlike",
    "unknown": "no verdict",
}


def symbol(quantity: str) -> str:
    return QUANTITIES[quantity].symbol if quantity in QUANTITIES else quantity


def meaning(quantity: str) -> str:
    return QUANTITIES[quantity].meaning if quantity in QUANTITIES else ""


def heading(quantity: str) -> str:
    return ", ".join(filter(None, (symbol(quantity), meaning(quantity))))


def distinction(row: Result, other: Result) -> str:
    """What tells `row` from `other`."""
    words = [row.specimen] if row.specimen != other.specimen else []
    if row.method != other.method or not words:
        words.append(row.method)
    if row.quantity != other.quantity:
        words.append(symbol(row.quantity))
    if row.part and row.part != other.part:
        words.append(row.part)
    return ", ".join(words)


def common_ground(difference: Difference) -> str:
    """What both sides of a difference have in common, and `distinction` leaves out."""
    row, base = difference.row, difference.base
    words = [row.specimen if row.specimen == base.specimen else row.method if row.method == base.method else None]
    words.append(row.part if row.part == base.part else None)
    return ", ".join(filter(None, words))


def remarks(difference: Difference) -> list[str]:
    """What a reader must know before trusting the verdict."""
    row, base = difference.row, difference.base
    found = []
    if difference.verdict == "unlike":
        first, second = (f"{symbol(one.quantity)} of {BASES[one.basis]}" for one in (row, base))
        found.append(f"Unlike: {first} against {second}. They need not be equal, so there is no verdict.")
    if difference.verdict == "unknown":
        found.append("No verdict: at least one of the two values has no uncertainty.")
    if difference.verdict in ("agree", "inconclusive") and (difference.margin_percent or 0) > WIDE_PERCENT:
        found.append(f"A weak test: the margin is over {WIDE_PERCENT} %, so a large error would also pass.")
    if difference.shared:
        found.append(_dependence(difference.shared))
    if difference.windows_overlap is False and difference.between != "runs":
        found.append("The two time windows do not overlap, so conditions may have changed between them.")
    return found


def _dependence(shared: dict[str, str | None]) -> str:
    names = [f"{name} ({role.replace('_', ' ')})" if role else name for name, role in shared.items()]
    listed = ", ".join(names if len(names) <= 8 else [*names[:6], f"and {len(names) - 6} more"])
    roles = [role or "" for role in shared.values()]
    if any(role.startswith("heat_flux") for role in roles):
        effect = "Both rest on the same flux plate, so this is no check of the heat flux."
    elif any(role.startswith("surface") for role in roles):
        effect = "Both rest on the same contact reading, so this is no check of it."
    else:
        effect = "An error in a shared sensor may not show in the difference."
    return f"Not independent: both use {listed}. {effect}"
