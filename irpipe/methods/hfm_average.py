"""`hfm_average`: U, C, R, λ and h from a flux plate, as ratios of sums."""

from irpipe.errors import SettingError
from irpipe.physics.arrays import Array
from irpipe.results import Outcome
from irpipe.settings.specimen import MethodOptions
from irpipe.stages.signals import Readings
from irpipe.stages.specimen import Specimen, check_difference
from irpipe.uncertainty import Errors, propagate

_PAIRS = {
    "U": ("air_inside", "air_outside"),
    "C": ("surface_inside", "surface_outside"),
    "h": ("air_inside", "surface_inside"),
}


class Options(MethodOptions):
    pass


def compute(options: Options, specimen: Specimen) -> Outcome:
    specimen.require("heat_flux")
    outcome = Outcome()
    for quantity, pair in _PAIRS.items():
        if specimen.has(*pair):
            outcome.extend(_ratio(quantity, specimen.readings(["heat_flux", *pair], options), specimen))
    if not outcome.results:
        raise SettingError("this method needs both air or both surface temperatures. Add them to `sensors`.")
    return outcome


def _ratio(quantity: str, readings: Readings, specimen: Specimen) -> Outcome:
    warm, cold = _PAIRS[quantity]
    if quantity != "h":
        check_difference(readings.mean(warm) - readings.mean(cold), f"{warm} and {cold}")

    def model(errors: Errors) -> dict[str, Array]:
        ratio = readings.mean("heat_flux", errors) / (readings.mean(warm, errors) - readings.mean(cold, errors))
        found = {quantity: ratio}
        if quantity == "C":
            found["R"] = 1 / ratio
            if (thickness := specimen.thickness(errors)) is not None:
                found["lambda"] = ratio * thickness
        return found

    estimates = propagate(model, specimen.uncertainty)
    fields = readings.provenance()
    return Outcome(
        [e.result(name, "equivalent" if name == "lambda" else "spot", **fields) for name, e in estimates.items()]
    )
