"""Pictures resampled onto the wall: square on, with square cells."""

from dataclasses import dataclass

import numpy as np
from scipy.ndimage import map_coordinates
from skimage.measure import points_in_poly

from irpipe.physics.arrays import Array
from irpipe.records.plane import WallPlane
from irpipe.records.regions import outline
from irpipe.settings.regions import Region


@dataclass(frozen=True, eq=False)
class WallPicture:
    """`values[row, column]` at the wall coordinates `x` and `y` (down), NaN outside the region."""

    values: Array
    x: Array
    y: Array
    cell: float


def sample(image: Array, pixels: Array) -> Array:
    """Bilinear values at (x, y) pixels; NaN outside the picture."""
    coordinates = np.round(np.moveaxis(pixels, -1, 0)[::-1], 6)
    missing = map_coordinates(np.isnan(image).astype(float), coordinates, order=1, cval=1) > 1e-3
    return np.where(missing, np.nan, map_coordinates(np.nan_to_num(image), coordinates, order=1))


def on_wall(image: Array, plane: WallPlane, region: Region | None = None) -> WallPicture:
    """A region, or the whole frame, on a grid as fine as its pixels."""
    corners = outline(region or Region(box=(0, 0, plane.shape[1], plane.shape[0])))
    cell = float(np.sqrt(plane.pixel_area(corners.mean(axis=0))))
    wall = plane.to_wall(corners)
    # Towards the horizon of an oblique view the wall is endless, and of no use.
    middle, reach = plane.to_wall(corners.mean(axis=0)), 1.5 * cell * max(plane.shape)
    low, high = np.maximum(wall.min(axis=0), middle - reach), np.minimum(wall.max(axis=0), middle + reach)
    x, y = (low[axis] + cell * (np.arange(max(round((high - low)[axis] / cell), 1)) + 0.5) for axis in (0, 1))
    pixels = plane.to_pixels(np.stack(np.meshgrid(x, y), axis=-1))
    inside = points_in_poly(pixels.reshape(-1, 2), corners).reshape(pixels.shape[:2])
    return WallPicture(np.where(inside, sample(image, pixels), np.nan), x, y, cell)
