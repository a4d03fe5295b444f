"""Align: sub-pixel registration of hand-held frames onto the first.

A brick wall matches itself at every whole brick, so each strong correlation peak is refined and judged by what it
leaves unexplained. Foil, tape and sensors then decide; where nothing does, the smallest movement wins.
"""

from dataclasses import dataclass
from typing import NamedTuple

import cv2
import numpy as np

from irpipe.physics.arrays import Array

COARSE_WIDTH, FINE_WIDTH = 160, 400  # pixels; frames are halved until they fit
LARGEST_SHIFT = 0.35  # of the frame
LEAST_CORRELATION = 0.7
_CANDIDATES = 5
_CLEARLY_BETTER = 0.6  # ratio of unexplained variances
_TURNS = (0, 5, -5, 10, -10)  # degrees, tried in turn as starting points
_MARGIN = 3  # pixels of each level; blurring spoils them


class Fit(NamedTuple):
    """`warp` takes a pixel of the first frame to the same spot in the other."""

    warp: Array
    correlation: float


class _Level(NamedTuple):
    """A smaller copy without its tilt, so that a drifting offset or stratified air cannot pull the match."""

    image: Array
    valid: Array
    to_frame: Array

    @property
    def masked(self) -> Array:
        return np.where(self.valid, self.image, np.float32(np.nan))


@dataclass(frozen=True, eq=False)
class Aligner:
    coarse: _Level
    fine: _Level

    @classmethod
    def onto(cls, image: Array) -> "Aligner":
        return cls(*_levels(image))

    def register(self, image: Array) -> Array | None:
        """The 3 × 3 warp from the first frame to this one, or None if it cannot be told."""
        coarse, fine = _levels(image)
        best = None
        for turn in _TURNS:
            best = self._search(coarse, turn, best)
            if best and best.correlation > 0.9:
                break
        if best is None:
            return None
        # A turn blurs the peaks, so the right one may have been missed until the turn was known.
        if abs((found := np.degrees(np.arctan2(best.warp[0, 1], best.warp[0, 0]))) - turn) > 1.5:
            best = self._search(coarse, found, None) or best
        to_fine = np.linalg.inv(fine.to_frame) @ coarse.to_frame
        rigid = _refine(self.fine, fine, to_fine @ best.warp @ np.linalg.inv(to_fine), cv2.MOTION_EUCLIDEAN)
        if rigid is None:
            return None
        # The five further freedoms of a change of viewpoint would only fit noise unless they explain much more.
        free = _refine(self.fine, fine, rigid.warp, cv2.MOTION_HOMOGRAPHY)
        fit = free if free and 1 - free.correlation < 0.8 * (1 - rigid.correlation) else rigid
        if max(fit.correlation, best.correlation) < LEAST_CORRELATION:
            return None
        return fine.to_frame @ fit.warp @ np.linalg.inv(fine.to_frame)

    def _search(self, level: _Level, turn: float, best: Fit | None) -> Fit | None:
        for start in _starts(self.coarse, level, turn):
            if fit := _refine(self.coarse, level, start, cv2.MOTION_EUCLIDEAN):
                best = self._better(best, fit, level) if best else fit
        return best

    def _better(self, one: Fit, other: Fit, level: _Level) -> Fit:
        """Judged where both overlap the first frame: a slip must not win by pushing the foil out of view."""
        nearer, farther = sorted((one, other), key=lambda fit: movement(fit.warp, level.image.shape))
        target = self.coarse.masked
        moved = [resample(level.masked, fit.warp) for fit in (nearer, farther)]
        common = np.isfinite(moved[0] + moved[1] + target)
        if common.mean() < 0.1:
            return nearer
        with np.errstate(all="ignore"):
            near, far = (1 - np.corrcoef(image[common], target[common])[0, 1] for image in moved)
        return farther if far < _CLEARLY_BETTER * near else nearer


def resample(image: Array, warp: Array, border: float = np.nan) -> Array:
    """The image as the first frame would have seen it. Bilinear weights keep the integral of a joint's dip."""
    flags = cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP
    return cv2.warpPerspective(image, warp, image.shape[::-1], flags=flags, borderValue=(border,) * 4)


def movement(warp: Array, shape: tuple[int, ...]) -> float:
    """How far the warp moves the frame's middle, in pixels."""
    middle = np.array([shape[1] / 2, shape[0] / 2, 1])
    moved = warp @ middle
    return float(np.hypot(*(moved[:2] / moved[2] - middle[:2])))


def _levels(image: Array) -> tuple[_Level, _Level]:
    valid = np.isfinite(image)
    if not valid.all():
        image = np.where(valid, image, np.float32(np.median(image[valid][::97]) if valid.any() else 0))
    return _level(image, valid, COARSE_WIDTH), _level(image, valid, FINE_WIDTH)


def _level(image: Array, valid: Array, widest: int) -> _Level:
    factor = 2 ** max(0, int(np.ceil(np.log2(max(image.shape) / widest))))
    width, height = max(image.shape[1] // factor, 2), max(image.shape[0] // factor, 2)
    crop = np.s_[: height * factor, : width * factor]
    small = cv2.GaussianBlur(cv2.resize(image[crop], (width, height), interpolation=cv2.INTER_AREA), (0, 0), 0.8)
    small -= np.median(small[::3, ::3])
    # A lamp or a person must not outweigh the wall.
    limit = 4 * small.std() or 1
    small = np.clip(small / limit, -1, 1)
    for axis in (0, 1):
        ramp = np.expand_dims(np.linspace(-1, 1, small.shape[axis], dtype=np.float32), 1 - axis)
        small -= ramp * np.mean(small * ramp) / np.mean(ramp**2)
    mask = cv2.resize(valid[crop].astype(np.uint8), (width, height), interpolation=cv2.INTER_NEAREST)
    mask = cv2.erode(mask, np.ones((2 * _MARGIN + 1,) * 2, np.uint8), borderValue=(0,))
    return _Level(small, mask, np.array([[factor, 0, (factor - 1) / 2], [0, factor, (factor - 1) / 2], [0, 0, 1]]))


def _starts(reference: _Level, level: _Level, turn: float) -> list[Array]:
    """Warps at the strongest peaks of the correlation, normalised over the overlap, the smallest movement first."""
    height, width = level.image.shape
    rotation = np.vstack([cv2.getRotationMatrix2D((width / 2, height / 2), turn, 1), [0, 0, 1]])
    blur = (max(width, height) // 6 | 1,) * 2
    fixed, moving = ((copy.image - cv2.blur(copy.image, blur)) * copy.valid for copy in (reference, level))
    moving = resample(moving, rotation, border=0) if turn else moving
    up, left = int(LARGEST_SHIFT * height), int(LARGEST_SHIFT * width)

    def correlate(image: Array, template: Array) -> Array:
        return cv2.matchTemplate(np.pad(image, ((up, up), (left, left))), template, cv2.TM_CCORR)

    seen_fixed, seen_moving = reference.valid.astype(np.float32), level.valid.astype(np.float32)
    energy = correlate(moving**2, seen_fixed) * correlate(seen_moving, fixed**2)
    score = correlate(moving, fixed) / np.sqrt(np.maximum(energy, 1e-3 * energy.max() + 1e-12))
    peaks = np.argwhere((score == cv2.dilate(score, np.ones((5, 5), np.uint8))) & (score > 0.7 * score.max()))
    strongest = np.argsort(-score[tuple(peaks.T)], kind="stable")[: _CANDIDATES - 2]
    nearest = np.argsort(np.hypot(*(peaks - [up, left]).T), kind="stable")
    chosen = [peaks[index] for rank, index in enumerate(nearest) if rank < 2 or index in strongest]
    return [rotation @ np.array([[1, 0, x - left], [0, 1, y - up], [0, 0, 1]]) for y, x in chosen]


def _refine(reference: _Level, level: _Level, start: Array, motion: int) -> Fit | None:
    rows = 3 if motion == cv2.MOTION_HOMOGRAPHY else 2
    criteria = (cv2.TERM_CRITERIA_COUNT | cv2.TERM_CRITERIA_EPS, 20, 1e-4)
    template = np.ascontiguousarray(reference.image[_MARGIN:-_MARGIN, _MARGIN:-_MARGIN])
    inset = np.array([[1, 0, _MARGIN], [0, 1, _MARGIN], [0, 0, 1]])
    guess = start @ inset
    try:
        correlation, warp = cv2.findTransformECC(
            template, level.image, (guess / guess[2, 2])[:rows].astype(np.float32), motion, criteria, level.valid, 1
        )
    except cv2.error:  # its way of saying that it did not converge
        return None
    full = np.vstack([warp, [0, 0, 1]])[:3] @ np.linalg.inv(inset)
    return Fit(full, float(correlation)) if correlation > 0 else None
