import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from irpipe.physics.conduction.assembly import conductance_matrix
from irpipe.physics.conduction.grid import graded_lines


@given(st.lists(st.floats(1e-4, 10), min_size=1, max_size=6), st.floats(1e-5, 1), st.floats(1.1, 3))
def test_lines_pass_through_the_edges_and_nest(gaps, finest, growth):
    edges = np.cumsum([-1, *gaps])
    lines = graded_lines(edges, finest, growth)
    assert np.isin(edges, lines).all()
    assert np.diff(lines).min() > 0
    assert np.diff(lines)[lines.searchsorted(edges[:-1])].max() <= finest * 1.001
    assert graded_lines(edges, finest, growth, parts=4)[::4] == approx(lines)


def test_the_matrix_of_a_grid_gives_the_flow_along_its_rows():
    matrix = conductance_matrix(np.full((2, 2), 3.0), np.full((1, 3), 7.0))
    assert matrix @ np.array([2, 1, 0, 2, 1, 0]) == approx([3, 0, -3, 3, 0, -3])
