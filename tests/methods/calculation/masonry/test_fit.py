"""Fits to simulated thermograms of a wall of solid blocks, whose conductivities the study has wrong."""

import pytest
from pytest import approx

import irpipe
from irpipe.errors import InputError
from simulation.campaign import Camera, Campaign
from simulation.wall import Wall
from tests.studies import codes, finding, row

WALL = Wall(conductivity=0.16, slots=None, mortar=0.9, brick=0.375, depth=0.24, head=0.01)
CAMPAIGN = Campaign(WALL, camera=Camera(shape=(72, 96), pixel=0.25 / 24, offset=0.8, tilt=2), frames=3)
COAT = {"thickness": 0.01, "conductivity": 0.55}
ENTRY = {
    "method": "masonry",
    "plan": {"length": 0.365, "thickness": 0.24, "conductivity": 0.25},
    "height": 0.238,
    "joints": {"bed": 0.012, "head": 0.01, "conductivity": 0.4},
    "plaster": {"inside": COAT, "outside": COAT},
    "fit": {"region": "courses", "materials": ["unit", "joints"]},
}


@pytest.fixture(scope="module")
def fit(tmp_path_factory):
    folder = CAMPAIGN.write(tmp_path_factory.mktemp("survey")).parent
    return lambda frames={}, **changes: irpipe.run(CAMPAIGN.study([ENTRY | changes], **frames), root=folder)


def test_the_wall_as_built(fit):
    results = fit()
    truths = {
        ("U_av", None): (WALL.average_transmittance, 0.04),
        ("psi", "bed"): (WALL.psi_bed, 0.08),
        ("lambda", "joints"): (WALL.mortar, 0.15),
        ("lambda", "unit"): (WALL.conductivity, 0.08),
    }
    for key, (truth, within) in truths.items():
        found = row(results, *key)
        assert found.value == approx(truth, rel=within)
        assert found.low < truth < found.high
        assert "convective coefficient" in {entry.input for entry in found.budget}
    assert {code for code in codes(results) if code.startswith("fit")} == {"fit_quality"}


def test_a_wrong_plan_is_said_not_to_fit(fit):
    assert "fit_poor" in codes(fit(plaster={}), "warning")


def test_another_wall_gives_no_result(fit):
    results = fit(height=0.14, plan=ENTRY["plan"] | {"length": 0.24})
    assert "fit_failed" in codes(results, "warning")
    assert not [row for row in results.rows if row.kind == "masonry"]


def test_the_far_plaster_cannot_be_told_from_the_units(fit):
    results = fit(fit={"region": "courses", "materials": ["unit", "joints", "plaster outside"]})
    assert "plaster outside" in finding(results, "fit_ambiguous").subject


@pytest.mark.parametrize(
    ("region", "frames", "message"),
    [
        ("centre", {}, "Take in two of each"),
        ("bed_joint", {}, "has no area"),
        ("courses", {"pixel_size": None}, "Add `pixel_size`"),
    ],
)
def test_a_picture_that_cannot_be_fitted_is_refused(fit, region, frames, message):
    with pytest.raises(InputError, match=message):
        fit(frames, fit={"region": region, "materials": ["joints"]})
