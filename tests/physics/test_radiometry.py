import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import constants
from scipy.integrate import quad

from irpipe.physics import radiometry
from irpipe.physics.convection import Conditions, churchill_chu

BAND = radiometry.BandResponse()
temperatures = st.floats(-40, 120)


@pytest.mark.parametrize("celsius", [-40.0, 0.07, 21.33, 300.0])
def test_band_signal_is_plancks_law_integrated(celsius):
    def planck(microns):
        wavelength = microns * 1e-6
        exponent = constants.h * constants.c / (wavelength * constants.k * (celsius + 273.15))
        return 2 * constants.h * constants.c**2 / wavelength**5 / np.expm1(exponent) * 1e-6

    assert BAND.signal(celsius) == pytest.approx(quad(planck, 7.5, 14)[0], rel=2e-6)


@given(temperatures, temperatures, st.floats(0.3, 1), st.floats(0, 0.1))
def test_foil_and_wall_give_back_surroundings_surface_and_emissivity(wall, room, emissivity, foil_emissivity):
    own, reflected = BAND.signal(wall), BAND.signal(room)
    seen_wall = emissivity * own + (1 - emissivity) * reflected
    seen_foil = foil_emissivity * own + (1 - foil_emissivity) * reflected
    found = radiometry.reflected_signal(seen_foil, foil_emissivity, seen_wall, emissivity)
    assert BAND.temperature(found) == pytest.approx(room, abs=1e-6)
    assert BAND.temperature(radiometry.emitted_signal(seen_wall, emissivity, found)) == pytest.approx(wall, abs=1e-6)
    if abs(wall - room) > 1:
        assert radiometry.solve_emissivity(seen_wall, own, found) == pytest.approx(emissivity)


def test_no_signal_is_no_temperature():
    assert np.isnan(BAND.temperature(np.array([np.nan, 0.0, -1.0]))).all()
    assert np.isnan(BAND.signal(np.array([np.nan, -273.0]))).all()


def test_free_convection_is_near_the_simple_turbulent_law():
    # For room air, hc ≈ 1.31 ΔT^(1/3) whatever the height.
    for height in (3.0, 10.0):
        assert churchill_chu(Conditions(12.0, 20.0, height)) == pytest.approx(1.31 * 8 ** (1 / 3), rel=0.1)
