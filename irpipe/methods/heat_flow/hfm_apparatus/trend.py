"""A straight line through λ against the mean temperature."""

from collections.abc import Sequence

import numpy as np

from irpipe.physics.arrays import Array
from irpipe.results.uncertainty import Errors

_LEAST_RANGE = 2.0  # K


def spans_a_range(temperatures: Array) -> bool:
    return bool(np.ptp(temperatures) >= _LEAST_RANGE)


def fitted_line(
    temperatures: Array, values: Sequence[Array], nominal: Array, at: float, errors: Errors
) -> tuple[Array, Array]:
    """λ at the temperature `at`, and the slope, for each draw of the values. Their scatter about the line is added."""
    from scipy.special import stdtrit

    centred, count = temperatures - temperatures.mean(), len(temperatures)
    draws = np.array(np.broadcast_arrays(*values))
    level, slope = draws.mean(axis=0), centred @ draws / (centred @ centred)
    if count > 2:
        residuals = nominal - np.polyval(np.polyfit(centred, nominal, 1), centred)
        scatter = np.sqrt(residuals @ residuals / (count - 2)) * stdtrit(count - 2, 0.975) / 1.96
        level = level + errors.shift("scatter of the set points (level)", scatter / np.sqrt(count))
        slope = slope + errors.shift("scatter of the set points (slope)", scatter / np.sqrt(centred @ centred))
    return level + slope * (at - temperatures.mean()), slope
