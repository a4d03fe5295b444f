import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from pytest import approx

from irpipe.physics.conduction.convergence import extrapolate, grid_error
from irpipe.physics.conduction.flow_lines import heat_function
from irpipe.physics.conduction.geometry import from_polygons
from irpipe.physics.conduction.grading import Grading
from irpipe.physics.conduction.mesh import Mesh
from irpipe.physics.conduction.planar import cross
from irpipe.physics.conduction.sampling import interpolate
from irpipe.physics.conduction.steady import solve_steady

SQUARE = np.array([[0.0, 0], [1, 0], [1, 1], [0, 1]])
FACES = [SQUARE[:2], SQUARE[2:]]
triangles = st.lists(st.tuples(st.integers(0, 12), st.integers(0, 12)), min_size=3, max_size=3, unique=True).map(
    lambda corners: np.array(corners) / 12
)


def solved(polygons, paths, conductivities, temperatures, resistances, cells=None):
    geometry = from_polygons(list(enumerate(polygons)), paths)
    lines = Grading.of(geometry).lines() if cells is None else (np.linspace(0, 1, count + 1) for count in cells)
    return solve_steady(
        Mesh.of(geometry, *lines), *(np.array(x, float) for x in (conductivities, temperatures, resistances))
    )


def hot_lid(x, y):
    """A unit square with its top at 1 and the other sides at 0."""
    n = np.arange(1, 60, 2) * np.pi
    return np.sum(4 / n * np.sin(n * x) * np.sinh(n * y) / np.sinh(n))


def orders(errors):
    return np.log2(np.abs(errors[:-1]) / np.abs(errors[1:]))


def test_whole_cells_converge_at_second_order():
    paths = [SQUARE[2:], SQUARE[[3, 0, 1, 2]]]
    fields = [solved([SQUARE], paths, [1], [1, 0], [0, 0], (count, count)) for count in (16, 32, 64, 128)]
    values = [interpolate(field.mesh, field.temperatures, np.array([[0.5, 0.25]]))[0] for field in fields]
    errors = np.array(values) - hot_lid(0.5, 0.25)
    assert orders(errors) == approx(2, abs=0.05)
    assert grid_error(values) == approx(abs(errors[-1]), rel=0.05)
    assert abs(extrapolate(values) - hot_lid(0.5, 0.25)) < abs(errors[-1]) / 20


def test_cut_cells_converge_at_second_order():
    # Half that square, with the diagonal at 0, holds the lid's field less its mirror image. The cells are not square.
    corners = SQUARE[[0, 2, 3]]
    paths = [SQUARE[2:], SQUARE[[3, 0, 2]]]
    fields = [solved([corners], paths, [1], [1, 0], [0, 0], (3 * count, 2 * count)) for count in (8, 16, 32)]
    values = np.array([interpolate(field.mesh, field.temperatures, np.array([[0.25, 0.5]]))[0] for field in fields])
    assert orders(values - hot_lid(0.25, 0.5) + hot_lid(0.5, 0.25)) == approx(2, abs=0.2)


@given(st.lists(triangles, min_size=1, max_size=3))
def test_cuts_through_one_material_change_nothing(inserts):
    field = solved([SQUARE, *inserts], FACES, [2] * 4, [1, 0], [0.5, 0])
    assert field.heat_flow == approx(1)
    assert field.mesh.lengths.sum() == approx(4)
    points = np.random.default_rng(0).random((50, 2))
    assert interpolate(field.mesh, field.temperatures, points) == approx((1 - points[:, 1]) / 2)


@given(triangles, st.floats(0.01, 100))
def test_an_insert_keeps_within_the_bounds_of_series_and_parallel(insert, conductivity):
    share = abs(cross(insert[1] - insert[0], insert[2] - insert[0])) / 2
    assume(share > 0.001)
    field = solved([SQUARE, insert], FACES, [1, conductivity], [1, 0], [0, 0])
    assert 1 / (1 - share + share / conductivity) - 1e-9 <= field.heat_flow <= 1 - share + share * conductivity + 1e-9
    assert field.boundary_flows.sum() == approx(0, abs=1e-9)


@given(st.lists(st.sampled_from([0, 0.04, 0.13, 2]), min_size=3, max_size=3))
def test_couplings_are_reciprocal(resistances):
    paths = [*FACES, np.array([[1, 0.25], [1, 0.5]])]
    field = solved([SQUARE, SQUARE / 2], paths, [1, 30], [20, 0, 7], resistances)
    for first, second in [(0, 1), (0, 2), (1, 2)]:
        assert field.coupling(first, second) == approx(field.coupling(second, first))


@pytest.mark.parametrize("resistance", [0, 0.5])
def test_the_heat_function_counts_the_flow_from_one_side(resistance):
    field = solved([SQUARE, SQUARE * [0.5, 1]], FACES, [1, 1 + 2 * (resistance == 0)], [1, 0], [resistance, 0])
    heat = heat_function(field, np.array([1.0, 1 + 2 * (resistance == 0)]))
    along = interpolate(field.mesh, heat, np.array([[0, 0.3], [0.5, 0.9], [1, 0.6]]))
    assert np.abs(np.diff(along)) == approx([1.5, 0.5] if resistance == 0 else [1 / 3, 1 / 3])
