"""The base of every settings block, and the value types that they share."""

from typing import Annotated, Any
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, ValidationInfo, field_validator

from irpipe.settings.bounds import limits_of
from irpipe.settings.spelling import as_typed

SMALLEST_POSITIVE = 1e-12
LEAST_HEAT_CAPACITY = 5000  # J/(m³ K); a smaller figure is per kilogram, or in kJ or MJ


class Model(BaseModel):
    """Unknown keys are errors. An attribute's docstring becomes its description in the JSON Schema."""

    model_config = ConfigDict(
        extra="forbid", frozen=True, allow_inf_nan=False, coerce_numbers_to_str=True, use_attribute_docstrings=True
    )

    @field_validator("*", mode="before")
    @classmethod
    def _names_stay_as_typed(cls, value: Any, info: ValidationInfo) -> Any:
        limits = limits_of(cls, info.field_name) if info.field_name in cls.model_fields else None
        return as_typed(value, not limits.has_blocks) if limits and limits.only_text else value

    @field_validator("*")
    @classmethod
    def _within_limits(cls, value: Any, info: ValidationInfo) -> Any:
        if info.field_name in cls.model_fields:
            limits_of(cls, info.field_name).check(value)
        return value


def _not_a_switch(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError("should be a number, not true or false")
    return value


def _not_vanishing(value: float) -> float:
    if value < SMALLEST_POSITIVE:
        raise ValueError(f"{value:g} is under the limit of {SMALLEST_POSITIVE:g}. Check its unit")
    return value


def per_volume(value: float) -> float:
    if value < LEAST_HEAT_CAPACITY:
        raise ValueError(
            f"{value:g} is too small for J/(m³ K). Multiply J/(kg K) by the density, or MJ by a million: "
            "brick has about 1500000"
        )
    return value


def _known_zone(name: str) -> str:
    try:
        ZoneInfo(name)
    except (ZoneInfoNotFoundError, ValueError, OSError):
        raise ValueError(
            f"'{name}' is not a time zone. Use a name such as Europe/Rome or UTC, or Etc/GMT-1 for a fixed UTC+1"
        ) from None
    return name


Number = Annotated[float, BeforeValidator(_not_a_switch)]
Positive = Annotated[float, Field(gt=0), BeforeValidator(_not_a_switch), AfterValidator(_not_vanishing)]
NonNegative = Annotated[float, Field(ge=0), BeforeValidator(_not_a_switch)]
Celsius = Annotated[float, Field(gt=-273.15, le=3000), BeforeValidator(_not_a_switch)]
Emissivity = Annotated[float, Field(gt=0, le=1), BeforeValidator(_not_a_switch), AfterValidator(_not_vanishing)]
HeatCapacity = Annotated[float, Field(gt=0, le=1e8), BeforeValidator(_not_a_switch), AfterValidator(per_volume)]
Zone = Annotated[str, AfterValidator(_known_zone)]
Point = tuple[Number, Number]
