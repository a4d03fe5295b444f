"""The average against the dynamic fit. This is not in the standard, whose drift tests all pass on a slow drift."""

import numpy as np

from irpipe.methods.heat_flow.flux_plate.criteria import LIMIT, Criterion, percent
from irpipe.methods.heat_flow.flux_plate.record import Record, departure
from irpipe.physics.dynamic import DynamicFit

_NAME = "agreement with the dynamic fit"


def against_dynamic(record: Record, fit: DynamicFit | None) -> list[Criterion]:
    if fit is None or fit.conductance * record.value <= 0:
        return []
    off, interval = departure(record.value, fit.conductance), fit.half_width(0.95) / abs(fit.conductance)
    seen = f"the average lies {percent(off)} from the dynamic {record.quantity} of {fit.conductance:.4g} W/(m² K)"
    seen += f" ± {percent(interval)}"
    if off > LIMIT + interval / 2:
        cure = "Heat stored in the wall, or gaps in the log, bias the average. Use `hfm_dynamic`, or record for longer."
        return [Criterion(_NAME, False, f"{seen} (limit 5 %)", cure, off)]
    if off > LIMIT or interval > 2 * LIMIT:
        return [Criterion(_NAME, None, f"{seen}, which is too uncertain to judge by", value=off)]
    return [Criterion(_NAME, True, f"{seen} (limit 5 %)", value=off)]


def dynamic_doubt(value: float, fit: DynamicFit | None) -> float | None:
    """A relative standard uncertainty for `value` whose 95 % interval reaches a little past the fit's own."""
    if fit is None or fit.conductance * value <= 0:
        return None
    return (distance(value, fit.conductance) + fit.half_width(0.95) / abs(fit.conductance)) / 1.6


def distance(one: float, other: float) -> float:
    """On the logarithmic scale of the errors."""
    return abs(float(np.log(one / other))) if one * other > 0 else 1.0
