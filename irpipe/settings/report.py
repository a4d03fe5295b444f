"""The `report` block: the head of the report, and the look of the figures."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from irpipe.errors import SettingError
from irpipe.settings.model import Model, Number

Line = Annotated[str, Field(max_length=300)]

# Millimetres of width for each point of font size, below which the labels leave no room for the plot.
_LEAST_ROOM = 7


class FigureSettings(Model):
    width: Annotated[Number, Field(ge=50, le=400)] | None = None
    """mm; at most 170 by default."""
    font_size: Annotated[Number, Field(ge=5, le=24)] = 8.5
    """Points."""
    pdf: bool = False
    """Also write each figure as PDF."""
    labels: dict[Line, Line] = Field({}, max_length=200)
    """Words in figures, each with its replacement."""

    @model_validator(mode="after")
    def _leaves_room(self) -> Self:
        if (self.width or 170) < _LEAST_ROOM * self.font_size:
            raise SettingError(
                f"text of {self.font_size:g} points leaves no room in {self.width or 170:g} mm. Give a `width` of "
                f"{_LEAST_ROOM * self.font_size:g} or more, or a smaller `font_size`."
            )
        return self


class ReportSettings(Model):
    client: Line | None = None
    """Who the report is for."""
    address: Line | None = None
    """Of the building."""
    author: Line | None = None
    """Who made the survey."""
    date: Line | None = None
    """Printed as typed."""
    logo: Annotated[str, Field(max_length=1000)] | None = None
    """A PNG, JPEG or SVG file."""
    remarks: Annotated[str, Field(max_length=10_000)] | None = None
    """Printed below the conclusions."""
    figures: FigureSettings = FigureSettings()
    """For a thesis or a paper."""
