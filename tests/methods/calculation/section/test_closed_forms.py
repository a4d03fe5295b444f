"""Whole sections whose answers are known exactly."""

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq

from tests.methods.calculation.section.building import boundary, box, finding, row, run, value, wall, warnings

U_WALL = 1 / (0.13 + 0.2 / 0.8 + 0.1 / 0.04 + 0.04)


def covers(result, exact):
    return result.low <= exact <= result.high


def test_a_plain_wall_has_no_bridge(tmp_path):
    results = run(tmp_path, wall(points={"between": [0.37, 0.2]}))
    assert value(results, "U") == approx(U_WALL)
    assert value(results, "L2D") == approx(U_WALL)
    assert value(results, "heat_flow") == approx(20 * U_WALL)
    assert value(results, "psi") == approx(0, abs=1e-9)
    assert value(results, "f_Rsi") == approx(1 - 0.13 * U_WALL)
    assert value(results, "temperature", "between") == approx(20 - 20 * U_WALL * 0.38)
    assert {finding.code for finding in results.findings} == {"heat_balance"}


def test_the_temperature_factor_stays_inside_in_summer(tmp_path):
    section = wall()
    section["boundaries"][1]["temperature"] = 35
    results = run(tmp_path, section)
    assert value(results, "f_Rsi") == approx(1 - 0.13 * U_WALL)
    assert value(results, "heat_flow") == approx(15 * U_WALL)


@pytest.mark.parametrize(("first", "second"), [(0.3, 0.3), (0.2, 0.4)])
@pytest.mark.parametrize("external", [False, True])
def test_a_corner_between_isothermal_faces(tmp_path, first, second, external):
    # The conformal map of a right-angled bend, in squares beyond the inner lengths: 0.559 for equal walls.
    ratio = first / second
    squares = 2 / np.pi * (np.log((ratio + 1 / ratio) / 4) + ratio * np.arctan(1 / ratio) + np.arctan(ratio) / ratio)
    lengths = [2, 2] if external else [2 - second, 2 - first]
    section = {
        "materials": {"masonry": 0.8},
        "shapes": [box("masonry", 0, 0, 2, first), box("masonry", 0, 0, second, 2)],
        "boundaries": [
            boundary("inside", [[2, first], [second, first], [second, 2]], 20),
            boundary("outside", [[2, 0], [0, 0], [0, 2]], -5),
        ],
        "flanking": [
            {"cut": [[2, 0], [2, first]], "length": lengths[0]},
            {"cut": [[second, 2], [0, 2]], "length": lengths[1], "name": "west"},
        ],
    }
    results = run(tmp_path, section)
    exact = 0.8 * (squares - external * (ratio + 1 / ratio))
    assert value(results, "psi") == approx(exact, rel=0.005)
    assert covers(row(results, "psi"), exact)
    assert [value(results, "U", "1"), value(results, "U", "west")] == approx([0.8 / first, 0.8 / second])
    assert all(f"{length:g} m" in row(results, "psi").note for length in lengths)
    assert not warnings(results)


def test_a_balcony_is_a_fin(tmp_path):
    # A slab 1.5 m long, held at its root, cooled above and below: Φ = 2 λ ΔT Σ 4 sin²μ tanh(μ L / b) / (2μ + sin 2μ).
    half, biot = 0.1, 0.1 / 0.04 / 2.3
    roots = np.array(
        [brentq(lambda m: m * np.sin(m) - biot * np.cos(m), n * np.pi, (n + 0.5) * np.pi) for n in range(200)]
    )
    exact = (
        2 * 2.3 * 20 * np.sum(4 * np.sin(roots) ** 2 * np.tanh(roots * 1.5 / half) / (2 * roots + np.sin(2 * roots)))
    )
    boundaries = [boundary("outside", [[0, y], [1.5, y]], 0, 0.04) for y in (0, 0.2)]
    boundaries.append(boundary("root", [[0, 0], [0, 0.2]], 20))
    results = run(tmp_path, {"shapes": [box("reinforced_concrete", 0, 0, 1.5, 0.2)], "boundaries": boundaries})
    assert value(results, "heat_flow") == approx(exact, rel=0.002)
    assert covers(row(results, "heat_flow"), exact)
    assert finding(results, "heat_balance").value < 1e-8


def test_a_balcony_through_a_wall_has_twice_the_psi_of_its_half(tmp_path):
    def balcony(signs):
        section = {"shapes": [], "boundaries": [], "flanking": []}
        for sign in signs:
            low, high = sorted([0, 1.1 * sign])
            section["shapes"] += [box("brick_1600", 0, low, 0.2, high), box("eps", 0.2, low, 0.3, high)]
            section["boundaries"] += [
                boundary("inside", [[0, 1.1 * sign], [0, 0.1 * sign], [-1, 0.1 * sign]], 20, 0.13),
                boundary("outside", [[0.3, 1.1 * sign], [0.3, 0.1 * sign], [1.5, 0.1 * sign], [1.5, 0]], 0, 0.04),
            ]
            section["flanking"].append({"cut": [[0, 1.1 * sign], [0.3, 1.1 * sign]], "length": 1.1})
        section["shapes"].append(box("reinforced_concrete", -1, min(0, 0.1 * min(signs)), 1.5, 0.1))
        return run(tmp_path, section)

    whole, half = balcony([1, -1]), balcony([1])
    assert value(whole, "psi") == approx(2 * value(half, "psi"), rel=0.002)
    assert value(whole, "f_Rsi") == approx(value(half, "f_Rsi"), abs=0.002)
    assert not warnings(whole)


@pytest.mark.parametrize("degrees", [7, 30, 45, 118])
def test_a_turned_wall_typed_to_a_tenth_of_a_millimetre(tmp_path, degrees):
    def turned(*points):
        cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
        return (np.array(points) @ [[cos, sin], [-sin, cos]]).round(4).tolist()

    # The insulation is two boards, whose shared corner meets the masonry's edge only to within rounding.
    layers = [("masonry", 0, 0, 2, 0.2), ("foam", 0, 0.2, 0.7, 0.3), ("foam", 0.7, 0.2, 2, 0.3)]
    section = wall(
        shapes=[{"material": name, "polygon": turned([a, b], [c, b], [c, d], [a, d])} for name, a, b, c, d in layers],
        boundaries=[
            boundary("inside", turned([0, 0], [0.9, 0]), 20, 0.13),
            boundary("inside", turned([0.9, 0], [2, 0]), 20, 0.13),
            boundary("outside", turned([0, 0.3], [2, 0.3]), 0, 0.04),
        ],
        flanking=[{"cut": turned([1.3, 0], [1.3, 0.3]), "length": 2}],
        points={"surface": turned([0.41, 0])[0]},
    )
    results = run(tmp_path, section)
    assert value(results, "L2D") == approx(2 * U_WALL, rel=0.001)
    assert value(results, "U") == approx(U_WALL, rel=0.001)
    assert value(results, "temperature", "surface") == approx(20 - 20 * 0.13 * U_WALL, abs=0.005)
    assert not warnings(results)
    for end in (0, 2):
        at_the_end = section | {"flanking": [{"cut": turned([end, 0], [end, 0.3]), "length": 2}]}
        assert value(run(tmp_path, at_the_end), "U") == approx(U_WALL, rel=0.001)


def test_a_pipe(tmp_path):
    def circle(radius):
        angles = np.linspace(0, 2 * np.pi, 25)
        return radius * np.stack([np.cos(angles), np.sin(angles)], axis=1)

    inner, outer = circle(0.05), circle(0.1)
    halves = [np.concatenate([inner[part], outer[part][::-1]]) for part in (slice(13), slice(12, None))]
    section = {
        "shapes": [{"material": "glass", "polygon": half.tolist()} for half in halves],
        "boundaries": [boundary("water", inner.tolist(), 60, 0.01), boundary("air", outer.tolist(), 20, 0.1)],
    }
    exact = 2 * np.pi / (0.01 / 0.05 + np.log(2) + 0.1 / 0.1)
    assert value(run(tmp_path, section), "L2D") == approx(exact, rel=0.005)  # 24 sides are not quite a circle


def square(shapes, **materials):
    faces = [boundary("warm", [[0, 0], [1, 0]], 1), boundary("cold", [[0, 1], [1, 1]], 0)]
    return {"materials": materials, "shapes": [box("one", 0, 0, 1, 1), *shapes], "boundaries": faces}


def test_a_square_halved_along_its_diagonal_conducts_the_geometric_mean(tmp_path):
    # Keller's theorem: swapping the materials is the same as swapping the faces.
    results = run(tmp_path, square([{"material": "other", "polygon": [[0, 0], [1, 0], [1, 1]]}], one=1, other=4))
    assert value(results, "L2D") == approx(2, rel=0.005)
    assert covers(row(results, "L2D"), 2)


def test_a_chequerboard_is_flagged_and_its_interval_still_holds(tmp_path):
    shapes = [box("other", 0, 0, 0.5, 0.5), box("other", 0.5, 0.5, 1, 1)]
    results = run(tmp_path, square(shapes, one=1, other=25), max_cells=20_000)
    assert warnings(results) == {"point_contact", "not_converged"}
    assert "limit of 20,000" in finding(results, "not_converged").message
    assert covers(row(results, "L2D"), 5)


def test_three_temperatures_meet_in_a_star(tmp_path):
    # Three arms of foam on an isothermal core: L2D between two is G₁ G₂ / ΣG.
    section = {
        "materials": {"core": 1e5, "foam": 0.04},
        "shapes": [
            box("core", 0, 0, 1, 1),
            box("foam", -0.1, 0, 0, 1),
            box("foam", 1, 0, 1.2, 1),
            box("foam", 0, -0.4, 1, 0),
        ],
        "boundaries": [
            boundary("room", [[-0.1, 0], [-0.1, 1]], 20),
            boundary("outside", [[1.2, 0], [1.2, 1]], 0),
            boundary("cellar", [[0, -0.4], [1, -0.4]], 10),
        ],
        "flanking": [{"cut": [[-0.1, 0.5], [1.2, 0.5]], "length": 1}],
    }
    results = run(tmp_path, section)
    core = (0.4 * 20 + 0.1 * 10) / 0.7
    couplings = {"room to outside": 0.4 * 0.2, "room to cellar": 0.4 * 0.1, "cellar to outside": 0.2 * 0.1}
    assert {part: 0.7 * value(results, "L2D", part) for part in couplings} == approx(couplings, rel=1e-4)
    assert value(results, "psi", "room to outside") == approx(0.08 / 0.7 - 0.04 / 0.3, rel=1e-3)
    assert value(results, "heat_flow") == approx(0.4 * (20 - core), rel=1e-4)
    assert value(results, "heat_flow", "cellar") == approx(0.1 * (10 - core), rel=1e-3)


def test_a_sweep_takes_every_combination(tmp_path):
    results = run(
        tmp_path, wall(), sweep={"materials": {"foam": [0.02, 0.05]}, "resistances": {"inside": [0, 0.1, 0.25]}}
    )
    for foam, inside in [(0.02, 0), (0.05, 0.1), (0.05, 0.25)]:
        exact = 1 / (inside + 0.25 + 0.1 / foam + 0.04)
        assert value(results, "L2D", f"R inside={inside}, foam={foam}") == approx(exact)
        assert value(results, "U", f"R inside={inside}, foam={foam}") == approx(exact)
    assert value(results, "U") == approx(U_WALL)
    assert sum(row.quantity == "psi" for row in results.rows) == 7


def test_one_grid_gives_no_uncertainty(tmp_path):
    results = run(tmp_path, wall(), max_cells=100)
    assert row(results, "heat_flow").uncertainty is None
    assert "only one grid" in finding(results, "not_converged").message


def test_a_held_surface_is_said_to_tell_nothing_about_mould(tmp_path):
    section = wall()
    assert "mould" not in temperature_factor_row(run(tmp_path, section)).note
    section["boundaries"][0]["resistance"] = 0
    held = temperature_factor_row(run(tmp_path, section))
    assert held.value == approx(1)
    assert "says nothing about mould" in held.note


def test_a_partly_held_surface_keeps_the_temperature_factor_of_the_rest(tmp_path):
    section = wall(flanking=[])
    section["boundaries"][:1] = [
        boundary("inside", [[0, 0], [0.9, 0]], 20, 0.13),
        boundary("plate", [[0.9, 0], [1, 0]], 20, 0),
    ]
    row = temperature_factor_row(run(tmp_path, section))
    assert row.value == approx(1 - 0.13 * U_WALL, abs=0.002)
    assert "mould" not in row.note


def temperature_factor_row(results):
    return next(row for row in results.rows if row.quantity == "f_Rsi")
