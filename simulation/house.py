"""Write the simulated sample `house`: five pictures of a walk through a flat. Run from the project's root:

python -m simulation.house

Each scene is a field of temperature factors, in which a junction's cold fades exponentially, as along a fin.
The photos are drawings.
"""

from collections.abc import Callable
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any, NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

from simulation.flir_writer import write_flir_jpeg

Array = NDArray[Any]
FOLDER = Path(__file__).parent.parent / "sample_images" / "house"

INSIDE, OUTSIDE = 21.0, 2.0  # °C
U_BEHIND_THE_BOARD = 0.9  # W/(m² K)
_SURFACE_COEFFICIENT = 2.5 + 0.93 * 4 * 5.670e-8 * 293.0**3
_PLASTER, _CEILING = (205, 220, 228), (236, 240, 240)


class Scene(NamedTuple):
    """Over x from 0 to 4 and y from 0 to 3, downwards: the temperature factor, and the photo in blue, green, red."""

    factor: Array
    photo: Array


def _paint(base: tuple[int, int, int], light: Array, *coats: tuple[Array, tuple[int, int, int]]) -> Array:
    colours = np.ones((*light.shape, 3)) * base
    for where, colour in coats:
        colours[where] = colour
    return (colours * light[..., None]).clip(0, 255).astype(np.uint8)


def _box(x: Array, y: Array, left: float, top: float, right: float, bottom: float) -> Array:
    """The distance outside a rectangle, negative within it."""
    return np.maximum(np.maximum(left - x, x - right), np.maximum(top - y, y - bottom))


def corner(x: Array, y: Array) -> Scene:
    """Two outer walls under a cold roof."""
    across = x - 2.1
    below = y - 1.05 + 0.3 * np.abs(across)
    upright = np.exp(-np.hypot(across, np.minimum(below, 0) * 2) / 0.3)
    level = np.exp(-np.abs(below) / 0.25) * (0.75 + 0.25 * np.exp(-np.abs(across) / 0.6))
    factor = np.where(below < 0, 0.89, 0.87 - 0.006 * y) - 0.2 * upright - 0.24 * level
    light = np.where((across < 0) & (below > 0), 0.86, 0.98) - 0.1 * upright - 0.06 * level
    return Scene(factor, _paint(_PLASTER, light, (below < 0, _CEILING)))


def lintel(x: Array, y: Array) -> Scene:
    """A concrete lintel over a window."""
    beam, window = _box(x, y, 0.75, 0.75, 3.25, 1.15), _box(x, y, 1.0, 1.4, 3.0, 4.0)
    factor = 0.88 - 0.17 / (1 + np.exp(beam / 0.09)) - 0.06 * np.exp(-np.abs(window) / 0.15)
    glass = (window < -0.12) & (np.abs(x - 2) > 0.07)
    factor = np.where(window < 0, np.where(glass, 0.56 + 0.06 * np.tanh(-4 * window), 0.66), factor)
    light = 1 - 0.03 * y - 0.12 * np.exp(-np.abs(window) / 0.05)
    return Scene(factor, _paint(_PLASTER, light, (window < 0, (250, 250, 250)), (glass, (95, 62, 40))))


def skirting(x: Array, y: Array) -> Scene:
    """A floor slab that runs through to a balcony."""
    above = 2.1 + 0.06 * x - y
    slab = np.exp(-np.abs(above) / 0.3) * (0.35 + 0.65 / (1 + np.exp((x - 2.6) / 0.3)))
    factor = np.where(above > 0, 0.88, 0.9) - 0.38 * slab
    coats = (above < 0.14, (248, 248, 248)), (above < 0, (95, 140, 185))
    return Scene(factor, _paint(_PLASTER, 1 - 0.03 * x - 0.08 * slab, *coats))


def insulated(x: Array, y: Array) -> Scene:
    """A dry lining, whose studs show faintly."""
    studs = np.exp(-(((x % 1.2 - 0.7) / 0.12) ** 2))
    return Scene(0.955 - 0.04 * studs - 0.004 * y, _paint((200, 222, 205), 1 - 0.02 * x - 0.02 * y))


def board(x: Array, y: Array) -> Scene:
    """A plain wall, with a board hung before it."""
    is_board = _box(x, y, 1.0, 1.1, 1.7, 1.9) < 0
    factor = np.where(is_board, 1, 1 - U_BEHIND_THE_BOARD / _SURFACE_COEFFICIENT)
    return Scene(factor, _paint(_PLASTER, 1 - 0.03 * x, (is_board, (120, 125, 130))))


SCENES = {
    "bedroom_corner": corner,
    "kitchen_lintel": lintel,
    "balcony_floor": skirting,
    "study": insulated,
    "hall": board,
}


def write_picture(
    path: Path, scene: Callable[[Array, Array], Scene], number: int, width: int = 160, **settings: Any
) -> None:
    """Through a lens that blurs, on a sensor with noise and two dead pixels. The photo is 320 pixels wide or more."""
    random, fine = np.random.default_rng(number), max(width, 320)
    y, x = (np.indices((fine * 3 // 4, fine)) + 0.5) * 4 / fine
    factor, photo = scene(x, y)
    sharp = cv2.resize(OUTSIDE + factor * (INSIDE - OUTSIDE), (width, width * 3 // 4), interpolation=cv2.INTER_AREA)
    seen = cv2.GaussianBlur(sharp, (0, 0), 0.7) + random.normal(0, 0.05, sharp.shape)
    seen[[17, 88], [131, 12]] -= 9
    write_flir_jpeg(
        path,
        seen,
        time=datetime(2025, 1, 14, 7, 5) + timedelta(seconds=10 * number),
        emissivity=0.93,
        reflected_temperature=INSIDE,
        photo=cv2.imencode(".jpg", photo, [cv2.IMWRITE_JPEG_QUALITY, 85])[1].tobytes(),
        **settings,
    )


def main() -> None:
    FOLDER.mkdir(exist_ok=True)
    for number, (name, scene) in enumerate(SCENES.items()):
        write_picture(FOLDER / f"{name}.jpg", scene, 20 * number, payload="png")


if __name__ == "__main__":
    main()
