"""ISO 10211's reference cases, and Carmagnini 2018."""

import csv
from itertools import product

import numpy as np
import pytest
from pytest import approx

import irpipe
from tests.methods.calculation.section.building import ROOT, boundary, box, finding, run, value, warnings

STUD = ROOT / "sample_images/stud_wall"
CASE_1 = [
    [9.7, 13.4, 14.7, 15.1],
    [5.3, 8.6, 10.3, 10.8],
    [3.2, 5.6, 7.0, 7.5],
    [2.0, 3.6, 4.7, 5.0],
    [1.3, 2.3, 3.0, 3.2],
    [0.7, 1.4, 1.8, 1.9],
    [0.3, 0.6, 0.8, 0.9],
]


def test_iso_10211_case_1(tmp_path):
    points = {f"{row}{column}": [(column + 1) / 4, 2 - (row + 1) / 4] for row, column in product(range(7), range(4))}
    boundaries = [boundary("warm", [[0, 2], [1, 2]], 20), boundary("cold", [[0, 2], [0, 0], [1, 0]], 0)]
    results = run(tmp_path, {"shapes": [box("glass", 0, 0, 1, 2)], "boundaries": boundaries, "points": points})
    assert [value(results, "temperature", name) for name in points] == approx(np.ravel(CASE_1), abs=0.1)
    assert {row.quantity for row in results.rows} == {"temperature"}
    assert "meet at [0, 2]" in finding(results, "not_converged").message


def test_iso_10211_case_2(tmp_path):
    results = run(tmp_path, ROOT / "tests/fixtures/iso10211_case2.yaml")
    expected = [7.1, 0.8, 7.9, 6.3, 0.8, 16.4, 16.3, 16.8, 18.3]
    assert [value(results, "temperature", name) for name in "ABCDEFGHI"] == approx(expected, abs=0.1)
    assert value(results, "heat_flow") == approx(9.5, abs=0.1)
    assert value(results, "f_Rsi") == approx(16.8 / 20, abs=0.005)
    assert finding(results, "heat_balance").value < 1e-6
    assert not warnings(results)


@pytest.mark.parametrize(("mats", "name"), [("0", "no"), ("4.785", "thin"), ("9.735", "thick"), ("13.86", "foam")])
def test_the_bisco_runs(tmp_path, mats, name):
    with (STUD / "bisco.csv").open() as file:
        published = [entry for entry in csv.DictReader(file) if entry["rubber_thickness_mm"] == mats]
    fillers = [float(entry["filler_conductivity"]) for entry in published]
    # Two grids are enough for ISO 10211, and keep the test short.
    results = run(tmp_path, STUD / f"{name}_mats.yaml", sweep={"materials": {"filler": fillers}}, max_cells=20_000)
    assert len(fillers) == 10
    for filler, entry in zip(fillers, published, strict=True):
        assert value(results, "heat_flow", f"filler={filler:g}") == approx(float(entry["heat_flow_2d"]), rel=0.003)
        assert value(results, "U", f"filler={filler:g}") * 0.2541 * 20 == approx(
            float(entry["heat_flow_1d"]), rel=0.001
        )
    assert not warnings(results)


def test_table_7_and_the_virtual_thermocouples_of_table_13():
    results = irpipe.run(ROOT / "pipelines/stud_wall.yaml")
    psi = {row.method: row.value for row in results.rows if row.quantity == "psi"}
    assert psi == approx({"ExpA": 0.0694, "ExpB": 0.0616, "NumA": 0.0687, "NumB": 0.0668}, rel=0.005)
    differences = [("NumB", "NumA", 2.71), ("ExpA", "ExpB", 12.64), ("NumA", "ExpA", 1.03)]
    differences += [("NumB", "ExpB", 8.54), ("NumA", "ExpB", 11.48), ("NumB", "ExpA", 3.64)]
    for one, other, percent in differences:
        assert 100 * abs(psi[one] / psi[other] - 1) == approx(percent, abs=0.4)
    temperatures = [row.value for row in results.rows if (row.method, row.quantity) == ("NumB", "temperature")]
    table = [32.425, 32.344, 31.882, 31.255, 30.067, 29.296, 28.785, 28.517, 28.326]
    table += [28.218, 28.223, 28.600, 29.451, 30.921, 31.709, 32.303, 32.407]
    assert temperatures == approx(table, abs=0.05)
