import pytest

import irpipe
from simulation.heavy_wall import HOUR, WALLS, field_log
from tests.methods.heat_flow.builders import covers, row, run, subjects

PLASTERBOARD = {"thickness": 0.0125, "conductivity": 0.25, "heat_capacity": 900_000}


@pytest.mark.parametrize(("hours", "passes"), [(69, False), (72, True)])
def test_69_hours_do_not_pass_for_72(tmp_path, hours, passes):
    log = field_log(WALLS["solid brick"], 4, 0, step=3 * HOUR)
    results = run(tmp_path, ["hfm_average"], log.iloc[: hours // 3])
    assert ("duration" in subjects(results, "criterion_passed")) == passes


@pytest.mark.parametrize(
    ("layer", "kind"),
    [
        ({"name": "brick", "resistance": 0.18}, "heavy"),
        ({"thickness": 0.1, "resistance": 0.15}, "heavy"),
        ({"resistance": 0.33}, "heavy"),
        ({"resistance": 0.18}, "light"),
        ({"name": "Air gap", "thickness": 0.1, "resistance": 0.18}, "light"),
    ],
)
def test_only_an_air_gap_holds_no_heat(tmp_path, layer, kind):
    log = field_log(WALLS["solid brick"], 1, 0, step=HOUR)
    assert row(run(tmp_path, ["hfm_average"], log, layers=[PLASTERBOARD, layer]), "C").note.startswith(kind)


def test_calm_hours_of_a_real_wall_are_no_chamber_test(tmp_path, reference_data):
    """R = 0.426 m² K/W, by Gori et al. (2017)."""
    log = irpipe.read_log(reference_data / "files/logs/gori2017_wall.csv")
    sensors = {"surface_inside": "T_int", "surface_outside": "T_ext", "heat_flux": "Q_in"}
    found = [
        row(run(tmp_path, ["hfm_average"], log[start : start + 72], sensors=sensors), "R")
        for start in range(0, 768, 48)
    ]
    assert all(one.note.startswith("heavy") for one in found)
    assert sum(covers(one, 0.426) for one in found) >= 15
