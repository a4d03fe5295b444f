"""The `uncertainty` block: standard uncertainties of the inputs, and the Monte Carlo that propagates them."""

from typing import Annotated

from pydantic import Field

from irpipe.settings.model import Model, NonNegative

Fraction = Annotated[NonNegative, Field(le=1)]


class UncertaintySettings(Model):
    seed: int = Field(0, ge=0, le=2**64)
    """Seeds the draws, so that a run can be repeated."""
    draws: int = Field(2000, ge=200, le=100_000)
    """How many Monte Carlo draws."""
    camera_offset: NonNegative = 1.0
    """K, common to the whole frame and to all frames: a camera good to ±2 K."""
    known_offset: NonNegative = 0.2
    """K, what remains of it when `offset` is a number."""
    camera_gain: Fraction = 0.02
    """Fraction of a temperature difference within a frame."""
    camera_uniformity: NonNegative = 0.05
    """K, one region against its neighbours, the same in all frames."""
    camera_shading: NonNegative = 0.25
    """K, the frame's corners against its centre. A fifth of this with `flat`."""
    gradient: NonNegative = 0.1
    """K, from the frame's centre to a corner, by an uneven room or camera."""
    camera_noise: NonNegative = 0.05
    """K, one region in one frame."""
    emissivity: Fraction = 0.02
    """Of the wall, a reference patch or an air target."""
    foil_emissivity: Fraction = 0.01
    """Of the foil."""
    reflected_temperature: NonNegative = 1.0
    """K, where it is not read from a foil. Five times this outdoors, for the sky."""
    convection: Fraction = 0.2
    """Fraction of the convective coefficient indoors."""
    convection_outside: Fraction = 0.4
    """Fraction of any coefficient outdoors, unless it is measured."""
    h: Fraction = 0.1
    """Fraction of a combined coefficient indoors."""
    thermocouple: NonNegative = 0.1
    """K, each temperature sensor."""
    heat_flux: Fraction = 0.05
    """Fraction of a flux plate's reading."""
    apparatus: Fraction = 0.02
    """Fraction of a laboratory apparatus's flux."""
    resistance: Fraction = 0.03
    """Fraction of a known thermal resistance, such as a mat's."""
    heat_capacity: Fraction = 0.1
    """Fraction of a given heat capacity."""
    thickness: Fraction = 0.01
    """Fraction of the specimen's thickness."""
    pixel_size: Fraction = 0.02
    """Fraction of lengths on the wall."""
    baseline: Fraction = 0.03
    """Fraction of Ψ from IR, on top of what the fit shows."""
    board: Fraction = 0.04
    """Fraction of the flux, for the leak through a board's back."""
