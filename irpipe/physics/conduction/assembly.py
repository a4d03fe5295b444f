"""The conductance matrix of a network of nodes, whatever geometry gave the conductances of its links."""

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from irpipe.physics.arrays import Array


def network_matrix(first: NDArray[np.intp], second: NDArray[np.intp], links: Array, nodes: int) -> sparse.csc_array:
    """K, such that (K T)[i] = Σ G (T[i] − T[j]) is the heat that leaves node i through its links.

    Link n joins nodes `first[n]` and `second[n]` with the conductance `links[n]`, in W/K or W/(m K). Links
    between the same nodes add up. K is symmetric and its rows sum to zero.

    >>> network_matrix(np.array([0, 1]), np.array([1, 2]), np.array([2.0, 3.0]), 3).toarray().tolist()
    [[2.0, -2.0, 0.0], [-2.0, 5.0, -3.0], [0.0, -3.0, 3.0]]
    """
    own = np.arange(nodes, dtype=first.dtype)
    diagonal = np.bincount(first, links, nodes) + np.bincount(second, links, nodes)
    places = np.concatenate([first, second, own]), np.concatenate([second, first, own])
    return sparse.csc_array((np.concatenate([-links, -links, diagonal]), places), shape=(nodes, nodes))


def conductance_matrix(along_rows: Array, along_columns: Array) -> sparse.csc_array:
    """`network_matrix` for a structured grid, whose node [row, column] has the number row × columns + column.

    `along_rows[r, c]` joins [r, c] to [r, c + 1], and `along_columns[r, c]` joins [r, c] to [r + 1, c].

    >>> conductance_matrix(np.array([[1.0], [2.0]]), np.array([[3.0, 4.0]])).diagonal().tolist()
    [4.0, 5.0, 5.0, 6.0]
    """
    number = np.arange(along_rows.shape[0] * along_columns.shape[1]).reshape(along_rows.shape[0], -1)
    first = np.concatenate([number[:, :-1].ravel(), number[:-1].ravel()])
    second = np.concatenate([number[:, 1:].ravel(), number[1:].ravel()])
    return network_matrix(first, second, np.concatenate([along_rows.ravel(), along_columns.ravel()]), number.size)
