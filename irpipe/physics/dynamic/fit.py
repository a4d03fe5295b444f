"""Least squares for the dynamic model, over a scan of its time constants."""

from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np

from irpipe.physics.arrays import Array
from irpipe.physics.dynamic.terms import Series, Terms

_PER_DOUBLING = 3  # time constants tried
_RATIOS = (5, 6, 8, 10)  # in steps of the scan: about 3, 4, 6 and 10
_SHORTEST = 900.0  # s, for the longest time constant
_LEAST_FREEDOM = 8
_MOST_CORRELATION = 0.9
_LONGEST = 10 * 86400.0  # s; no wall is slower
_MODEL_ERROR = 0.003  # of L: what three time constants on a grid leave, even without noise


@dataclass(frozen=True, eq=False)
class DynamicFit:
    """`conductance` is L in W/(m² K) and `uncertainty` its standard error. The arrays are block means.

    `at_limit` says that the longest time constant ran into the end of the scan, so the record is too short.
    """

    conductance: float
    uncertainty: float
    freedom: int
    time_constants: tuple[float, ...]
    at_limit: bool
    seconds: Array
    measured: Array
    fitted: Array

    def half_width(self, probability: float) -> float:
        """Of Student's confidence interval on L."""
        from scipy.special import stdtrit

        return float(self.uncertainty * stdtrit(self.freedom, (1 + probability) / 2))


class _Trial(NamedTuple):
    time_constants: tuple[float, ...]
    conductance: float
    variance: float
    freedom: int
    score: float
    residuals: Array


def fit_dynamic(flux: Series, inside: Series, outside: Series) -> DynamicFit | None:
    """Fit q = L (Ti − Te) + K1 dTi/dt + K2 dTe/dt + Σ_n [P_n m_n(Ti) + Q_n m_n(Te) + A_n exp(−t/τ_n)].

    m_n is a temperature's rate of change, remembered with the time constant τ_n. There are one to three of those, in a
    fixed ratio (ISO 9869-1, Annex B). The A_n replace the annex's rows of history, at the start and after gaps.
    Times are in s. Valid for a wall with constant properties; None where there are too few readings to fit.

    >>> seconds = np.arange(0, 4 * 86400, 600.0)
    >>> phase, lag = 2 * np.pi * seconds / 86400, 2 * np.pi * 5 / 24
    >>> outside, felt = 5 * np.sin(phase), 5 * (np.sin(phase) - lag * np.cos(phase)) / (1 + lag**2)
    >>> fit = fit_dynamic(Series(seconds, 2 * (20 - felt)), Series(seconds, 0 * seconds + 20), Series(seconds, outside))
    >>> round(fit.conductance, 2)
    2.0
    """
    terms = Terms.of(flux, inside, outside)
    if terms is None:
        return None
    logged = len(terms.seconds) * float(np.median(np.diff(terms.seconds)))
    longest = min(logged / 2, _LONGEST)
    count = int(_PER_DOUBLING * np.log2(max(longest / _SHORTEST, 1))) + 1
    instant, memory, fading = terms.instant(), cache(terms.memory), cache(terms.fading)
    trials = []
    for first in range(count):
        for steps in [(0,), *((0, ratio, 2 * ratio)[:modes] for ratio in _RATIOS for modes in (2, 3))]:
            constants = tuple(longest * 2 ** (-(first + step) / _PER_DOUBLING) for step in steps)
            if constants[-1] >= terms.step:
                driven = np.column_stack([instant, *map(memory, constants)])
                trials.append(_solve(terms, driven, np.column_stack([*map(fading, constants)]), constants))
    usable = [trial for trial in trials if trial]
    return _weighed(usable, terms, longest) if usable else None


def _solve(terms: Terms, driven: Array, fading: Array, constants: tuple[float, ...]) -> _Trial | None:
    """Ordinary least squares, then again with the residuals' correlation from block to block taken out."""
    table = np.column_stack([driven, terms.flux])
    rows = len(table)
    unknowns = driven.shape[1] + sum(min(len(constants), part.stop - part.start) for part in terms.segments)
    freedom = rows - unknowns - 1
    if freedom < _LEAST_FREEDOM:
        return None
    residuals = _regress(_without_history(table, fading, terms.segments, 0))[2]
    correlation = float(np.clip(residuals[1:] @ residuals[:-1] / (residuals @ residuals or 1), 0, 1))
    # A fit soaks up slow errors, so its residuals look less correlated than the errors are.
    correlation = min(correlation + (1 + correlation) * unknowns / rows, _MOST_CORRELATION)
    conductance, leverage, whitened = _regress(_without_history(table, fading, terms.segments, correlation))
    squares = max(float(whitened @ whitened), 1e-12 * float(terms.flux @ terms.flux), 1e-30)
    score = rows * np.log(squares) + unknowns * np.log(rows)
    return _Trial(constants, conductance, squares / freedom * leverage, freedom, float(score), residuals)


def _without_history(table: Array, fading: Array, segments: list[slice], correlation: float) -> Array:
    """What the fading terms cannot explain, segment by segment, so that gaps add no columns."""
    parts = []
    for segment in segments:
        both = np.column_stack([fading[segment], table[segment]])
        both = np.vstack([both[:1] * np.sqrt(1 - correlation**2), both[1:] - correlation * both[:-1]])
        parts.append(_unexplained(both[:, fading.shape[1] :], both[:, : fading.shape[1]]))
    return np.vstack(parts)


def _regress(table: Array) -> tuple[float, float, Array]:
    """For the last column on the others: the first coefficient, Y11 of the inverse normal matrix, and the residuals."""
    difference, flux = _unexplained(table[:, [0, -1]], table[:, 1:-1]).T
    leverage = 1 / max(float(difference @ difference), 1e-30)
    conductance = float(difference @ flux) * leverage
    return conductance, leverage, flux - conductance * difference


def _unexplained(targets: Array, columns: Array) -> Array:
    scaled = columns / np.maximum(np.linalg.norm(columns, axis=0), 1e-12)
    return np.asarray(targets - scaled @ np.linalg.lstsq(scaled, targets, rcond=1e-8)[0])


def _weighed(trials: list[_Trial], terms: Terms, longest: float) -> DynamicFit:
    """Each trial counts by its Bayesian information criterion, so the doubt about τ is in the uncertainty."""
    scores, values = np.array([(trial.score, trial.conductance) for trial in trials]).T
    best = trials[int(np.argmin(scores))]
    weights = np.exp((best.score - scores) / 2)
    conductance = float(np.average(values, weights=weights))
    variance = np.average([trial.variance for trial in trials] + (values - conductance) ** 2, weights=weights)
    at_limit = np.average([trial.time_constants[0] > 0.75 * longest for trial in trials], weights=weights) > 0.5
    uncertainty = float(np.hypot(np.sqrt(variance), _MODEL_ERROR * conductance))
    blocks = terms.seconds, terms.flux, terms.flux - best.residuals
    return DynamicFit(conductance, uncertainty, best.freedom, best.time_constants, bool(at_limit), *blocks)
