"""`design`: U, C, R and λ calculated from the specimen's layers, following ISO 6946."""

from typing import Literal, Self

from pydantic import model_validator

from irpipe.errors import SettingError
from irpipe.physics.arrays import Array
from irpipe.physics.surface import SURFACE_RESISTANCE
from irpipe.physics.transmittance import INNER_RESISTANCE, layered_transmittance
from irpipe.records.specimen import Specimen
from irpipe.results import Outcome
from irpipe.results.uncertainty import Errors, propagate
from irpipe.settings.model import NonNegative
from irpipe.settings.specimen import Layer, MethodOptions
from irpipe.settings.uncertainty import Fraction


class Options(MethodOptions):
    direction: Literal["horizontal", "upwards", "downwards"] = "horizontal"
    """Of the heat flow, which sets the inner surface resistance: 0.13, 0.10 or 0.17 m² K/W."""
    surface_resistances: tuple[NonNegative, NonNegative] | None = None
    """[inside, outside] in m² K/W, in place of the standard's, as for a partition or a chamber."""
    layer_uncertainty: Fraction = 0.1
    """Standard uncertainty of each layer's resistance, as a fraction."""

    @model_validator(mode="after")
    def _only_what_is_used(self) -> Self:
        for key in ("window", "last"):
            if getattr(self, key) is not None:
                raise SettingError(f"a design value uses no log. Leave `{key}` out.", key)
        if self.surface_resistances and self.direction != "horizontal":
            raise SettingError("give either `direction` or `surface_resistances`.", "direction")
        return self


def compute(options: Options, specimen: Specimen) -> Outcome:
    layers = specimen.settings.layers
    if not layers:
        raise SettingError("this method needs the build-up. Add `layers` to the specimen, from inside to outside.")
    surfaces = options.surface_resistances or (INNER_RESISTANCE[options.direction], SURFACE_RESISTANCE["outside"])

    def model(errors: Errors) -> dict[str, Array]:
        parts = [
            layer.thermal_resistance * errors.factor(_label(number, layer), options.layer_uncertainty)
            for number, layer in enumerate(layers, 1)
        ]
        resistance = sum(parts[1:], parts[0])
        found = {"U": layered_transmittance(resistance, *surfaces), "C": 1 / resistance, "R": resistance}
        if (thickness := specimen.thickness(errors)) is not None:
            found["lambda"] = thickness / resistance
        return found

    note = "calculated from the layers, with surface resistances of {:g} and {:g} m² K/W".format(*surfaces)
    return Outcome(
        [
            estimate.result(quantity, "equivalent" if quantity == "lambda" else "spot", note=note)
            for quantity, estimate in propagate(model, specimen.uncertainty).items()
        ]
    )


def _label(number: int, layer: Layer) -> str:
    return f"layer {number}" + (f" ({layer.name})" if layer.name else "")
