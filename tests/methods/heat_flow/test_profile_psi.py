import numpy as np
import pytest

from irpipe import InputError
from tests.studies import codes, row, run_study, write_table

ROW = {"method": "profile_psi", "channels": ["A", "B", "C"], "positions": [0, 0.1, 0.4], "temperatures": [20, 0]}


def run(folder, method, **channels):
    write_table(folder / "log.csv", **({"A": 19.0, "B": 17.0, "C": 19.0, "q": 8.0, "Ti": 20.0} | channels))
    return run_study(folder, {"logs": ["log.csv"], "specimens": {"stud": {"methods": [ROW | method]}}})


@pytest.mark.parametrize("method", [{"resistance": 0.125}, {"flux_1d": 8}, {"flux_1d": "q", "temperatures": ["Ti", 0]}])
def test_a_triangle_of_excess_flux(tmp_path, method):
    """8, 24 and 8 W/m²: the excess is ½ × 16 × 0.4 = 3.2 W/m."""
    results = run(tmp_path, method)
    assert (row(results, "psi").value, row(results, "heat_flow").value) == pytest.approx((3.2 / 20, 6.4))


def test_sensors_on_the_cold_side(tmp_path):
    results = run(tmp_path, {"resistance": 0.125, "temperatures": [0, 20]}, A=1.0, B=3.0, C=1.0)
    assert row(results, "psi").value == pytest.approx(0.16)


def test_temperatures_in_the_wrong_order_are_noticed(tmp_path):
    assert "temperatures_order" in codes(run(tmp_path, {"resistance": 0.125, "temperatures": [0, 20]}), "warning")


def test_a_window_that_includes_the_warm_up_is_noticed(tmp_path):
    warming = 19 - 3 * np.exp(-np.arange(120) / 10)
    assert "unsteady_conditions" in codes(run(tmp_path, {"resistance": 0.125}, A=warming))
    assert "unsteady_conditions" not in codes(run(tmp_path, {"resistance": 0.125, "last": 30}, A=warming))


@pytest.mark.parametrize(
    ("method", "words"),
    [
        ({}, "either `resistance`"),
        ({"resistance": 1, "positions": [0, 0.1]}, "2 positions for 3 channels"),
        ({"resistance": 1, "positions": [0, 0.2, 0.1]}, "one way"),
        ({"resistance": 1, "channels": ["A", "Bb", "C"]}, "Did you mean 'B'"),
        ({"resistance": 1, "last": 500}, "only 120"),
    ],
)
def test_refusals(tmp_path, method, words):
    with pytest.raises(InputError, match=words):
        run(tmp_path, method)
