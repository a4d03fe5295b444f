from dataclasses import replace

import numpy as np
import pytest

import irpipe
from irpipe import InputError
from simulation.campaign import Camera, Campaign
from simulation.masonry import Climate, Wall
from tests.studies import codes, finding, row, run_campaign

CAMERA = Camera(offset=1.2, shake=2)
FAINT = Wall(psi_bed=0.004, psi_head=0.002, ripple=0.1)


def run_both_ways(folder, campaign, **regions):
    study = campaign.study([{"method": "ir_psi"}, {"method": "ir_psi", "name": "found", "joints": "courses"}])
    study["specimens"]["wall"]["regions"] |= {"courses": campaign.camera.area(0, 0.05, 0.44, 0.25), **regions}
    return irpipe.run(campaign.write(folder, study))


@pytest.mark.parametrize(
    "campaign",
    [
        Campaign(camera=CAMERA),
        Campaign(FAINT, camera=CAMERA),
        Campaign(replace(FAINT, web_spacing=0.038, webs_per_brick=True)),
        Campaign(Wall(tails=True), Climate(stratification=1.5)),
        Campaign(camera=replace(CAMERA, slant=0.35, tilt=3, pixel=0.007)),
        Campaign(camera=Camera(tilt=4)),
        Campaign(camera=Camera(barrel=-0.08)),
        Campaign(climate=Climate("field", "outside", radiant=-6), frames=36),
    ],
    ids=["plain", "faint", "own webs", "tails", "oblique", "rolled", "barrel", "outside"],
)
def test_drawn_and_found_joints_within_ten_percent(tmp_path, campaign):
    results, wall = run_both_ways(tmp_path, campaign), campaign.wall
    for part, true in (
        ("bed_joint", wall.psi_bed),
        ("head_joint", wall.psi_head),
        ("bed", wall.psi_bed),
        ("head", wall.psi_head),
    ):
        found = row(results, "psi", part)
        assert found.value == pytest.approx(true, rel=0.1)
        assert found.low < true < found.high
    assert finding(results, "joint_closure").severity == "info"
    assert not codes(results) & {"joint_too_faint", "line_not_square", "line_too_short"}


def test_incidence_and_temperature_factors(tmp_path):
    campaign = Campaign(Wall(ripple=0), Climate(stratification=0))
    results, wall = run_campaign(tmp_path, campaign, [{"method": "ir_psi", "lines": "bed_joint"}]), campaign.wall
    coldest = campaign.climate.surface(
        wall, campaign.frame_seconds, wall.pattern(np.array(0.0625), np.array(0.125))
    ).mean()
    assert row(results, "incidence_factor", "bed_joint").value == pytest.approx(1 + 0.016 / (0.45 * 0.25), rel=0.003)
    assert row(results, "f_Rsi", "bed_joint").value == pytest.approx((coldest + 4) / 29.4, abs=0.005)


def test_a_wall_without_joints_says_so(tmp_path):
    results = run_both_ways(tmp_path, Campaign(Wall(psi_bed=0, psi_head=0, ripple=0.1)))
    assert row(results, "psi", "head_joint").low < 0 < row(results, "psi", "head_joint").high
    assert {"joint_too_faint", "no_joints_found"} <= codes(results, "warning")
    assert not [found for found in results.rows if found.method == "found"]


def test_a_slanting_line_is_noticed(tmp_path):
    results = run_both_ways(
        tmp_path, Campaign(Wall(psi_head=0, ripple=0)), slanting={"line": [[75, 60], [105, 100]], "width": 7}
    )
    assert finding(results, "line_not_square").value == pytest.approx(np.degrees(np.arctan(30 / 40)), abs=3)


def test_without_a_pixel_size_there_is_no_psi(tmp_path):
    results = run_campaign(tmp_path, Campaign(frames=3), pixel_size=None)
    assert "psi" not in set(results.table.quantity)
    assert "no_pixel_size" in codes(results, "warning")


def test_a_box_is_no_line(tmp_path):
    with pytest.raises(InputError, match="is not a line"):
        run_campaign(tmp_path, Campaign(frames=1), [{"method": "ir_psi", "lines": ["centre"]}])
