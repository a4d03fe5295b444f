"""The section file: the geometry, materials and boundaries of a 2-D detail."""

import re
from typing import Annotated, Literal, Self

from pydantic import Field, field_validator, model_validator

from irpipe.errors import SettingError
from irpipe.settings.model import Celsius, Model, NonNegative, Number, Positive

METRES = {"m": 1.0, "cm": 0.01, "mm": 0.001}

Coordinate = Annotated[Number, Field(ge=-1e9, le=1e9)]
Point = tuple[Coordinate, Coordinate]
Path = Annotated[list[Point], Field(min_length=2, max_length=1000)]
Conductivity = Annotated[Positive, Field(le=1e6)]
Resistance = Annotated[NonNegative, Field(le=1e6)]


class Shape(Model):
    material: str
    """A name from `materials`, or from the built-in table."""
    box: tuple[Coordinate, Coordinate, Coordinate, Coordinate] | None = None
    """x0, y0, x1, y1."""
    polygon: list[Point] | None = Field(None, min_length=3, max_length=1000)
    """Its corners in order, either way round."""

    @model_validator(mode="after")
    def _one_outline(self) -> Self:
        if (self.box is None) == (self.polygon is None):
            raise ValueError("give a shape either a `box` or a `polygon`")
        if self.box and (self.box[2] <= self.box[0] or self.box[3] <= self.box[1]):
            raise SettingError("the box is empty. Write it as [x0, y0, x1, y1], with x1 > x0 and y1 > y0.", "box")
        return self

    @property
    def corners(self) -> list[tuple[float, float]]:
        if self.box is None:
            return self.polygon or []
        left, bottom, right, top = self.box
        return [(left, bottom), (right, bottom), (right, top), (left, top)]


class Bitmap(Model):
    path: str
    """A BMP, PNG, GIF or TIFF file, relative to the section file. Its lower left corner is [0, 0]."""
    pixel_size: Annotated[Positive, Field(ge=1e-9, le=1e6)]
    """The side of a pixel."""
    colours: dict[str, str]
    """For each colour, as "#rrggbb" or a palette number: a material, a boundary's name, or `empty`."""

    @field_validator("colours")
    @classmethod
    def _are_colours(cls, colours: dict[str, str]) -> dict[str, str]:
        for colour in colours:
            if not re.fullmatch(r"#[0-9a-fA-F]{6}|[0-9]{1,3}", colour):
                raise SettingError(
                    'this is no colour. Write it as "#rrggbb", in quotes, or as a palette number.', colour
                )
        return colours


class Boundary(Model):
    name: str = Field(min_length=1)
    """Boundaries at one temperature may share a name. The one called `inside` gives f_Rsi; by default the warmest."""
    path: Path | None = None
    """Points along the outline. Leave it out where a bitmap's colour marks the boundary."""
    temperature: Celsius
    """Of the air or plate, °C."""
    resistance: Resistance
    """The surface resistance, m² K/W. Zero holds the surface at the temperature."""


class Flanking(Model):
    name: str | None = Field(None, min_length=1)
    """The `part` of its U, where there are several. They are numbered from 1 by default."""
    cut: tuple[Point, Point]
    """A line through the undisturbed build-up, from one boundary to the other."""
    length: Positive
    """The length that its U applies to. This sets whether Ψ refers to internal or external dimensions."""


class SectionFile(Model):
    format_version: Literal[1] = 1
    """The version of this file's format."""
    unit: Literal["m", "cm", "mm"] = "m"
    """Of every length in this file."""
    materials: dict[str, Conductivity | str] = {}
    """Each one's conductivity in W/(m K), or a name from the built-in table."""
    bitmap: Bitmap | None = None
    """A drawing, in place of `shapes`."""
    shapes: list[Shape] = Field([], max_length=2000)
    """Painted in order, with y upwards. What none covers is empty."""
    boundaries: list[Boundary] = Field(min_length=2, max_length=200)
    """Where heat enters and leaves. The rest of the outline is adiabatic."""
    flanking: list[Flanking] = []
    """The plain elements that Ψ is measured against."""
    points: dict[str, Point] = {}
    """Places whose temperature is reported."""
    lines: dict[str, Path] = {}
    """Paths along which a study can ask for the temperature profile."""

    @model_validator(mode="after")
    def _one_drawing(self) -> Self:
        if bool(self.shapes) == bool(self.bitmap):
            raise SettingError("give either `shapes` or a `bitmap`.")
        return self

    @model_validator(mode="after")
    def _boundaries_drive_a_flow(self) -> Self:
        if len({boundary.temperature for boundary in self.boundaries}) < 2:
            raise SettingError("all have one temperature, so no heat flows. Give two different ones.", "boundaries")
        coloured = set(self.bitmap.colours.values()) if self.bitmap else set()
        for index, boundary in enumerate(self.boundaries):
            namesakes = [other for other in self.boundaries[:index] if other.name == boundary.name]
            if any(
                other.temperature != boundary.temperature or not (other.path and boundary.path) for other in namesakes
            ):
                raise SettingError(f"another boundary is called '{boundary.name}'. Rename one.", "boundaries", index)
            if (boundary.path is None) != (boundary.name in coloured):
                raise SettingError("give it either a `path` or, in a bitmap, a colour.", "boundaries", index)
        return self

    @model_validator(mode="after")
    def _parts_are_distinct(self) -> Self:
        names = [entry.name or str(index + 1) for index, entry in enumerate(self.flanking)]
        for index, name in enumerate(names):
            if name in names[:index]:
                raise SettingError(f"another entry is called '{name}'. Rename one.", "flanking", index)
        return self
