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
_CANDIDATES = 6
_CLEARLY_BETTER = 0.6  # ratio of unexplained variances
_TURNS = (0, 5, -5, 10, -10)  # degrees, tried in turn as starting points


class Fit(NamedTuple):
    """`warp` takes a pixel of the first frame to the same spot in the other."""

    warp: Array
    correlation: float

    @property
    def unexplained(self) -> float:
        return 1 - self.correlation**2


class _Level(NamedTuple):
    smooth: Array
    detail: Array
    valid: Array
    to_frame: Array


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
            fit = self._search(coarse, turn)
            best = self._better(best, fit, coarse)
            if best and best.correlation > 0.9:
                break
        if best is None:
            return None
        warp = (
            np.linalg.inv(fine.to_frame) @ coarse.to_frame @ best.warp @ np.linalg.inv(coarse.to_frame) @ fine.to_frame
        )
        rigid = _refine(self.fine, fine, warp, cv2.MOTION_EUCLIDEAN)
        if rigid is None:
            return None
        # The five further freedoms of a change of viewpoint would only fit noise unless they explain much more.
        free = _refine(self.fine, fine, rigid.warp, cv2.MOTION_HOMOGRAPHY)
        fit = free if free and free.unexplained < 0.9 * rigid.unexplained else rigid
        if max(fit.correlation, best.correlation) < LEAST_CORRELATION:
            return None
        return fine.to_frame @ fit.warp @ np.linalg.inv(fine.to_frame)

    def _search(self, level: _Level, turn: float) -> Fit | None:
        height, width = level.detail.shape
        rotation = np.vstack([cv2.getRotationMatrix2D((width / 2, height / 2), turn, 1), [0, 0, 1]])
        turned = resample(level.detail, rotation, border=0) if turn else level.detail
        best = None
        for x, y in _likely_shifts(self.coarse.detail, turned):
            start = rotation @ np.array([[1, 0, x], [0, 1, y], [0, 0, 1]])
            fit = _refine(self.coarse, level, start, cv2.MOTION_EUCLIDEAN)
            best = self._better(best, fit, level)
        return best

    def _better(self, nearer: Fit | None, farther: Fit | None, level: _Level) -> Fit | None:
        """Judged where both overlap the first frame: a slip must not win by pushing the foil out of view."""
        if nearer is None or farther is None:
            return nearer or farther
        moved = [resample(level.smooth, fit.warp) for fit in (nearer, farther)]
        rows, columns = np.nonzero(np.isfinite(moved[0] + moved[1] + self.coarse.smooth))
        if len(rows) < 0.1 * level.smooth.size:
            return nearer
        misfits = []
        for image in moved:
            design = np.column_stack([image[rows, columns], np.ones(len(rows)), rows, columns])
            target = self.coarse.smooth[rows, columns]
            misfits.append(
                np.var(target - design @ np.linalg.lstsq(design.T @ design, design.T @ target, rcond=None)[0])
            )
        return farther if misfits[1] < _CLEARLY_BETTER * misfits[0] else nearer


def resample(image: Array, warp: Array, border: float = np.nan) -> Array:
    """The image as the first frame would have seen it. Bilinear weights keep the integral of a joint's dip."""
    flags = cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP
    return cv2.warpPerspective(image, warp, image.shape[::-1], flags=flags, borderValue=(border,) * 4)


def movement(warp: Array, shape: tuple[int, int]) -> float:
    """How far the warp moves the frame's middle, in pixels."""
    middle = np.array([shape[1] / 2, shape[0] / 2, 1])
    moved = warp @ middle
    return float(np.hypot(*(moved[:2] / moved[2] - middle[:2])))


def _levels(image: Array) -> tuple[_Level, _Level]:
    valid = np.isfinite(image)
    filled = np.where(valid, image, np.float32(np.median(image[valid][::97]) if valid.any() else 0))
    levels = []
    for widest in (COARSE_WIDTH, FINE_WIDTH):
        factor = 2 ** max(0, int(np.ceil(np.log2(max(image.shape) / widest))))
        size = (max(image.shape[1] // factor, 1), max(image.shape[0] // factor, 1))
        crop = np.s_[: size[1] * factor, : size[0] * factor]
        small = cv2.resize(filled[crop], size, interpolation=cv2.INTER_AREA)
        # Without the broad background, a drifting offset or gradient cannot pull the match.
        blur = max(size) // 8 | 1
        smooth = cv2.GaussianBlur(small, (0, 0), 0.8)
        detail = smooth - cv2.blur(small, (blur, blur))
        detail /= detail.std() or 1
        # A lamp or a person must not outweigh the wall.
        np.clip(detail, -4, 4, out=detail)
        mask = cv2.resize(valid[crop].astype(np.uint8), size, interpolation=cv2.INTER_NEAREST)
        to_frame = np.array([[factor, 0, (factor - 1) / 2], [0, factor, (factor - 1) / 2], [0, 0, 1]])
        levels.append(_Level(np.where(mask, smooth - smooth.mean(), np.float32(np.nan)), detail, mask, to_frame))
    return levels[0], levels[1]


def _likely_shifts(reference: Array, image: Array) -> list[tuple[int, int]]:
    """The strongest peaks of the correlation, normalised over the overlap, nearest first."""
    up, left = (int(LARGEST_SHIFT * size) for size in reference.shape)

    def correlate(moving: Array, fixed: Array) -> Array:
        return cv2.matchTemplate(np.pad(moving, ((up, up), (left, left))), fixed, cv2.TM_CCORR)

    ones = np.ones_like(reference)
    energy = correlate(image**2, ones) * correlate(ones, reference**2)
    score = correlate(image, reference) / np.sqrt(np.maximum(energy, 1e-6))
    rows, columns = np.nonzero((score == cv2.dilate(score, np.ones((5, 5), np.uint8))) & (score > 0.8 * score.max()))
    shifts = [(int(x) - left, int(y) - up) for x, y in zip(columns, rows, strict=True)]
    shifts.sort(key=lambda shift: -score[shift[1] + up, shift[0] + left])
    nearest = sorted(shifts, key=lambda shift: np.hypot(*shift))[:1]
    return sorted({*shifts[: _CANDIDATES - 1], *nearest}, key=lambda shift: np.hypot(*shift))


def _refine(reference: _Level, level: _Level, start: Array, motion: int) -> Fit | None:
    rows = 3 if motion == cv2.MOTION_HOMOGRAPHY else 2
    criteria = (cv2.TERM_CRITERIA_COUNT | cv2.TERM_CRITERIA_EPS, 20, 1e-4)
    try:
        correlation, warp = cv2.findTransformECC(
            reference.detail, level.detail, start[:rows].astype(np.float32), motion, criteria, level.valid, 1
        )
    except cv2.error:  # its way of saying that it did not converge
        return None
    return Fit(np.vstack([warp, [0, 0, 1]])[:3].astype(float), float(correlation)) if correlation > 0 else None
