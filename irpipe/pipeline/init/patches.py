"""Foil, boards and the like: small patches with sharp edges that read unlike the wall around them."""

from typing import NamedTuple

import cv2
import numpy as np
from scipy import ndimage

from irpipe.physics.arrays import Array

Box = tuple[int, int, int, int]

_LEAST_HEIGHT = 0.2  # K
_COARSE = 32  # cells across the background
_FEWEST_PIXELS, _LARGEST_SHARE = 12, 0.08
_LEAST_FILL, _LONGEST = 0.65, 3.0  # of the smallest rectangle around it; its length over its width
_SHARP = 0.25  # of its height: what is left of it just outside


class Patch(NamedTuple):
    """It stands `height` K above the wall. `core` is clear of its blurred edge, and `extent` holds all of it."""

    height: float
    core: Box
    extent: Box


def find_patches(picture: Array) -> list[Patch]:
    """Those that stand above the plain wall, the highest first. Joints must lie below it.

    >>> wall = np.zeros((60, 80))
    >>> wall[10:20, 30:40] = 1.5
    >>> find_patches(wall)[0].core
    (33, 13, 37, 17)
    """
    if min(picture.shape) < 24:
        return []
    filled = np.nan_to_num(picture, nan=np.nanmedian(picture)).astype(np.float32)
    blur = max(max(picture.shape) / 300, 0.5)
    # The median takes dead pixels out, and the blur a crumpled foil's facets.
    smooth = cv2.GaussianBlur(cv2.medianBlur(filled, 3), (0, 0), blur)
    coarse = cv2.resize(smooth, (_COARSE, _COARSE), interpolation=cv2.INTER_AREA)
    excess = smooth - cv2.resize(ndimage.percentile_filter(coarse, 65, 17), picture.shape[::-1])
    noise = 1.5 * float(np.median(np.abs(filled - smooth)))
    labels, _ = ndimage.label(excess > max(_LEAST_HEIGHT, 2 * noise))
    sizes = np.bincount(labels.ravel())[1:]
    largest = [index for index in np.argsort(-sizes)[:30] if sizes[index] >= _FEWEST_PIXELS]
    found = [_patch(excess, labels == index + 1, round(2 * blur) + 2) for index in largest]
    return sorted(filter(None, found), reverse=True)


def _patch(excess: Array, blob: Array, reach: int) -> Patch | None:
    """`reach` is how many pixels an edge is blurred over."""
    labels, _ = ndimage.label(blob & (excess > np.percentile(excess[blob], 90) / 2))
    shape = ndimage.binary_fill_holes(labels == np.argmax(np.bincount(labels.ravel())[1:]) + 1)
    rows, columns = np.nonzero(shape)
    if not _FEWEST_PIXELS <= len(rows) <= _LARGEST_SHARE * excess.size:
        return None
    _, sides, _ = cv2.minAreaRect(np.column_stack([columns, rows]).astype(np.float32))
    short, long = sorted(side + 1 for side in sides)
    away = ndimage.distance_transform_edt(~shape)
    height, ring = float(np.median(excess[shape])), excess[(away > reach - 1) & (away <= reach + 1)]
    is_compact = len(rows) >= _LEAST_FILL * short * long and long <= _LONGEST * short
    # A ring that sinks as far as the patch rises is the joint around a warm brick.
    is_sharp = np.percentile(ring, 60) < _SHARP * height and np.percentile(ring, 75) > -_SHARP * height
    edges = sum(bool(edge.any()) for edge in (shape[0], shape[-1], shape[:, 0], shape[:, -1]))
    if not (is_compact and is_sharp) or edges:
        return None
    extent = (columns.min() - reach, rows.min() - reach, columns.max() + 1 + reach, rows.max() + 1 + reach)
    return Patch(height, _core(shape), (int(extent[0]), int(extent[1]), int(extent[2]), int(extent[3])))


def _core(shape: Array) -> Box:
    """The middle half of the largest square that fits in."""
    depth = ndimage.distance_transform_cdt(shape, "chessboard")
    rows, columns = np.nonzero(depth == depth.max())
    x, y = columns.mean(), rows.mean()
    if not shape[round(y), round(x)]:
        x, y = columns[0], rows[0]
    half = max(0.52 * float(depth.max()), 1.0)
    return round(x + 0.5 - half), round(y + 0.5 - half), round(x + 0.5 + half), round(y + 0.5 + half)
