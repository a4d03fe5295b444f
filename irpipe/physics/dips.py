"""Where the joints lie on an evenly sampled profile. Positions and widths count samples."""

from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize_scalar

from irpipe.physics.arrays import Array

_MOST_DIPS = 12
_SHORTEST_RIPPLE = 2.5  # samples
_SINE_LIKE = 0.38  # width at half height over spacing: 0.5 for a ripple, far less for joints


class Dip(NamedTuple):
    """A joint's mark as a Gaussian; `significance` is its height in standard errors."""

    centre: float
    width: float
    height: float
    significance: float


def locate_dips(profile: Array) -> list[Dip]:
    """Gaussians added one by one to a straight line and a ripple, the strongest first.

    >>> x = np.arange(41.0)
    >>> round(locate_dips(np.exp(-((x - 22) ** 2) / 8) + 0.5 * np.cos(x))[0].centre)
    22
    """
    dips, misfit = _pursue(profile, sign=0)
    if (widest := max(dips, key=lambda dip: dip.width)).width > len(profile) / 12:
        # The wall between two joints passes for one wide dip of the other sign.
        others, other_misfit = _pursue(profile, sign=-np.sign(widest.height))
        return others if other_misfit < 0.5 * misfit else dips
    return dips


def _pursue(profile: Array, sign: float) -> tuple[list[Dip], float]:
    """A `sign` other than 0 admits dips of that sign only."""
    x = np.arange(len(profile), dtype=float)
    widths = np.geomspace(0.7, max(len(x) / 6, 0.8), 14)
    atoms = np.array(
        [(centre, width) for width in widths for centre in np.arange(0, x[-1] + 0.01, max(0.5, width / 4))]
    )
    shapes = _gaussians(x, atoms)
    trend = np.column_stack([np.ones_like(x), x / x[-1]])
    chosen: list[int] = []
    found: list[Dip] = []
    ripple, misfit = np.empty((len(x), 0)), np.inf
    while len(chosen) < _MOST_DIPS:
        trial = chosen.copy()
        # Each dip and the ripple are fitted in turn: a first guess is often a trough of the ripple, or too wide.
        for _ in range(4):
            before = trial.copy()
            for place in reversed(range(len(chosen) + 1)):
                others = trial[:place] + trial[place + 1 :]
                allowed = _apart(atoms, others) & (atoms[:, 1] <= (2 * atoms[trial[0], 1] if place else np.inf))
                fixed = np.hstack([trend, shapes[:, others], ripple])
                trial[place : place + 1] = [_best_atom(profile, fixed, shapes, allowed, sign)]
            if trial == before:
                break
            ripple = ripple_columns(x, best_frequency(x, profile, np.hstack([trend, shapes[:, trial]])))
        dips, trial_misfit = _dips(profile, atoms[trial], np.hstack([shapes[:, trial], trend, ripple]))
        faint = any(-0.3 < dip.height / (dips[0].height or 1) < 0.15 or dip.significance < 4 for dip in dips)
        if chosen and (faint or trial_misfit > 0.9 * misfit or not _apart(atoms, trial[:-1])[trial[-1]]):
            break
        chosen, found, misfit = trial, dips, trial_misfit
    return found, misfit


def _apart(atoms: Array, others: list[int]) -> Array:
    """Which atoms lie clear of the others, and so can be another joint rather than a shoulder of theirs."""
    allowed = np.ones(len(atoms), bool)
    for centre, width in atoms[others]:
        allowed &= np.abs(atoms[:, 0] - centre) > 2.5 * np.maximum(width, atoms[:, 1]) + np.minimum(width, atoms[:, 1])
    return allowed


def ripple_columns(x: Array, frequency: float) -> Array:
    return np.column_stack([np.cos(2 * np.pi * frequency * x), np.sin(2 * np.pi * frequency * x)])


def best_frequency(x: Array, values: Array, others: Array, segments: Array | None = None) -> float:
    """The ripple, in cycles per sample, that explains most of what `others` leave; with a phase for each segment."""
    length = np.ptp(x) + 1
    masks = [np.ones(len(x), bool)] if segments is None else [segments == label for label in np.unique(segments)]
    basis = np.linalg.qr(others)[0]
    rest = values - basis @ (basis.T @ values)

    def misfit(frequency: float) -> float:
        columns = np.hstack([ripple_columns(x, frequency) * mask[:, None] for mask in masks])
        columns -= basis @ (basis.T @ columns)
        return float(np.sum((rest - columns @ np.linalg.lstsq(columns, rest, rcond=1e-6)[0]) ** 2))

    step = 1 / (6 * length)
    grid = np.arange(min(2.75 / length, 0.3), 1 / _SHORTEST_RIPPLE, step)
    phases = np.exp(-2j * np.pi * np.outer(grid, x))
    power = sum(np.abs(phases @ (rest * mask)) ** 2 for mask in masks)
    start = min(grid[np.argsort(power)[-8:]], key=misfit)
    return float(
        minimize_scalar(misfit, bounds=(start - step, start + step), method="bounded", options={"xatol": step / 50}).x
    )


def find_joints(profile: Array) -> Array:
    """The samples at which a long flux profile peaks on joints rather than on the ripple of a brick's webs.

    >>> x = np.arange(120.0)
    >>> find_joints(np.exp(-((x % 40 - 20) ** 2) / 8) + 0.2 * np.cos(x)).round(-1)
    array([ 20,  60, 100])
    """
    from scipy.signal import find_peaks  # takes most of a second to import

    noise = 1.48 * np.median(np.abs(np.diff(profile, 3))) / np.sqrt(20) + 1e-9 * np.ptp(profile)
    peaks, shape = find_peaks(profile, prominence=6 * noise, width=0)
    floor = 0.0
    if len(peaks) > 3 and np.median(shape["widths"]) > _SINE_LIKE * np.median(np.diff(peaks)):
        # A mean over one period removes any ripple, whatever its shape or phase.
        period, floor = float(np.median(np.diff(peaks))), 0.25 * np.median(shape["prominences"])
        reach = int(period / 2 + 1)
        kernel = np.clip(period / 2 + 0.5 - np.abs(np.arange(-reach, reach + 1)), 0, 1)
        smooth = np.convolve(np.pad(profile, reach, mode="reflect"), kernel / kernel.sum(), "valid")
        peaks, shape = find_peaks(smooth, prominence=max(floor, 3 * noise), width=0)
    return peaks[shape["prominences"] > 0.4 * shape["prominences"].max(initial=0)]


def _gaussians(x: Array, atoms: Array) -> Array:
    return np.exp(-0.5 * ((x[:, None] - atoms[:, 0]) / atoms[:, 1]) ** 2)


def _best_atom(values: Array, others: Array, shapes: Array, allowed: Array, sign: float) -> int:
    basis = np.linalg.qr(others)[0]
    rest = values - basis @ (basis.T @ values)
    norms = np.sum(shapes**2, axis=0) - np.sum((basis.T @ shapes) ** 2, axis=0)
    matches = rest @ shapes
    return int(np.argmax(matches**2 / np.maximum(norms, 1e-3) * allowed * (matches * sign >= 0)))


def _dips(values: Array, atoms: Array, design: Array) -> tuple[list[Dip], float]:
    inverse = np.linalg.pinv(design)
    heights = inverse @ values
    noise = np.sqrt(np.sum((values - design @ heights) ** 2) / max(len(values) - design.shape[1], 1))
    errors = np.maximum(noise * np.linalg.norm(inverse, axis=1), 1e-300)
    dips = [Dip(c, w, float(heights[i]), float(abs(heights[i]) / errors[i])) for i, (c, w) in enumerate(atoms.tolist())]
    return dips, float(noise**2)
