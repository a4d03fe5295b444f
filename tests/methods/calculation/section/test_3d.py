"""3-D details: ISO 10211's cases 3 and 4, and a 2-D one drawn out."""

import sys

import pytest
from pytest import approx

from irpipe.errors import InputError
from irpipe.readers.yaml_file import read_yaml
from tests.methods.calculation.section.building import ROOT, box, finding, row, run, value, warnings

FIXTURES = ROOT / "tests/fixtures"


def air(name, temperature, resistance):
    return {"name": name, "temperature": temperature, "resistance": resistance}


def slab(*more, **changes):
    """A square metre with U = 1 / 2.17."""
    shapes = [box("inside", 0, -1, 0, 1, 0, 1), box("outside", 0, 0.2, 0, 1, 1, 1), box("board", 0, 0, 0, 1, 0.2, 1)]
    return {
        "materials": {"board": 0.1},
        "shapes": [*shapes, *more],
        "boundaries": [air("inside", 20, 0.13), air("outside", 0, 0.04)],
        "flanking": [{"cut": [[1, 0, 1], [1, 0.2, 1]], "area": 1}],
    } | changes


@pytest.mark.parametrize("multigrid", [True, False])
def test_iso_10211_case_4(tmp_path, monkeypatch, multigrid):
    if not multigrid:
        monkeypatch.setitem(sys.modules, "pyamg", None)
    results = run(tmp_path, FIXTURES / "iso10211_case4.yaml", max_cells=42_000)
    assert (value(results, "heat_flow"), row(results, "heat_flow").unit) == (approx(0.540, rel=0.002), "W")
    assert value(results, "temperature", "end of the bar") == approx(0.805, abs=0.005)
    assert value(results, "chi") == approx(0.540 - 1 / 2.2, abs=0.001)
    assert finding(results, "heat_balance").value < 1e-6


def test_iso_10211_case_3(tmp_path):
    layers = [
        box("outside", -0.2, -0.8, 0, 1.2, 1.2, 2.15),
        box("leaf", -0.1, -0.1, 0, 1.2, 1.2, 2.15),
        box("foam", 0, 0, 0, 1.2, 1.2, 2.15),
        box("block", 0.05, 0.05, 0, 1.2, 1.2, 2.15),
        box("below", 0.2, 0.2, 0, 1.2, 1.2, 1),
        box("above", 0.2, 0.2, 1, 1.2, 1.2, 2.15),
        box("leaf", 0.2, 0.2, 1, 1.2, 1.2, 1.2),
        box("balcony", 0.05, -0.7, 1, 1.2, 1.2, 1.15),
    ]
    section = {
        "materials": {"leaf": 1, "foam": 0.04, "block": 0.7, "balcony": 2.5},
        "shapes": layers,
        "boundaries": [air("below", 20, 0.2), air("above", 15, 0.2), air("outside", 0, 0.05)],
        "points": {"ceiling": [0.2, 0.2, 1], "floor": [0.2, 0.2, 1.2]},
    }
    results = run(tmp_path, section, max_cells=40_000)
    flows = [value(results, "heat_flow", name) for name in ("below", "above", "outside")]
    assert flows == approx([46.09, 13.89, -59.98], rel=0.005)
    assert [value(results, "temperature", name) for name in section["points"]] == approx([11.32, 11.11], abs=0.1)


def test_a_plain_slab_less_a_linear_bridge(tmp_path):
    flanking = [*slab()["flanking"], {"psi": 0.02, "length": 0.5}]
    results = run(tmp_path, slab(flanking=flanking, points={"middle": [0.3, 0.1, 0.6]}), max_cells=10_000)
    assert value(results, "L3D") == approx(1 / 2.17)
    assert value(results, "chi") == approx(-0.01)
    assert value(results, "temperature", "middle") == approx(20 * 1.04 / 2.17)
    assert value(results, "f_Rsi", "Rsi 0.25") == approx(1 - 0.25 / 2.29)
    assert not warnings(results)


def test_a_cavity_round_a_tie(tmp_path):
    section = read_yaml(FIXTURES / "section_3d.yaml").data
    results = run(tmp_path, section, max_cells=10_000)
    # ISO 6946 gives 0.18 m² K/W for the air.
    assert value(results, "U") == approx(1 / 0.6, rel=0.02)


@pytest.mark.parametrize(
    ("shape", "code"),
    [
        (box("empty", 0.3, 0.05, 0.3, 0.5, 0.1, 0.5), "section_gap"),
        (box("empty", 0, -0.001, 0, 0.5, 0, 1), "section_gap"),
        (box("steel", 0.95, 0, 0, 0.96, 0.2, 1), "flanking_disturbed"),
    ],
)
def test_doubtful_details_are_flagged(tmp_path, shape, code):
    assert code in warnings(run(tmp_path, slab(shape), max_cells=3000))


@pytest.mark.parametrize(
    ("section", "message"),
    [
        (slab(box("board", 0, 0, 1, 1)), r"shapes\[3\]: this shape is 2-D and the first is 3-D"),
        (slab(box("board", 0, 0, 1, 1, 1)), r"shapes\[3\].box: the box has five numbers"),
        (slab(box("board", 2, 0, 0, 3, 1, 1)), r"shapes\[3\]: .* is an island"),
        (slab(box("outside", 0, -1, 0, 1, 0, 1)), r"boundaries\[0\]: its air touches no material"),
        (slab(box("inside", 0, 0, 0, 1, 1, 1)), r"no material is left"),
        (slab(points={"p": [0, 0]}), r"points.p: the shapes are 3-D"),
        (slab(points={"p": [0, 0.3, 0]}), r"points.p: the point lies outside"),
        (slab(flanking=[{"cut": [[0, 0, 0], [0, 0.2, 0]], "length": 1}]), r"in 3-D, give a `cut` and its `area`"),
        (slab(flanking=[{"cut": [[0, 0, 0], [0.1, 0.2, 0]], "area": 1}]), r"not square"),
        (slab(flanking=[{"cut": [[0, 0, 0], [0, 0.1, 0]], "area": 1}]), r"its end \[0, 0.1, 0\] is on no boundary"),
        (slab(boundaries=[air("inside", 20, 0.13), air("cold", 0, 0.04)]), r"a box whose `material` is 'cold'"),
        (
            slab(*(box("steel", *[n / 300] * 3, *[n / 300 + 0.001] * 3) for n in range(100))),
            r"their corners alone need",
        ),
    ],
)
def test_bad_details_are_refused(tmp_path, section, message):
    with pytest.raises(InputError, match=message):
        run(tmp_path, section)
