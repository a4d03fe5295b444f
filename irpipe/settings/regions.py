"""Regions, in pixels of the first frame: x to the right, y down, from 0."""

from typing import Self

from pydantic import Field, model_validator

from irpipe.settings.model import Emissivity, Model, Point


class Region(Model):
    """Exactly one of `box`, `polygon`, `point` and `line`."""

    box: tuple[int, int, int, int] | None = None
    """x0, y0, x1, y1, with the ends excluded."""
    polygon: list[Point] | None = Field(None, min_length=3)
    """Three or more [x, y] corners. Pixels whose centres lie within count."""
    point: Point | None = None
    """[x, y], interpolated between pixels."""
    line: tuple[Point, Point] | None = None
    """[[x, y], [x, y]]: a profile, drawn square across a joint."""
    width: int = Field(1, ge=1, le=5000)
    """A line's width in pixels, over which its profile is averaged."""
    emissivity: Emissivity | None = None
    """Its own emissivity, in place of that in `frames`."""

    @model_validator(mode="after")
    def _one_shape(self) -> Self:
        if sum(shape is not None for shape in (self.box, self.polygon, self.point, self.line)) != 1:
            raise ValueError("give exactly one of box, polygon, point and line")
        if self.width != 1 and not self.line:
            raise ValueError("only a line has a width; remove it")
        if self.box and (self.box[2] <= self.box[0] or self.box[3] <= self.box[1]):
            raise ValueError("the box is empty. Write it as [x0, y0, x1, y1], with x1 > x0 and y1 > y0")
        if self.line and self.line[0] == self.line[1]:
            raise ValueError("the line has no length. Give two different ends")
        return self

    @property
    def is_area(self) -> bool:
        return bool(self.box or self.polygon)
