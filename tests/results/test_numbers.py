import pytest
from hypothesis import given
from hypothesis import strategies as st

from irpipe.results.numbers import rounded, span
from tests.report.builders import row


@pytest.mark.parametrize(
    ("value", "uncertainty", "quantity", "expected"),
    [
        (0.591234, 0.0304, "U", ("0.591", "0.030", "W/(m² K)")),
        (0.591234, 0.0996, "U", ("0.59", "0.10", "W/(m² K)")),
        (0.591234, None, "U", ("0.5912", "", "W/(m² K)")),
        (1.23456e-7, 2.1e-9, "diffusivity", ("0.1235", "0.0021", "10⁻⁶ m²/s")),
        (1_654_321, 123_000, "heat_capacity", ("1.65", "0.12", "10⁶ J/(m³ K)")),
        (1234.5, 130, "effusivity", ("1230", "130", "W s^0.5/(m² K)")),
        (-1e-9, 0.12, "temperature", ("0.00", "0.12", "°C")),
        (9.51234567, 1e-12, "heat_flow", ("9.51235", "<0.00001", "W/m")),
        (3.32, 400, "R", ("3.3", "400.0", "m² K/W")),
        (3.32, 2e5, "R", ("3.3", "200000.0", "m² K/W")),
        (3.32, 400, "temperature", ("3.3", "400.0", "°C")),
        (0.0, None, "new", ("0.000", "", "")),
    ],
)
def test_values_are_rounded_to_the_second_digit_of_their_uncertainty(value, uncertainty, quantity, expected):
    found = rounded(row("a", value, quantity=quantity, uncertainty=uncertainty))
    assert (found.value, found.uncertainty, found.unit) == expected


@given(st.floats(1e-3, 1e3), st.floats(1, 1e7))
def test_a_wide_interval_or_range_leaves_two_digits(value, ratio):
    assert float(rounded(row("a", value, uncertainty=value * ratio)).value) == pytest.approx(value, rel=0.051)
    ends, unit = span([row("a", value, quantity="new"), row("a", value * ratio, quantity="new")])
    assert float(ends.split()[0]) > 0, unit


@given(st.floats(1e-3, 1e3), st.floats(1e-3, 2))
def test_rounding_moves_a_value_by_far_less_than_its_uncertainty(value, fraction):
    found = rounded(row("a", value, uncertainty=value * fraction))
    assert abs(float(found.value) - value) <= 0.051 * value * fraction
