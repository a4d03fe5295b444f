"""`two_flux_psi`: Ψ from the mean flux without and with the bridge (the thesis's HFM A)."""

import numpy as np

from irpipe.methods.environments import FAR, NEAR, Means
from irpipe.physics.arrays import Array
from irpipe.physics.bridges import linear_transmittance
from irpipe.results import Outcome
from irpipe.settings.model import Celsius, Number, Positive
from irpipe.settings.specimen import MethodOptions
from irpipe.stages.specimen import Specimen
from irpipe.uncertainty import Errors, propagate


class Options(MethodOptions):
    flux_1d: Number | str
    """W/m² without the bridge: a number or a channel."""
    flux_2d: Number | str
    """W/m² with the bridge, averaged over `width`."""
    width: Positive
    """The metered width across the bridge, m."""
    temperatures: tuple[Celsius | str, Celsius | str]
    """The two plates or airs, as numbers or channels."""


def compute(options: Options, specimen: Specimen) -> Outcome:
    sources = {NEAR: options.temperatures[0], FAR: options.temperatures[1]}
    means = Means.of({**sources, ("flux_1d",): options.flux_1d, ("flux_2d",): options.flux_2d}, options, specimen)

    def model(errors: Errors) -> dict[str, Array]:
        plain, bridged = (np.abs(means.mean((key,), errors)) * options.width for key in ("flux_1d", "flux_2d"))
        return {"psi": linear_transmittance(bridged, plain, np.abs(means.difference(errors))), "heat_flow": bridged}

    estimates = propagate(model, specimen.uncertainty)
    return Outcome(
        [estimate.result(quantity, "joint", **means.provenance()) for quantity, estimate in estimates.items()]
    )
