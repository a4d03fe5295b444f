import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from irpipe.results.uncertainty import propagate
from irpipe.settings.uncertainty import UncertaintySettings

SETTINGS = UncertaintySettings()


@given(st.floats(0.1, 5), st.floats(0.1, 5))
def test_a_sum_adds_in_quadrature(a, b):
    found = propagate(lambda errors: {"sum": 7 + errors.shift("a", a) + errors.shift("b", b)}, SETTINGS)["sum"]
    assert found.value == 7
    assert found.uncertainty == pytest.approx(np.hypot(a, b), rel=0.03)
    assert found.high - found.low == pytest.approx(2 * 1.96 * np.hypot(a, b), rel=0.05)
    assert found.budget[0].share == pytest.approx(max(a, b) ** 2 / (a**2 + b**2))


def test_one_name_is_one_error():
    def model(errors):
        return {"gap": errors.shift("offset", 2) - errors.shift("offset", 2) + errors.shift("noise", 0.1)}

    found = propagate(model, SETTINGS)["gap"]
    assert found.uncertainty == pytest.approx(0.1, rel=0.01)
    assert [entry.input for entry in found.budget] == ["noise"]


def test_a_factor_is_log_normal():
    found = propagate(lambda errors: {"h": 10 * errors.factor("h", 0.4)}, SETTINGS)["h"]
    assert (found.low, found.high) == pytest.approx((10 * np.exp(-0.784), 10 * np.exp(0.784)), rel=0.01)


def test_the_seed_decides_the_draws():
    def model(errors):
        return {"x": errors.shift("a", 1) * errors.factor("b", 0.3)}

    assert propagate(model, SETTINGS) == propagate(model, SETTINGS) != propagate(model, UncertaintySettings(seed=1))


def test_an_exact_value_has_no_interval():
    assert propagate(lambda errors: {"x": 3 + errors.shift("a", 0)}, SETTINGS)["x"].uncertainty is None
