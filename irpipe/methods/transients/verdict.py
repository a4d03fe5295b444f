"""Intact, aged, punctured or undecided: the state of a vacuum panel, from the interval on its core's λ."""

from collections.abc import Mapping
from math import inf
from typing import Literal, NamedTuple

import numpy as np

from irpipe.methods.transients.options import PanelLimits
from irpipe.results import Result, interval_of
from irpipe.results.charts import Chart, Curve, Layer, Level, Panel
from irpipe.results.findings import Finding

_ADVICE = {
    "intact": "",
    "aged": " It has lost part of its vacuum: design with this λ.",
    "punctured": " It has lost its vacuum: replace it.",
}
# Every state is drawn, even if no panel has it, so that punctured is always red and intact green.
_IN_COLOUR_ORDER = ("aged", "punctured", "intact", "undecided")


class Verdict(NamedTuple):
    state: str
    reason: str
    conductivity: Result | None = None

    def finding(self, subject: str | None, method: str) -> Finding:
        severity: Literal["info", "warning"] = "info" if self.state == "intact" else "warning"
        message = f"By `{method}`, {subject or 'the panel'} is {self.state}: {self.reason}"
        value = self.conductivity.value if self.conductivity else None
        return Finding(f"panel_{self.state}", severity, message, subject, value)


def judge(conductivity: Result | None, limits: PanelLimits, trusted: bool = True) -> Verdict:
    """A state is named when the 95 % interval reaches its range of λ, and that of no other."""
    if conductivity is None:
        return Verdict("undecided", "its record gives no λ. See the other findings.")
    if not trusted:
        return Verdict("undecided", "the model does not describe its record. See the other findings.", conductivity)
    low, high = interval_of(conductivity)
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
    if not any(verdict.conductivity for verdict in verdicts.values()):
        return []
    layers: list[Layer] = []
    for state in _IN_COLOUR_ORDER:
        judged = {
            number: verdict.conductivity
            for number, verdict in enumerate(verdicts.values(), 1)
            if verdict.state == state and verdict.conductivity
        }
        values = [row.value for row in judged.values()]
        low, high = np.reshape([interval_of(row) for row in judged.values()], (-1, 2)).T
        layers.append(Curve(state, list(judged), values, "points", (low, high), group=state))
    layers += [
        Level("intact below", limits.intact_below, group="intact"),
        Level("aged from", limits.aged[0], group="aged"),
        Level("aged to", limits.aged[1], group="aged"),
        Level("punctured above", limits.punctured_above, group="punctured"),
    ]
    panel = Panel("Panel", "λ of the core (W/(m K))", layers, x_names=tuple(verdicts))
    caption = "Bars are the 95 % intervals."
    if blank := [name for name, verdict in verdicts.items() if not verdict.conductivity]:
        caption += f" Undecided for lack of a λ: {', '.join(blank)}."
    return [Chart("verdicts", "Verdicts on the panels", [panel], caption)]
