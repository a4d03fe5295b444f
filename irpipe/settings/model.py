"""The base of every settings block, and the value types that they share."""

from typing import Annotated, Any
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field


class Model(BaseModel):
    """Unknown keys are errors. An attribute's docstring becomes its description in the JSON Schema."""

    model_config = ConfigDict(
        extra="forbid", frozen=True, allow_inf_nan=False, coerce_numbers_to_str=True, use_attribute_docstrings=True
    )


def _not_a_switch(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError("should be a number, not true or false")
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
Positive = Annotated[float, Field(gt=0), BeforeValidator(_not_a_switch)]
NonNegative = Annotated[float, Field(ge=0), BeforeValidator(_not_a_switch)]
Celsius = Annotated[float, Field(gt=-273.15), BeforeValidator(_not_a_switch)]
Emissivity = Annotated[float, Field(gt=0, le=1), BeforeValidator(_not_a_switch)]
Zone = Annotated[str, AfterValidator(_known_zone)]
Point = tuple[Number, Number]
