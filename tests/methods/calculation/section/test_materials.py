"""Cavities, uncertain materials, and what is said of flanks and of mould."""

import numpy as np
import pytest
from pytest import approx

from irpipe.errors import InputError
from irpipe.physics.conduction.cavities import iso6946
from tests.methods.calculation.section.building import boundary, box, finding, row, run, value, wall, warnings

AIR = {"cavity": "iso6946"}
LEAVES = [box("masonry", 0, 0, 1, 0.3), box("gap", 0, 0.125, 1, 0.175)]


def cavity_wall(gap=AIR, shapes=LEAVES, **changes):
    return wall(materials={"masonry": 0.8, "gap": gap}, shapes=shapes) | changes


@pytest.mark.parametrize(
    ("direction", "table"),
    [
        ("sideways", {5: 0.11, 7: 0.13, 10: 0.15, 15: 0.17, 25: 0.18, 300: 0.18}),
        ("upwards", {5: 0.11, 10: 0.15, 25: 0.16, 300: 0.16}),
        ("downwards", {5: 0.11, 25: 0.19, 50: 0.21, 100: 0.22, 300: 0.23}),
    ],
)
def test_the_air_layers_of_iso_6946(direction, table):
    assert [depth / 1000 / iso6946(depth / 1000, 1e3, direction) for depth in table] == approx(
        list(table.values()), abs=0.006
    )


@pytest.mark.parametrize(
    ("keys", "resistance"), [({}, 0.18), ({"direction": "upwards"}, 0.16), ({"ventilated": "slightly"}, 0.09)]
)
def test_a_cavity_wall(tmp_path, keys, resistance):
    results = run(tmp_path, cavity_wall(AIR | keys))
    assert 1 / value(results, "U") - 0.17 - 0.25 / 0.8 == approx(resistance, abs=0.008)
    assert value(results, "psi") == approx(0, abs=1e-9)


def test_the_wooden_frame_of_iso_10077_2(tmp_path):
    solids = {"wood": [(0, 0, 110, 66), (26, 66, 110, 83)], "panel": [(95, 18, 300, 46)]}
    solids["epdm"] = [(26, 66, 42, 69), (48, 15, 63, 18), (95, 15, 110, 18), (95, 46, 110, 49)]
    solids |= {"closed": [(42, 15, 48, 69), (90, 15, 95, 49)], "groove": [(63, 0, 68, 18)]}
    inner = [[0, 66], [9, 66], [26, 66], [26, 83], [110, 83], [110, 76], [110, 46], [140, 46], [300, 46]]
    stretches = [(0, 2, 0.13), (1, 4, 0.2), (3, 6, 0.13), (5, 8, 0.2), (7, 9, 0.13)]
    air = {"cavity": "iso10077"}
    section = {
        "unit": "mm",
        "materials": {"wood": 0.13, "panel": 0.035, "closed": air, "groove": air | {"ventilated": "slightly"}},
        "shapes": [box(name, *corners) for name, boxes in solids.items() for corners in boxes],
        "boundaries": [
            boundary("outside", [[0, 0], [110, 0], [110, 18], [300, 18]], 0, 0.04),
            *(boundary("inside", inner[start:stop], 20, resistance) for start, stop, resistance in stretches),
        ],
    }
    assert value(run(tmp_path, section), "L2D") == approx(0.346, rel=0.01)


def test_a_slanted_sheet_parts_one_cavity_into_two(tmp_path):
    """As if each had been given its own name."""
    sheet = {"material": "masonry", "polygon": [[0.02, 0.1], [0.03, 0.1], [0.09, 0.2], [0.08, 0.2]]}
    right = {"material": "other", "polygon": [[0.04, 0.125], [1, 0.125], [1, 0.175], [0.07, 0.175]]}
    one = cavity_wall(shapes=[*LEAVES, sheet], flanking=[], points={"left": [0.01, 0.13]})
    two = one | {"materials": one["materials"] | {"other": AIR}, "shapes": [*LEAVES, right, sheet]}
    whole = one | {"shapes": LEAVES}
    parted, named, plain = (value(run(tmp_path, own, max_cells=4000), "L2D") for own in (one, two, whole))
    assert parted == approx(named, rel=1e-4)
    assert parted != approx(plain, rel=1e-3)


def test_a_bent_cavity_is_flagged(tmp_path):
    shapes = [LEAVES[0], box("gap", 0.1, 0.05, 0.9, 0.06), box("gap", 0.1, 0.05, 0.11, 0.25)]
    assert "cavity_shape" in warnings(run(tmp_path, cavity_wall(shapes=shapes), max_cells=4000))


def test_a_sweep_fills_a_cavity(tmp_path):
    results = run(tmp_path, cavity_wall(), sweep={"materials": {"gap": [0.04]}})
    assert value(results, "U", "gap=0.04") == approx(1 / (0.17 + 0.25 / 0.8 + 1.25))


def test_an_uncertain_material_widens_the_interval(tmp_path):
    results = run(tmp_path, wall(materials={"masonry": 0.8, "foam": {"conductivity": 0.04, "uncertainty": 0.1}}))
    ends = 1 / (0.42 + 2.5 * np.exp([0.196, -0.196]))
    for quantity in ("U", "L2D"):
        assert [row(results, quantity).low, row(results, quantity).high] == approx(ends, rel=0.002)
        assert row(results, quantity).budget[0].input == "conductivity of foam"
    assert row(results, "psi").high == approx(0, abs=1e-6)


def test_a_wall_that_passes_at_0_13_and_fails_at_0_25(tmp_path):
    results = run(tmp_path, wall(materials={"masonry": 0.8, "foam": 0.8}))
    assert value(results, "f_Rsi") == approx(1 - 0.13 / 0.545)
    assert value(results, "f_Rsi", "Rsi 0.25") == approx(1 - 0.25 / 0.665)
    assert "At Rsi 0.13 " in row(results, "f_Rsi").note
    assert "At Rsi 0.25 " in row(results, "f_Rsi", "Rsi 0.25").note
    assert warnings(results) == {"low_temperature_factor"}


@pytest.mark.parametrize(("webs", "flagged"), [([0.1], True), ([0.2, 0.5, 0.8], True), ([0.8], False)])
def test_a_cut_between_webs_is_flagged(tmp_path, webs, flagged):
    shapes = [*wall()["shapes"], *(box("web", at, 0.2, at + 0.01, 0.3) for at in webs)]
    results = run(tmp_path, wall(shapes=shapes, materials=wall()["materials"] | {"web": 0.1}), max_cells=4000)
    assert ("flanking_disturbed" in warnings(results)) == flagged
    assert not flagged or "`masonry`" in finding(results, "flanking_disturbed").message


def test_a_shape_may_be_a_boundarys_air(tmp_path):
    inside, outside = wall()["boundaries"]
    shapes = [box("inside", 0, -0.1, 1, 0), *wall()["shapes"]]
    assert value(run(tmp_path, wall(shapes=shapes, boundaries=[inside | {"path": None}, outside])), "L2D") == approx(
        1 / 2.92
    )


@pytest.mark.parametrize(
    ("gap", "message"),
    [
        ({"cavity": "iso694"}, "materials.gap.cavity"),
        (AIR | {"conductivity": 1}, "either a `conductivity` or a `cavity`"),
        ({"conductivity": 1, "direction": "upwards"}, "apply only to a `cavity`"),
        ({"conductivity": 1, "uncertainty": 10}, "materials.gap.uncertainty"),
    ],
)
def test_bad_materials_are_refused(tmp_path, gap, message):
    with pytest.raises(InputError, match=message):
        run(tmp_path, cavity_wall(gap))
