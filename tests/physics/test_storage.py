import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from irpipe.physics.storage import mass_factors
from simulation.heavy_wall import DAY, INSIDE, OUTSIDE, WALLS


@given(st.lists(st.tuples(st.floats(0.01, 5), st.floats(0, 5e5)), min_size=1, max_size=6))
def test_the_factors_are_the_standards(layers):
    resistances, capacities = np.array(layers).T
    own = resistances / resistances.sum()
    inner = np.cumsum(own) - own
    outer = 1 - inner - own
    expected = outer + own**2 / 3 - inner * outer, own * (1 / 6 + (inner + outer) / 3) + inner * outer
    assert mass_factors(resistances, capacities)[0] == pytest.approx([capacities @ f for f in expected], abs=1e-6)


@pytest.mark.parametrize("name", ["insulated inside", "insulated outside"])
def test_they_give_the_heat_between_two_steady_states(name):
    wall, seconds = WALLS[name], np.arange(0, 30 * DAY, 300)
    rise = np.minimum(seconds / DAY, 1)
    log = wall.respond(20 + 2 * rise, 5 * rise, 300)
    thickness, conductivity, capacity = np.array(wall.layers).T
    faces = mass_factors(np.array([INSIDE, *thickness / conductivity, OUTSIDE]), np.pad(capacity * thickness, 1))
    for face, flux in zip(faces, ("q_in", "q_out"), strict=True):
        excess = log[flux] - wall.transmittance * (log["Ta_in"] - log["Ta_out"])
        assert np.trapezoid(excess, seconds) == pytest.approx(face.heat(2, 5), rel=0.01)
