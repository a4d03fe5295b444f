"""Intact, aged, punctured or undecided: the state of a vacuum panel, from the interval on its core's λ."""

from collections.abc import Mapping
from math import inf
from typing import Literal, NamedTuple

from irpipe.charts import Chart, Curve, Layer, Level, Panel
from irpipe.findings import Finding
from irpipe.methods.transients.options import PanelLimits
from irpipe.results import Result

_ADVICE = {
    "intact": "",
    "aged": " It has lost part of its vacuum: design with this λ.",
    "punctured": " It has lost its vacuum: replace it.",
}


class Verdict(NamedTuple):
    state: str
    reason: str
    conductivity: Result | None = None

    def finding(self, subject: str | None) -> Finding:
        severity: Literal["info", "warning"] = "info" if self.state == "intact" else "warning"
        message = f"{subject or 'The panel'} is {self.state}: {self.reason}"
        value = self.conductivity.value if self.conductivity else None
        return Finding(f"panel_{self.state}", severity, message, subject, value)


def judge(conductivity: Result | None, limits: PanelLimits, trusted: bool = True) -> Verdict:
    """A state is named when the 95 % interval reaches its range of λ, and that of no other."""
    if conductivity is None:
        return Verdict("undecided", "its record gives no λ. See the other findings.")
    if not trusted:
        return Verdict("undecided", "the model does not describe its record. See the other findings.", conductivity)
    low, high = conductivity.low or conductivity.value, conductivity.high or conductivity.value
    ranges = {"intact": (0, limits.intact_below), "aged": limits.aged, "punctured": (limits.punctured_above, inf)}
    reached = [state for state, (start, end) in ranges.items() if low <= end and high >= start]
    seen = f"λ is {conductivity.value:.3g} W/(m K), and {low:.3g} to {high:.3g} at 95 %"
    if len(reached) == 1:
        return Verdict(reached[0], f"{seen}.{_ADVICE[reached[0]]}", conductivity)
    if reached:
        largest = f" The largest uncertainty is the {conductivity.budget[0].input}." if conductivity.budget else ""
        return Verdict("undecided", f"{seen}, which allows {' or '.join(reached)}.{largest}", conductivity)
    between = "intact and aged" if high < limits.aged[0] else "aged and punctured"
    return Verdict("undecided", f"{seen}, which lies between {between}. Test it again later.", conductivity)


def verdict_chart(verdicts: Mapping[str, Verdict], limits: PanelLimits) -> list[Chart]:
    """Panels are numbered in the order of their runs, which the caption gives."""
    layers: list[Layer] = []
    for state in (*_ADVICE, "undecided"):
        judged = [
            (number, verdict.conductivity)
            for number, verdict in enumerate(verdicts.values(), 1)
            if verdict.state == state and verdict.conductivity
        ]
        if judged:
            numbers, values = [number for number, _ in judged], [row.value for _, row in judged]
            errors = [((row.high or row.value) - (row.low or row.value)) / 2 for _, row in judged]
            layers.append(Curve(state, numbers, values, "points", errors, group=state))
    if not layers:
        return []
    layers += [
        Level("intact below", limits.intact_below, group="intact"),
        Level("aged from", limits.aged[0], group="aged"),
        Level("aged to", limits.aged[1], group="aged"),
        Level("punctured above", limits.punctured_above, group="punctured"),
    ]
    listed = "; ".join(
        f"{number}: {name}, {verdict.state}" for number, (name, verdict) in enumerate(verdicts.items(), 1)
    )
    panel = Panel("Panel", "λ of the core (W/(m K))", layers)
    return [Chart("verdicts", "Verdicts on the panels", [panel], f"Bars are as long as the 95 % intervals. {listed}.")]
