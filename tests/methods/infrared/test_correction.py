import numpy as np
import pytest

from irpipe import InputError
from simulation.campaign import Camera, Campaign
from simulation.climate import Climate
from simulation.wall import Wall
from tests.studies import codes, flat_wall, row, run_campaign, run_study, write_grid

WARM_ROOM = Campaign(Wall(emissivity=0.8), Climate(radiant=40, convection=25, stratification=0), patches=True, frames=4)
TAPE = {"reference": "tape", "region": "centre"}


def test_the_thesis_foil_procedure(tmp_path):
    """Carmagnini 2018, §6.3, filled wall: foil at 26.0 °C, a foil reference at 24.2 °C, brick as in Table 9."""
    write_grid(tmp_path / "frame.csv", np.repeat([[25.223, 26.07488, 25.99816]], 10, axis=1).repeat(12, axis=0))
    frames = {
        "path": "frame.csv",
        "recorded_with": {"emissivity": 0.93, "reflected_temperature": 25},
        "reflected_temperature": {"foil": "crumpled", "emissivity": 0},
        "emissivity": {"reference": "smooth", "reference_emissivity": 0.04, "region": "brick"},
    }
    regions = {name: {"box": [10 * at, 0, 10 * at + 10, 12]} for at, name in enumerate(("brick", "crumpled", "smooth"))}
    results = run_study(tmp_path, {"specimens": {"filled": {"frames": frames, "regions": regions}}})
    assert row(results, "reflected_temperature").value == pytest.approx(26.0, abs=0.01)
    assert row(results, "reference_temperature").value == pytest.approx(24.2, abs=0.05)
    assert row(results, "emissivity").value == pytest.approx(0.44, abs=0.02)
    assert "emissivity_ill_conditioned" in codes(results, "warning")


@pytest.mark.parametrize("emissivity", [TAPE, {"contact": "surface_inside"}])
def test_emissivity_far_from_the_reflected_temperature(tmp_path, emissivity):
    results = run_campaign(tmp_path, WARM_ROOM, [], emissivity=emissivity, offset=None)
    assert row(results, "emissivity").value == pytest.approx(0.8, abs=0.005)
    assert row(results, "reflected_temperature").value == pytest.approx(25.4 + 40, abs=0.1)
    assert "emissivity_ill_conditioned" not in codes(results)


def test_emissivity_by_contact_in_an_ordinary_room_is_ill_conditioned(tmp_path):
    results = run_campaign(tmp_path, Campaign(frames=2), [], emissivity={"contact": "surface_inside"}, offset=None)
    assert "emissivity_ill_conditioned" in codes(results, "warning")


def test_the_foils_own_emission_is_removed(tmp_path):
    campaign = Campaign(climate=Climate(radiant=5), camera=Camera(noise=0), frames=1)
    room = campaign.climate.air(campaign.frame_seconds)[0] + 5
    careful = run_campaign(tmp_path, campaign, [], offset=None)
    textbook = run_campaign(
        tmp_path, campaign, [], offset=None, reflected_temperature={"foil": "foil", "emissivity": 0}
    )
    wall = row(careful, "temperature", "centre").value
    assert row(careful, "reflected_temperature").value == pytest.approx(room, abs=0.005)
    assert row(textbook, "reflected_temperature").value == pytest.approx(0.96 * room + 0.04 * wall, abs=0.005)


def test_without_settings_the_file_is_left_as_it_is(tmp_path):
    results = run_study(tmp_path, flat_wall(tmp_path, recorded_with={"emissivity": 0.7, "reflected_temperature": -5}))
    assert row(results, "temperature", "spot").value == pytest.approx(18, abs=1e-4)


def test_a_correction_is_never_applied_twice(tmp_path):
    with pytest.raises(InputError, match="recorded_with"):
        run_study(tmp_path, flat_wall(tmp_path, emissivity=0.9))
