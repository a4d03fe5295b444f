import pytest
from hypothesis import given
from hypothesis import strategies as st

from irpipe.physics.atmosphere import Atmosphere, water_vapour


def test_transmission_is_what_flir_researchir_stores_for_one_metre():
    assert Atmosphere().transmission(1, 20, 0.5) == pytest.approx(0.99394315, abs=1e-7)


@pytest.mark.parametrize(("celsius", "density"), [(0, 4.85), (10, 9.41), (20, 17.3), (30, 30.4)])
def test_saturated_vapour_is_near_the_steam_tables(celsius, density):
    assert water_vapour(celsius, 1) == pytest.approx(density, rel=0.025)


@given(distance=st.floats(0.1, 200), celsius=st.floats(5, 35), humidity=st.floats(0.2, 1))
def test_more_air_lets_less_through(distance, celsius, humidity):
    none, near, far = (Atmosphere().transmission(share * distance, celsius, humidity) for share in (0, 1, 2))
    assert 0 < far < near < none == pytest.approx(1)
