"""The `frames` block: where the thermograms are, and how to correct them."""

from collections.abc import Iterable
from typing import Annotated, Any, Literal, Self

from pydantic import Field, PrivateAttr, field_validator, model_validator

from irpipe.settings.model import Celsius, Emissivity, Model, NonNegative, Number, Point, Positive, Zone
from irpipe.settings.sensors import Side


class RecordedWith(Model):
    emissivity: Emissivity
    """The emissivity that was set when the temperatures were exported."""
    reflected_temperature: Celsius
    """The reflected temperature that was set, °C."""


class Foil(Model):
    foil: str
    """The region of crumpled aluminium foil."""
    emissivity: Annotated[Number, Field(ge=0, le=0.25)] = 0.04
    """The foil's own emissivity; 0 gives the textbook reading."""


class ContactEmissivity(Model):
    contact: Literal["surface_inside", "surface_outside"]
    """The role of the contact sensor that gives the true temperature of its region."""


class ReferenceEmissivity(Model):
    reference: str
    """The region of a patch of known emissivity, at the wall's temperature."""
    reference_emissivity: Emissivity = 0.95
    """That patch's emissivity."""
    region: str
    """The region of bare wall beside it."""


class AirTarget(Model):
    air_target: str
    """The region of a thin matt target that hangs at air temperature."""
    emissivity: Emissivity = 0.95
    """The target's emissivity."""


class Rectangle(Model):
    corners: tuple[Point, Point, Point, Point]
    """Pixels of a rectangle on the wall: top left, top right, bottom right, bottom left."""
    width: Positive
    """Its real width, m."""
    height: Positive
    """Its real height, m."""

    @model_validator(mode="after")
    def _clockwise(self) -> Self:
        for index in range(4):
            (x0, y0), (x1, y1), (x2, y2) = (self.corners[(index + step) % 4] for step in range(3))
            if (x1 - x0) * (y2 - y1) - (y1 - y0) * (x2 - x1) <= 0:
                raise ValueError("list the corners clockwise: top left, top right, bottom right, bottom left")
        return self


class Distortion(Model):
    k1: Annotated[Number, Field(ge=-10, le=10)]
    """A true radius r is imaged at r (1 + k1 r² + k2 r⁴), with r in half-diagonals of the frame."""
    k2: Annotated[Number, Field(ge=-10, le=10)] = 0
    """See `k1`."""
    centre: Point | None = None
    """The optical centre in pixels; the middle of the frame by default."""


class CountScale(Model):
    factor: Positive
    """°C per count."""
    offset: Number = 0
    """°C at a count of zero."""


class FrameSettings(Model):
    path: str
    """A file, a folder or a glob. The first frame is the first by name."""
    side: Side = "inside"
    """The face that the camera sees."""
    timezone: Zone | None = None
    """Reads the camera's wall clock in this zone, whatever zone the files store."""
    times: list[str] | None = Field(None, max_length=200_000)
    """One time per frame, in name order, for frames that carry none in the file or its name."""
    clock_offset: Annotated[Number, Field(ge=-4e9, le=4e9)] | Literal["auto"] = 0.0
    """Seconds to add to the camera's clock, or `auto` to estimate them from a contact sensor."""
    tolerance: Positive | None = None
    """The farthest a log row may be from a frame, in seconds. By default it follows the logging interval."""
    pixel_size: Positive | Rectangle | None = None
    """Metres on the wall per pixel, or `{corners, width, height}` for an oblique view."""
    distortion: Distortion | None = None
    """Radial lens distortion."""
    scale: CountScale | None = None
    """°C = factor × count + offset, for integer TIFFs and grids of counts."""
    recorded_with: RecordedWith | None = None
    """The camera's settings, for files that do not store them."""
    reflected_temperature: Celsius | Literal["air"] | Foil | None = None
    """°C, `air`, or `{foil: REGION}`. By default, what the file stores."""
    emissivity: Emissivity | ContactEmissivity | ReferenceEmissivity | None = None
    """A number, `{contact: ROLE}` or `{reference: REGION, region: REGION}`. By default, what the file stores."""
    offset: Annotated[Number, Field(ge=-50, le=50)] | Literal["none", "contact"] | AirTarget = "none"
    """The camera's offset, to be subtracted: `none`, K that it reads too warm, `contact` or `{air_target: REGION}`."""
    distance: Annotated[NonNegative, Field(le=10_000)] | None = None
    """Metres to the wall, for files that hold atmosphere constants. By default, what the file stores."""
    air_temperature: Celsius | None = None
    """°C of the air in between, likewise."""
    humidity: Annotated[Number, Field(ge=0, le=1)] | None = None
    """Its relative humidity as a fraction, likewise."""
    upright: bool = False
    """Turn pictures as their EXIF orientation says."""
    flat: str | None = None
    """Frames of a uniform card, whose pattern is taken off every frame."""
    align: bool = False
    """Register hand-held frames onto the first."""
    _guessed: frozenset[str] = PrivateAttr(frozenset())

    def with_guesses(self, keys: Iterable[str]) -> Self:
        """Told of its specimen's `guessed`, which the correction allows for."""
        told = self.model_copy()
        told._guessed = frozenset(keys)
        return told

    def is_guessed(self, *key: str) -> bool:
        return ".".join(key) in self._guessed

    @field_validator("offset", mode="before")
    @classmethod
    def _empty_is_none(cls, value: Any) -> Any:
        return "none" if value is None or value == "None" else value

    @model_validator(mode="after")
    def _one_unknown_per_reading(self) -> Self:
        if self.offset == "contact" and isinstance(self.emissivity, ContactEmissivity):
            raise ValueError(
                "the offset and the emissivity both come from one contact sensor, which is two unknowns from one "
                "reading. Give `emissivity` as a number or a reference patch, or take `offset` from an air target"
            )
        return self

    def regions_named(self) -> dict[tuple[str, ...], str]:
        """The regions that the corrections use, by the key that names each."""
        named: dict[tuple[str, ...], str] = {}
        if isinstance(self.reflected_temperature, Foil):
            named["reflected_temperature", "foil"] = self.reflected_temperature.foil
        if isinstance(self.emissivity, ReferenceEmissivity):
            named["emissivity", "reference"] = self.emissivity.reference
            named["emissivity", "region"] = self.emissivity.region
        if isinstance(self.offset, AirTarget):
            named["offset", "air_target"] = self.offset.air_target
        return named
