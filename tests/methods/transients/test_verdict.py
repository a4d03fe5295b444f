import pytest
from pydantic import ValidationError

from irpipe.methods.transients.options import PanelLimits
from irpipe.methods.transients.verdict import judge
from irpipe.results import Result


def interval(low, high):
    return Result(quantity="lambda", value=(low + high) / 2, unit="W/(m K)", low=low, high=high, basis="material")


@pytest.mark.parametrize(
    ("low", "high", "state"),
    [
        (0.003, 0.006, "intact"),
        (0.0056, 0.009, "aged"),
        (0.016, 0.025, "punctured"),
        (0.0045, 0.0075, "undecided"),
        (0.009, 0.016, "undecided"),
        (0.0055, 0.0065, "undecided"),
        (0.011, 0.014, "undecided"),
    ],
)
def test_a_state_needs_an_interval_that_reaches_it_and_no_other(low, high, state):
    assert judge(interval(low, high), PanelLimits()).finding(None, "tps").code == f"panel_{state}"


def test_limits_that_touch_act_as_plain_thresholds():
    limits = PanelLimits(intact_below=0.0055, aged=(0.0055, 0.012), punctured_above=0.012)
    assert judge(interval(0.003, 0.006), limits).state == "undecided"
    assert judge(interval(0.0056, 0.0065), limits).state == "aged"


def test_a_fit_that_is_not_trusted_decides_nothing():
    assert judge(interval(0.003, 0.004), PanelLimits(), trusted=False).state == "undecided"


@pytest.mark.parametrize(
    "limits", [{"intact_below": 0.008}, {"intact_below": 5, "aged": (7, 9), "punctured_above": 15}]
)
def test_limits_out_of_order_or_in_milliwatts_are_refused(limits):
    with pytest.raises(ValidationError, match="must rise"):
        PanelLimits(**limits)
