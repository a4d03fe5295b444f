import pytest

from irpipe.errors import InputError
from tests.methods.transients.builders import result, run, warnings_of

PLAN = {"method": "tps", "sensor": "disc", "power": 0.02, "radius": 0.0064, "conductivity": 0.032, "duration": 40}


def test_a_plan_gives_the_papers_rises_and_the_power_for_two_kelvin(tmp_path):
    results = run(tmp_path, PLAN | {"positions": {"middle": [0, 0]}}, heat_capacity=51_000)
    found = [result(results, "temperature_rise", part).value for part in (None, "centre", "middle", "steady")]
    assert found == pytest.approx([8.225, 10.293, 10.293, 13.193], rel=1e-3)
    assert result(results, "probing_depth").value == pytest.approx(0.01, rel=0.01)
    (plan,) = results.findings
    assert "4.86 mW" in plan.message
    assert "19.6 to 65.3 s" in plan.message


def test_a_sample_hardly_wider_than_the_sensor_warms_as_in_one_dimension(tmp_path):
    results = run(tmp_path, PLAN | {"sample_radius": 0.006401}, heat_capacity=51_000)
    assert result(results, "temperature_rise").value == pytest.approx(13.728, rel=1e-3)  # 2q √(t/π) / e
    assert warnings_of(results) == {"probing_depth"}


@pytest.mark.parametrize(
    ("keys", "specimen", "cause"),
    [
        ({"duration": None}, {}, "add `duration`"),
        ({}, {}, "needs the core's `heat_capacity`"),
        ({}, {"heat_capacity": 1450}, "density"),
        ({"panel": "fumed_silica"}, {}, "for a measurement"),
        ({"sample_radius": 0.02, "sensor": "rings"}, {}, "plain disc"),
        ({"positions": {"deep": [0, 0.03]}}, {"heat_capacity": 5e4, "thickness": 0.02}, "outside the sample"),
    ],
)
def test_refusals_name_the_cause(tmp_path, keys, specimen, cause):
    with pytest.raises(InputError, match=cause):
        run(tmp_path, PLAN | keys, **specimen)
