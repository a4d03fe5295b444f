"""Where a pixel of the first frame lies on the wall."""

from dataclasses import dataclass

import cv2
import numpy as np

from irpipe.errors import SettingError
from irpipe.physics.arrays import Array
from irpipe.settings.frames import Distortion, FrameSettings, Rectangle


@dataclass(frozen=True, eq=False)
class WallPlane:
    """Points are arrays whose last axis is (x, y), with y down. Without a pixel size, wall lengths are pixels."""

    shape: tuple[int, int]
    homography: Array
    distortion: Distortion | None
    metric: bool

    @classmethod
    def of(cls, settings: FrameSettings, shape: tuple[int, int]) -> "WallPlane":
        size = settings.pixel_size
        lens = cls(shape, np.eye(3), settings.distortion, metric=False)
        lens.check_lens()
        if not isinstance(size, Rectangle):
            if size and size > 0.5:
                raise SettingError(
                    f"{size:g} m per pixel is no view of a wall. Give it in metres.", "frames", "pixel_size"
                )
            return cls(shape, np.diag([size or 1.0, size or 1.0, 1.0]), settings.distortion, metric=size is not None)
        real = np.array([[0, 0], [size.width, 0], [size.width, size.height], [0, size.height]])
        seen = lens.to_wall(np.array(size.corners))
        homography = cv2.getPerspectiveTransform(seen.astype(np.float32), real.astype(np.float32))
        return cls(shape, homography, settings.distortion, metric=True)

    @property
    def unit(self) -> str:
        return "m" if self.metric else "pixels"

    def to_wall(self, pixels: Array) -> Array:
        ideal = np.asarray(pixels, dtype=float)
        if self.distortion:
            centre = self._centre()
            for _ in range(40):
                ideal = centre + (pixels - centre) / self._stretch(ideal)
        return _project(self.homography, ideal)

    def to_pixels(self, points: Array) -> Array:
        ideal = _project(np.linalg.inv(self.homography), points)
        return self._centre() + (ideal - self._centre()) * self._stretch(ideal) if self.distortion else ideal

    def pixel_area(self, pixels: Array) -> Array:
        """The wall area that each of these pixels covers."""
        across, down = (self.to_wall(pixels + step) - self.to_wall(pixels - step) for step in np.eye(2) / 2)
        return np.abs(across[..., 0] * down[..., 1] - across[..., 1] * down[..., 0])

    def slant(self, pixel: Array) -> float:
        """Degrees between the line of sight and the wall's normal, from how the wall is foreshortened at this pixel."""
        steps = [
            _project(self.homography, pixel + step) - _project(self.homography, pixel - step) for step in np.eye(2)
        ]
        longer, shorter = np.linalg.svd(np.array(steps), compute_uv=False)
        return float(np.degrees(np.arccos(shorter / longer)))

    def check_lens(self) -> None:
        corners = np.array([[0, 0], [1, 0], [1, 1], [0, 1]]) * self.shape[::-1]
        with np.errstate(all="ignore"):
            if not np.allclose(self.to_pixels(self.to_wall(corners)), corners, atol=0.05):
                cure = "Check k1 and k2: r counts half-diagonals of the frame."
                raise SettingError(f"this distortion folds the frame's corners over. {cure}", "frames", "distortion")

    def _centre(self) -> Array:
        given = self.distortion and self.distortion.centre
        return np.array(given) if given else (np.array(self.shape[::-1]) - 1) / 2

    def _stretch(self, ideal: Array) -> Array:
        assert self.distortion
        squared = np.sum((ideal - self._centre()) ** 2, axis=-1, keepdims=True) / (np.hypot(*self.shape) / 2) ** 2
        return 1 + self.distortion.k1 * squared + self.distortion.k2 * squared**2


def _project(homography: Array, points: Array) -> Array:
    mapped = points @ homography[:, :2].T + homography[:, 2]
    return mapped[..., :2] / mapped[..., 2:]
