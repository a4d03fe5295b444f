import pytest
from hypothesis import given
from hypothesis import strategies as st

from irpipe.results.comparison import compare
from irpipe.results.wording import remarks
from tests.report.builders import results, row


def only(*rows, **fields):
    (comparison,) = compare(results(*rows, **fields))
    (difference,) = comparison.differences
    return difference


@pytest.mark.parametrize(("value", "verdict"), [(1.049, "agree"), (1.051, "differ"), (0.949, "differ")])
def test_intervals_combine_in_quadrature(value, verdict):
    found = only(row("a", 1.0, 0.03), row("b", value, 0.04))
    assert (found.margin, found.verdict) == (pytest.approx(0.05), verdict)


def test_a_lopsided_interval_counts_on_the_side_that_faces_the_other_value():
    lopsided = row("a", 1.0, low=0.99, high=1.5)
    assert only(lopsided, row("b", 1.2, 0.01)).verdict == "agree"
    assert only(lopsided, row("b", 0.8, 0.01)).verdict == "differ"


def test_a_large_difference_within_a_larger_margin_is_no_agreement():
    assert only(row("a", 1.0, 0.1), row("b", 1.6, 1.0)).verdict == "inconclusive"


@pytest.mark.parametrize("value", [1.0, 1.05, 1.5])
def test_a_value_with_no_interval_gets_no_verdict(value):
    for first in (row("a", 1.0, 0.1), row("a", 1.0)):
        found = only(first, row("b", value))
        assert (found.verdict, found.margin) == ("unknown", None)


@pytest.mark.parametrize(
    "pair",
    [
        (row("a", 0.5, 0.1), row("b", 0.5, 0.1, "U_av", basis="area")),
        (row("a", 0.5, 0.1, "lambda", basis="material"), row("b", 0.5, 0.1, "lambda", basis="equivalent")),
    ],
)
def test_unlike_values_get_no_verdict_even_when_equal(pair):
    found = only(*pair)
    assert found.verdict == "unlike"
    assert remarks(found)[0].startswith("Unlike")


def test_shared_channels_are_named_with_their_roles():
    study = {"specimens": {"wall": {"sensors": {"heat_flux": {"channel": ["hf a"]}, "air_inside": "Ta"}}}}
    found = only(row("a", 1, depends_on=("HF A", "Ta", "Tb")), row("b", 1, depends_on=("HF A", "Ta")), study=study)
    assert found.shared == {"HF A": "heat_flux", "Ta": "air_inside"}
    assert "Not independent: both use HF A (heat flux), Ta (air inside)" in remarks(found)[-1]
    assert "same flux plate" in remarks(found)[-1]


@pytest.mark.parametrize(
    ("start", "end", "overlap"),
    [
        ("2025-02-11T11:30:00", "2025-02-11T14:00:00", True),
        ("2025-02-11T12:30:00", "2025-02-11T14:00:00", False),
        ("2025-02-11T10:10:00+00:00", "2025-02-11T10:20:00+00:00", True),
        (None, None, None),
    ],
)
def test_windows(start, end, overlap):
    first = row("a", 1, 0.1, start="2025-02-11T11:00:00+01:00", end="2025-02-11T12:00:00+01:00")
    found = only(first, row("b", 1, 0.1, start=start, end=end))
    assert found.windows_overlap is overlap
    assert bool(remarks(found)) == (overlap is False)


def test_agreement_through_a_wide_interval_is_called_weak():
    assert remarks(only(row("a", 1.0, 0.1), row("b", 1.3, 0.5)))[0].startswith("A weak test")


def test_temperatures_differ_in_kelvin():
    found = only(row("a", 0.5, quantity="temperature", part="A"), row("b", 1.0, quantity="temperature", part="A"))
    assert (found.percent, found.difference, found.unit) == (None, 0.5, "K")


def test_a_percentage_keeps_the_sign_of_the_difference_and_needs_a_base():
    assert only(row("a", -0.10), row("b", -0.05)).percent == pytest.approx(50)
    assert only(row("a", 0.0), row("b", 0.05)).percent is None


@given(*[st.floats(0.01, 10)] * 4)
def test_the_verdict_does_not_depend_on_the_reference(first, second, first_half, second_half):
    rows = row("a", first, first_half), row("b", second, second_half)
    assert only(*rows).verdict == only(*rows, reference="b").verdict
