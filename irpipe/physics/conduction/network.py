"""Temperatures in a network of conductances, some of whose nodes are held or lose heat to their surroundings."""

import numpy as np
from scipy import linalg, sparse
from scipy.sparse.linalg import SuperLU, splu

from irpipe.physics.arrays import Array
from irpipe.physics.conduction.assembly import network_matrix
from irpipe.physics.conduction.multigrid import Iterative

_WIDEST_BAND = 64  # beyond it LAPACK starts threads, which on a busy machine cost more than a sparse factorisation


def factorised(matrix: sparse.csc_array) -> SuperLU:
    """Of a symmetric positive definite matrix."""
    return splu(matrix, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})


def solve_network(
    links: tuple[Array, Array, Array], grounding: Array, sources: Array, unknowns: Array, iterative: bool = False
) -> Array:
    """T[unknown, case] from (K + diag(grounding)) T = sources, with every node outside `unknowns` held at zero.

    `links` are the first nodes, second nodes and conductances of `network_matrix`. The order of `unknowns` is that of
    the equations: where it keeps linked nodes close, a banded Cholesky factorisation is used. Otherwise a sparse one
    is, or for a 3-D network, which is `iterative`, multigrid.

    >>> chain = np.array([0, 1]), np.array([1, 2]), np.array([1.0, 1.0])
    >>> solve_network(chain, np.zeros(3), np.array([[1.0], [0.0], [0.0]]), np.array([0, 1])).round(6).tolist()
    [[2.0], [1.0]]
    """
    first, second, conductances = links
    nodes, count = len(grounding), len(unknowns)
    number = np.full(nodes, -1, first.dtype)
    number[unknowns] = np.arange(count)
    one, other = number[first], number[second]
    low, reach = np.minimum(one, other), np.abs(one - other)
    within = low >= 0
    low, reach, inner = low[within], reach[within], conductances[within]
    held = conductances * ~within
    grounded = (grounding + np.bincount(first, held, nodes) + np.bincount(second, held, nodes))[unknowns]
    width = int(reach.max(initial=0)) + 1
    if width > _WIDEST_BAND:
        matrix = sparse.csc_array(network_matrix(low, low + reach, inner, count) + sparse.diags_array(grounded))
        if not iterative:
            return np.asarray(factorised(matrix).solve(sources[unknowns]))
        solver = Iterative(matrix.T)
        return np.stack([solver.solve(case) for case in sources[unknowns].T], axis=1)
    band = np.bincount(low * width + reach, -inner, count * width).astype(float, copy=False).reshape(count, width)
    band[:, 0] = grounded + np.bincount(low, inner, count) + np.bincount(low + reach, inner, count)
    return np.asarray(
        linalg.solveh_banded(band.T, sources[unknowns], overwrite_ab=True, lower=True, check_finite=False)
    )
