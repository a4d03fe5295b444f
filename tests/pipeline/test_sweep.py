"""A wall at 18 °C in a room at 20 °C, with 0 °C outside: U = h × (2 + offset) / 20."""

import pytest

from irpipe import InputError
from tests.studies import flat_wall, row, run_study


def test_keys_of_the_entry_the_frames_and_the_specimen(tmp_path):
    sweep = {"h": [5, "iso6946"], "offset": [-1, 0.5], "thickness": [0.5], "regions.spot.box": [[0, 0, 3, 3]]}
    results = run_study(tmp_path, flat_wall(tmp_path, {"sweep": sweep}), out=tmp_path / "out")
    expected = {None: 0.8, "h=5": 0.5, "h=iso6946": 0.1 / 0.13, "offset=-1": 0.4, "offset=0.5": 1.0}
    assert {part: row(results, "U", part).value for part in expected} == pytest.approx(expected, rel=0.001)
    assert row(results, "lambda", "thickness=0.5").value == pytest.approx(0.5 * 16 / 17, rel=0.001)
    assert len(list((tmp_path / "out").rglob("*sweep*.png"))) == 1


def test_correlations_side_by_side(tmp_path):
    results = run_study(tmp_path, flat_wall(tmp_path, {"h": None, "sweep": {"convective": ["walton", 2.65]}}))
    low, high = (row(results, "U", f"convective={value}").value for value in ("walton", 2.65))
    assert high - low == pytest.approx((2.65 - 1.65) * 2 / 20, abs=0.001)


@pytest.mark.parametrize(
    ("sweep", "words"),
    [
        ({"emisivity": [0.9]}, "Did you mean 'emissivity'"),
        ({"emissivity": [0.9]}, "with emissivity=0.9, .*recorded_with"),
        ({"h": [8, -1]}, r"sweep.h\[1\]: with h=-1"),
        ({"layers.3.thickness": [0.1]}, "with layers.3.thickness=0.1"),
        ({"h": 8}, "give a list"),
        ({}, "nothing to sweep"),
    ],
)
def test_a_bad_sweep_names_its_value(tmp_path, sweep, words):
    with pytest.raises(InputError, match=words):
        run_study(tmp_path, flat_wall(tmp_path, {"sweep": sweep}))
