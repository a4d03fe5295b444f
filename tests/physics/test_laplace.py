import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import erfc

from irpipe.physics.laplace import invert


@given(st.floats(-4, 4), st.floats(0, 7), st.sampled_from([1, 50, 2000]))
def test_a_step_into_a_half_space_over_any_span_of_times(start, decades, count):
    times = np.logspace(start, start + decades, count)
    found = invert(lambda p: np.exp(-np.sqrt(p)) / p, times)
    assert found == pytest.approx(erfc(0.5 / np.sqrt(times)), abs=1e-7)


def test_nothing_happens_before_time_zero():
    assert invert(lambda p: 1 / p, np.array([-2.0, 0.0])).tolist() == [0, 0]
