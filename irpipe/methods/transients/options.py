"""The keys that both transient methods take."""

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from irpipe.errors import SettingError, suggest
from irpipe.physics.arrays import Array
from irpipe.settings.model import HeatCapacity, Model, NonNegative, Number, Positive
from irpipe.settings.specimen import MethodOptions


class Film(Model):
    thickness: Positive
    """m."""
    conductivity: Positive | None = None
    """W/(m K). For `tps`, leave it out to calibrate the film on a known core."""
    heat_capacity: HeatCapacity
    """J/(m³ K)."""

    @model_validator(mode="after")
    def _in_metres(self) -> Self:
        if self.thickness >= 0.01:
            raise SettingError(f"{self.thickness:g} m is no film. Give it in metres: 100 µm is 0.0001.", "thickness")
        return self


def _listed(value: Any) -> Any:
    return [value] if isinstance(value, dict) else value


class PanelLimits(Model):
    intact_below: Positive = 0.005
    """W/(m K): the highest λ of an intact panel."""
    aged: tuple[Positive, Positive] = (0.007, 0.010)
    """W/(m K): the range of λ of an aged panel."""
    punctured_above: Positive = 0.015
    """W/(m K): the lowest λ of a punctured panel."""

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if not self.intact_below <= self.aged[0] < self.aged[1] <= self.punctured_above < 1:
            raise ValueError(
                f"the limits must rise, in W/(m K): `intact_below` ({self.intact_below:g}), both ends of `aged` "
                f"({self.aged[0]:g}, {self.aged[1]:g}), `punctured_above` ({self.punctured_above:g})"
            )
        return self


_CORES = {"fumed_silica": PanelLimits()}


def _named_core(value: Any) -> Any:
    if isinstance(value, str) and value not in _CORES:
        raise ValueError(f"there are no limits for a core of '{value}'. {suggest(value, _CORES)} Or give the limits")
    return _CORES[value] if isinstance(value, str) else value


Panel = Annotated[
    PanelLimits, BeforeValidator(_named_core, json_schema_input_type=Literal["fumed_silica"] | PanelLimits)
]


class TransientOptions(MethodOptions):
    columns: tuple[str, str] | None = None
    """The names of a table's time and signal columns, where they are not plain from its header."""
    time_correction: Number | Literal["auto"] = "auto"
    """s by which the transient starts after time zero. `auto` fits it."""
    film: Annotated[
        list[Film], Field(max_length=10), BeforeValidator(_listed, json_schema_input_type=Film | list[Film])
    ] = []
    """The film between sensor and core, or a list of films from the sensor inwards."""
    contact_resistance: NonNegative = 0.0
    """m² K/W between the sensor and each face that it touches."""
    panel: Panel | None = Field(None, examples=["fumed_silica"])
    """Asks for a verdict on a vacuum panel: `fumed_silica`, or the limits of λ."""

    @model_validator(mode="after")
    def _window_in_seconds(self) -> Self:
        if self.last is not None:
            raise SettingError("a transient is not fitted by its last rows. Use `window`, in seconds.", "last")
        if self.window and any(isinstance(end, str) for end in self.window):
            raise SettingError("give it in seconds from the start of the transient, as in [5, 40].", "window")
        return self

    def within_window(self, times: Array) -> Array:
        start, end = self.window or (None, None)
        return (times >= float(start or 0)) & (times <= (float("inf") if end is None else float(end)))
