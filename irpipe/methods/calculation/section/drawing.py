"""A section file's shapes or bitmap as a geometry, with the materials that it uses."""

import os
from pathlib import Path

import numpy as np

from irpipe.errors import suggest
from irpipe.methods.calculation.section.materials import MATERIALS
from irpipe.methods.calculation.section.options import MOST_CELLS
from irpipe.methods.calculation.section.source import Source
from irpipe.physics.arrays import Array
from irpipe.physics.conduction import geometry as plane
from irpipe.physics.conduction.planar import cross, crosses_itself
from irpipe.readers.drawing import TRANSPARENT, Drawing, read_drawing
from irpipe.records.inputs import Inputs
from irpipe.settings.section import Bitmap

_LEAST_CONDUCTIVITY = 1e-6  # W/(m K)
_UNLISTED = np.iinfo(np.int16).min


def draw(source: Source, inputs: Inputs) -> tuple[plane.Geometry, dict[str, float]]:
    """The geometry's labels count through the returned materials."""
    palette = _Palette(source)
    paths = [source.metres(boundary.path or []).reshape(-1, 2) for boundary in source.file.boundaries]
    if bitmap := source.file.bitmap:
        labels = _pixels(source, bitmap, palette, _picture(source, bitmap, inputs))
        return plane.from_pixels(labels, bitmap.pixel_size * source.scale, paths), palette.used
    polygons = [
        (palette.label(shape.material, "shapes", index, "material"), _corners(source, index))
        for index, shape in enumerate(source.file.shapes)
    ]
    points = np.concatenate([*(corners for _, corners in polygons), *paths])
    if len(np.unique(points[:, 0])) * len(np.unique(points[:, 1])) > MOST_CELLS:
        raise source.refusal(f"their corners alone need over {MOST_CELLS:,} cells. Simplify the shapes.", "shapes")
    return plane.from_polygons(polygons, paths), palette.used


class _Palette:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.used: dict[str, float] = {}
        own = {name: self._conductivity(name, value) for name, value in source.file.materials.items()}
        self.known = own | {name: value for name, value in MATERIALS.items() if name not in own}

    def _conductivity(self, name: str, value: float | str) -> float:
        if isinstance(value, str) and value in MATERIALS:
            return MATERIALS[value]
        try:
            number = float(value)
        except ValueError:
            cure = (
                f"Give a number in W/(m K), with a decimal point, or a built-in name. {suggest(str(value), MATERIALS)}"
            )
            raise self.source.refusal(f"unknown material '{value}'. {cure}", "materials", name) from None
        if not _LEAST_CONDUCTIVITY <= number <= 1 / _LEAST_CONDUCTIVITY:
            cure = "Give one above zero, from 1e-6 to 1e6 W/(m K). For a part that passes no heat, leave it empty."
            raise self.source.refusal(f"a conductivity of {number:g} is not allowed. {cure}", "materials", name)
        return number

    def label(self, name: str, *key: str | int) -> int:
        if name not in self.known:
            raise self.source.refusal(
                f"unknown material '{name}'. Add it to `materials`. {suggest(name, self.known)}", *key
            )
        self.used[name] = self.known[name]
        return list(self.used).index(name)


def _corners(source: Source, index: int) -> Array:
    corners = source.metres(source.file.shapes[index].corners)
    if source.file.shapes[index].box:
        return corners
    key = "shapes", index, "polygon"
    if crosses_itself(corners):
        raise source.refusal("its edges cross. List the corners in order round the shape.", *key)
    offsets = corners - corners[0]
    if abs(cross(offsets[:-1], offsets[1:]).sum()) <= 1e-12 * np.ptp(offsets) ** 2:
        raise source.refusal("it has no area. Give corners that are not on one line.", *key)
    return corners


def _picture(source: Source, bitmap: Bitmap, inputs: Inputs) -> Drawing:
    path = source.yaml.path.parent / Path(bitmap.path.replace("\\", "/"))
    if not os.path.isfile(path):  # noqa: PTH113 (Path.is_file raises on an overlong name)
        raise source.refusal(f"no file at {path}. The path is relative to the section file.", "bitmap", "path")
    drawing = read_drawing(path)
    inputs.record(path)
    return drawing


def _pixels(source: Source, bitmap: Bitmap, palette: _Palette, drawing: Drawing) -> Array:
    names = [boundary.name for boundary in source.file.boundaries]
    labels = np.where(drawing.colours == TRANSPARENT, plane.EMPTY, _UNLISTED).astype(np.int16)
    for colour, name in bitmap.colours.items():
        key = "bitmap", "colours", colour
        if colour.startswith("#"):
            painted = drawing.colours == int(colour[1:], 16)
        elif drawing.numbers is None:
            raise source.refusal('the picture has no palette. Write the colour as "#rrggbb".', *key)
        else:
            painted = drawing.numbers == int(colour)
        if name in source.file.materials and name in (*names, "empty"):
            raise source.refusal(f"'{name}' is a material, but also means a boundary or no material. Rename it.", *key)
        if name in names:
            labels[painted] = plane.surroundings_of(names.index(name))
        elif name == "empty":
            labels[painted] = plane.EMPTY
        else:
            labels[painted] = palette.label(name, *key)
    _refuse_unlisted(source, drawing, labels == _UNLISTED)
    if labels.max() < 0:
        raise source.refusal("no pixel has the colour of a material. Check the colours.", "bitmap", "colours")
    return labels


def _refuse_unlisted(source: Source, drawing: Drawing, unlisted: Array) -> None:
    if not unlisted.any():
        return
    row, column = np.unravel_index(np.argmax(unlisted), unlisted.shape)
    number = "" if drawing.numbers is None else f" (palette number {drawing.numbers[row, column]})"
    count = len(np.unique(drawing.colours[unlisted]))
    raise source.refusal(
        f'the colour "#{drawing.colours[row, column]:06x}"{number}, first at column {column} and row {row} from the '
        f"top left, is not listed{f', nor are {count - 1} others' if count > 1 else ''}. Give each colour a material, "
        "a boundary or `empty`, and draw without smoothing.",
        "bitmap",
        "colours",
    )
