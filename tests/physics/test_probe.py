import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from irpipe.physics.probe import reading, slope_window, stable_step, temperature_field
from irpipe.physics.slabs import Slab
from tests.methods.transients.builders import probe_signal

PROBE = Slab(0.293, 2.83e6, 0.001)
GOOD, BAD = Slab(0.00566, 25**2 / 0.00566, 0.0254), Slab(0.032, 45**2 / 0.032, 0.0254)


@pytest.mark.parametrize(("panel", "signals"), [(GOOD, [20600, 15910, 8119, 3789]), (BAD, [36307, 28209, 14590, 6819])])
def test_signals_of_the_slides_two_panels(panel, signals):
    assert reading(PROBE, panel, 15, np.array([2.0, 8, 25, 100])) / 0.00568 == pytest.approx(signals, rel=1e-3)


@pytest.mark.parametrize("held", [False, True])
def test_the_back_face_agrees_with_a_chain_of_cells(held):
    times = np.geomspace(1, 900, 20)
    expected = probe_signal(times, BAD.conductivity, BAD.heat_capacity, back_held=held)
    assert reading(PROBE, BAD, 15, times, held) / 0.00568 == pytest.approx(expected, rel=3e-3)


def test_windows():
    assert [round(time) for panel in (GOOD, BAD) for time in slope_window(PROBE, panel)] == [8, 239, 8, 24]


# Tleoubaev and Brzezinski 2003, the table of the good panel: nodes 1 to 8.
@pytest.mark.parametrize(
    ("step", "temperatures"),
    [
        (1, [6.00, 6.00, 6.00, 6.28, 20.75, 21.00, 21.00, 21.00]),
        (10, [6.00, 6.01, 6.07, 6.31, 18.90, 20.85, 20.99, 21.00]),
        (25, [6.01, 6.04, 6.14, 6.34, 16.76, 20.26, 20.91, 20.99]),
        (35, [6.02, 6.06, 6.17, 6.35, 15.74, 19.78, 20.80, 20.97]),
    ],
)
def test_the_field_matches_the_slides_table(step, temperatures):
    distances, field = temperature_field(PROBE, GOOD, 6, 21, 36)
    assert field[step, 1:9] == pytest.approx(temperatures, abs=0.0075)
    assert distances[4] == pytest.approx(0.001)


@given(st.floats(0.003, 2), st.floats(2e4, 2e6), st.floats(0.001, 0.05), st.booleans())
def test_the_field_stays_between_sink_and_room(conductivity, heat_capacity, thickness, held):
    panel = Slab(conductivity, heat_capacity, thickness)
    _, field = temperature_field(PROBE, panel, 6, 21, 100, held)
    assert stable_step(PROBE, panel) <= 0.02
    assert 6 - 1e-9 <= field.min() <= field.max() <= 21 + 1e-9
