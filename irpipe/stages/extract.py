"""Extract: a frame reduced to region means and line profiles, by one sparse product."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy import sparse
from skimage.draw import polygon

from irpipe.errors import SettingError
from irpipe.physics.arrays import Array
from irpipe.settings.regions import Region
from irpipe.stages.geometry import WallPlane


@dataclass(frozen=True, eq=False)
class Line:
    """`rows` are the profile's places among the extracted values; `positions` are on the wall."""

    rows: slice
    positions: Array


@dataclass(frozen=True, eq=False)
class Extractor:
    """The values are each region's mean, in the order of `regions`, and then every line's profile."""

    regions: tuple[str, ...]
    lines: dict[str, Line]
    weights: sparse.csr_array

    @classmethod
    def of(cls, regions: Mapping[str, Region], plane: WallPlane) -> "Extractor":
        means, profiles, lines, row = [], [], {}, len(regions)
        for name, region in regions.items():
            _check_inside(name, region, plane)
            if region.line:
                positions, pixels = line_samples(region, plane)
                profile = _bilinear(pixels, plane.shape)
                lines[name] = Line(slice(row, row + len(positions)), positions)
                row += len(positions)
                profiles.append(profile)
                means.append(sparse.csr_array(np.full((1, len(positions)), 1 / len(positions))) @ profile)
            elif region.point:
                means.append(_bilinear(np.array([[region.point]]), plane.shape))
            else:
                means.append(_area_mean(name, region, plane))
        empty = sparse.csr_array((0, plane.shape[0] * plane.shape[1]))
        return cls(tuple(regions), lines, sparse.vstack([empty, *means, *profiles], format="csr").astype(np.float32))

    def __call__(self, image: Array) -> tuple[Array, Array]:
        """The values, and the share of each that lay on pixels with a temperature. Small values keep float32 exact."""
        values = self.weights @ image.ravel()
        if np.isfinite(values).all():
            return values, np.ones_like(values)
        valid = np.isfinite(image.ravel())
        coverage = self.weights @ valid.astype(np.float32)
        with np.errstate(invalid="ignore"):
            return self.weights @ np.where(valid, image.ravel(), np.float32(0)) / coverage, coverage


def line_samples(region: Region, plane: WallPlane) -> tuple[Array, Array]:
    """Even positions along the line on the wall, and the pixels (along, across, xy) that each one averages."""
    ends = np.array(region.line)
    start, end = plane.to_wall(ends)
    length = float(np.hypot(*(end - start)))
    along = (end - start) / length
    across = np.array([-along[1], along[0]])
    positions = np.linspace(0, length, int(np.ceil(np.hypot(*(ends[1] - ends[0])) - 1e-9)) + 1)
    middle, nudge = (start + end) / 2, length * 1e-4
    pixel = nudge / np.hypot(*(plane.to_pixels(middle + across * nudge) - plane.to_pixels(middle)))
    offsets = (np.arange(region.width) - (region.width - 1) / 2) * pixel
    return positions, plane.to_pixels(start + positions[:, None, None] * along + offsets[None, :, None] * across)


def area_pixels(region: Region, shape: tuple[int, int]) -> tuple[Array, Array]:
    """Rows and columns of a box's or polygon's pixels."""
    if region.box:
        left, top, right, bottom = region.box
        rows, columns = np.mgrid[top:bottom, left:right]
        return rows.ravel(), columns.ravel()
    corners = np.array(region.polygon)
    return polygon(corners[:, 1], corners[:, 0], shape)


def outline(region: Region) -> Array:
    """The region's corners, ends or point, in pixels."""
    if region.box:
        left, top, right, bottom = np.array(region.box) - 0.5
        return np.array([[left, top], [right, top], [right, bottom], [left, bottom]])
    return np.atleast_2d(np.array(region.polygon or region.line or region.point, dtype=float))


def _area_mean(name: str, region: Region, plane: WallPlane) -> sparse.csr_array:
    rows, columns = area_pixels(region, plane.shape)
    if not len(rows):
        raise SettingError("the polygon covers no pixel. Draw it larger.", "regions", name)
    even = plane.distortion is None and not plane.homography[2, :2].any()
    areas = np.ones(len(rows)) if even else plane.pixel_area(np.column_stack([columns, rows]))
    places = (np.zeros(len(rows), np.int32), (rows * plane.shape[1] + columns).astype(np.int32))
    return sparse.csr_array((areas / areas.sum(), places), shape=(1, plane.shape[0] * plane.shape[1]))


def _bilinear(pixels: Array, shape: tuple[int, int]) -> sparse.csr_array:
    """One row for each group of points, which interpolates and averages them."""
    groups, members, _ = pixels.shape
    limit = np.array(shape[::-1]) - 1
    points = np.clip(np.round(pixels.reshape(-1, 2), 6), 0, limit)
    base = np.floor(points).astype(int)
    rows, columns, weights = [], [], []
    for corner in np.array([[0, 0], [1, 0], [0, 1], [1, 1]]):
        weight = np.prod(1 - np.abs(points - base - corner), axis=1)
        used = weight > 0  # a zero weight on a missing pixel would still give NaN
        rows.append(np.repeat(np.arange(groups), members)[used])
        columns.append(((base + corner) @ [1, shape[1]])[used])
        weights.append(weight[used] / members)
    places = (np.concatenate(rows), np.concatenate(columns))
    return sparse.csr_array((np.concatenate(weights), places), shape=(groups, shape[0] * shape[1]))


def _check_inside(name: str, region: Region, plane: WallPlane) -> None:
    height, width = plane.shape
    # A path may end on the frame's far edge, as a box does; a point must be on a pixel.
    limit = np.array([width, height]) - (0.5 if region.box or region.point else 0)

    def inside(points: Array) -> bool:
        return bool(np.all((points >= -0.5 - 1e-6) & (points <= limit + 1e-6)))

    fits = inside(outline(region)) and region.width <= max(plane.shape)
    if not (fits and (not region.line or inside(line_samples(region, plane)[1]))):
        raise SettingError(
            f"the region{', with its width,' if region.width > 1 else ''} reaches outside the frame, which is {width} "
            f"pixels wide (x) and {height} high (y). Move it inside, or draw it with `irpipe pick`.",
            "regions",
            name,
        )
