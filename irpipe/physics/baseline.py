"""A joint's excess heat flow over the flux that the wall would have without it.

The baseline is fitted on the brick faces alone: a straight trend for stratified air, a ripple for the webs where one
shows, and the tails of neighbouring joints. The excess is then summed from the data, whatever the joint's shape.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from irpipe.physics.arrays import Array
from irpipe.physics.dips import Dip, best_frequency, locate_dips, ripple_columns

FEWEST_SAMPLES = 12
_REACH = 3.3  # Gaussian widths that hold 99.9 % of a dip
_FLANK = 1.8  # Gaussian widths beyond which a conducted tail is exponential
_END = 0.2  # of a profile: as far as a sensor's tape reaches from the middle of a brick
_CLEANER = 0.6  # scatter without an end, over that with it


@dataclass(frozen=True)
class JointFit:
    """`excess` is summed over the samples `within`, in W/m² times samples; `uncertainty` is that of the fit alone.

    `distinct` is false for a joint that cannot be told from ripple and noise, and `cramped` true where the profile
    ends before the joint's influence does. `scatter` is that of the faces about the baseline, in W/m².
    """

    centre: float
    width: float
    within: Array
    baseline: Array
    excess: float
    uncertainty: float
    distinct: bool
    cramped: bool
    scatter: float


class _Fit(NamedTuple):
    baseline: Array
    excess: float
    uncertainty: float
    within: Array
    scatter: float


def fit_joint_clear_of_ends(flux: Array) -> JointFit:
    """`fit_joint`, without an end of the profile that is unlike the rest: a patch of 0.05 K there can move Ψ by 30 %.

    >>> x = np.arange(43.0)
    >>> flux = 10 + 0.1 * np.cos(0.9 * x) + np.exp(-((x - 21) ** 2) / 8) - 0.3 * (x < 7)
    >>> round(fit_joint_clear_of_ends(flux).excess, 1)  # √(8π) = 5.01
    5.0
    """
    whole, cut = fit_joint(flux), int(np.ceil(_END * len(flux)))
    if len(flux) - cut < 2 * FEWEST_SAMPLES:
        return whole
    fits = {ends: fit_joint(flux[ends[0] : len(flux) - ends[1]]) for ends in ((cut, 0), (0, cut))}
    ends = min(fits, key=lambda ends: fits[ends].scatter)
    part = fits[ends]
    same_joint = abs(part.centre + ends[0] - whole.centre) < whole.width
    if part.cramped or not (part.distinct and same_joint and part.scatter < 1.2 * whole.scatter):
        return whole
    if part.scatter > _CLEANER * whole.scatter:  # the patch may have passed for another joint
        return replace(whole, uncertainty=float(np.hypot(whole.uncertainty, (part.excess - whole.excess) / 2)))
    return replace(
        part,
        centre=part.centre + ends[0],
        within=np.pad(part.within, ends),
        baseline=np.pad(part.baseline, ends, mode="median"),
        uncertainty=float(np.hypot(part.uncertainty, (part.excess - whole.excess) / 3)),
    )


def fit_joint(flux: Array) -> JointFit:
    """The joint nearest the middle of an evenly sampled flux profile of at least `FEWEST_SAMPLES`.

    >>> x = np.arange(43.0)
    >>> flux = 10 + 0.01 * x + 0.5 * np.cos(0.9 * x) + np.exp(-((x - 21) ** 2) / 8)
    >>> round(fit_joint(flux).excess, 1)  # √(8π) = 5.01
    5.0
    """
    x = np.arange(len(flux), dtype=float)
    dips = [dip for dip in locate_dips(flux) if dip.significance > 4.5]
    inner = [dip for dip in dips if 0.08 * x[-1] < dip.centre < 0.92 * x[-1]]
    joint = min(inner, key=lambda dip: abs(dip.centre - x[-1] / 2), default=Dip(x[-1] / 2, len(x) / 20, 0, 0))
    dips = [joint, *(dip for dip in dips if dip != joint)]
    faces = _faces(x, dips, _REACH)
    cramped = not _enough(faces, x, joint)
    if cramped:
        end = max(2, len(x) // 10)
        faces = next(
            (trial for reach in (2.8, 2.3, 1.8) if _enough(trial := _faces(x, dips, reach), x, joint)),
            (x < end) | (x > x[-1] - end),
        )
    columns = _baseline_columns(x, flux, faces, dips)
    own = np.argmin([np.abs(x - dip.centre) / dip.width for dip in dips], axis=0) == 0
    plain = _integrate(flux, columns, np.empty((len(x), 0)), faces, own & ~faces)
    best, rival = plain, plain
    flanks = _faces(x, dips, _FLANK)
    if joint.height and _enough(flanks, x, joint) and flanks.sum() >= columns.shape[1] + len(dips) + 3:
        tailed, shows = _with_tails(x, flux, columns, dips, flanks, own)
        best, rival = (tailed, plain) if shows or cramped else (plain, tailed)
    uncertainty = float(np.hypot(best.uncertainty, (best.excess - rival.excess) / 3))
    distinct = bool(joint.height) and abs(best.excess) > 2.5 * uncertainty
    if not distinct:
        # The search picks the largest bump there is, so its size is no evidence against zero.
        uncertainty = max(uncertainty, abs(best.excess) / 1.6)
    return JointFit(
        joint.centre, joint.width, best.within, best.baseline, best.excess, uncertainty, distinct, cramped, best.scatter
    )


def _faces(x: Array, dips: list[Dip], reach: float) -> Array:
    return np.all([np.abs(x - dip.centre) > reach * dip.width + 0.5 for dip in dips], axis=0)


def _enough(faces: Array, x: Array, joint: Dip) -> bool:
    return bool(min(faces[x < joint.centre].sum(), faces[x > joint.centre].sum()) >= 2 and faces.sum() >= 6)


def _misfit(design: Array, values: Array) -> float:
    residual = values - design @ np.linalg.lstsq(design, values, rcond=1e-8)[0]
    return float(residual @ residual + 1e-14 * (values @ values)) or 1e-300


def _baseline_columns(x: Array, flux: Array, faces: Array, dips: list[Dip]) -> Array:
    """The simplest baseline that the faces support, by the Bayesian information criterion."""
    trend = np.column_stack([np.ones_like(x), x / x[-1] - 0.5])
    tails = _tails(x, dips, 1.2).sum(axis=1, keepdims=True)  # so that a tail is not taken for a long ripple
    others = np.hstack([trend, tails])
    bricks = np.searchsorted(sorted(dip.centre for dip in dips), x)
    frequency = best_frequency(x[faces], flux[faces], others[faces])
    ripple = ripple_columns(x, frequency)
    candidates = [np.empty((len(x), 0)), ripple, np.hstack([ripple, ripple_columns(x, 2 * frequency)])]
    # Each brick has its own webs, so the ripple may start afresh beyond a joint.
    afresh = ripple_columns(x, best_frequency(x[faces], flux[faces], others[faces], bricks[faces]))
    seen = [brick for brick in np.unique(bricks) if np.sum(faces & (bricks == brick)) >= 6]
    candidates += [np.hstack([afresh * (bricks == brick)[:, None] for brick in seen])] if len(seen) > 1 else []
    count = int(faces.sum())

    def criterion(columns: Array) -> float:
        unknowns = columns.shape[1] + 2 * bool(columns.shape[1])  # the frequency was searched for: it counts double
        if unknowns and count < unknowns + 7:
            return np.inf
        return count * np.log(_misfit(np.hstack([others, columns])[faces], flux[faces])) + 1.5 * unknowns * np.log(
            count
        )

    return np.hstack([trend, min(candidates, key=criterion)])


def _tails(x: Array, dips: list[Dip], decay: float, power: int = 1) -> Array:
    """One column for each dip: exp(−(distance/length)^power), with a length of `decay` Gaussian widths."""
    return np.column_stack(
        [dip.height * np.exp(-(np.abs((x - dip.centre) / (decay * dip.width)) ** power)) for dip in dips]
    )


def _with_tails(x: Array, flux: Array, columns: Array, dips: list[Dip], flanks: Array, own: Array) -> tuple[_Fit, bool]:
    """Heat spreads sideways, so a joint's tails may never quite end. The fit with them, and whether they show."""

    def misfit(tails: Array) -> float:
        return _misfit(np.hstack([columns, tails])[flanks], flux[flanks])

    decay = min(np.geomspace(0.3, 2.2, 25), key=lambda decay: misfit(_tails(x, dips, decay)))
    tails = _tails(x, dips, decay)
    gaussian = min(misfit(_tails(x, dips, np.sqrt(2) * stretch, 2)) for stretch in np.linspace(0.7, 1.2, 11))
    shows = (gaussian / misfit(tails) - 1) * (flanks.sum() - columns.shape[1] - len(dips) - 1) > 6
    within = own & (np.abs(x - dips[0].centre) <= dips[0].width * max(_REACH, _FLANK + 4.5 * decay) + 0.5)
    return _integrate(flux, np.hstack([columns, tails[:, 1:]]), tails[:, :1], flanks, within), bool(shows)


def _integrate(flux: Array, columns: Array, own_tail: Array, fitted: Array, within: Array) -> _Fit:
    """The baseline is `columns`, fitted on the `fitted` samples together with the joint's own tail."""
    design = np.hstack([columns, own_tail])[fitted]
    inverse = np.linalg.pinv(design, rcond=1e-8)
    projection = columns @ inverse[: columns.shape[1]]
    weights = within.astype(float)
    weights[fitted] -= projection[within].sum(axis=0)
    residual = flux[fitted] - design @ (inverse @ flux[fitted])
    noise = np.sqrt(residual @ residual / max(len(residual) - design.shape[1], 1))
    # Blur and interpolation tie neighbouring samples together, so a sum averages less noise than their count suggests.
    tie = np.clip(residual[1:] @ residual[:-1] / (residual @ residual or 1), 0, 0.8)
    uncertainty = noise * np.linalg.norm(weights) * np.sqrt((1 + tie) / (1 - tie))
    return _Fit(projection @ flux[fitted], float(weights @ flux), float(uncertainty), within, float(noise))
