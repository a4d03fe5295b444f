"""How a meshed section hangs together: its separate parts, the loops of its outline, and contacts at a point."""

from itertools import combinations

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from irpipe.physics.arrays import Array
from irpipe.physics.conduction.blocks import BlockMesh, ends_along
from irpipe.physics.conduction.mesh import Mesh


def components(first: Array, second: Array, nodes: int) -> Array:
    """A number for each node, shared by those that a chain of links joins.

    >>> components(np.array([0]), np.array([2]), 3).tolist()
    [0, 1, 0]
    """
    graph = sparse.coo_array((np.ones(len(first), bool), (first, second)), shape=(nodes, nodes))
    return np.asarray(connected_components(graph, directed=False)[1])


def parts(mesh: Mesh | BlockMesh) -> Array:
    """For each node, the number of the connected piece of material that it lies in."""
    first, second, _ = mesh.links(np.ones(max(labels.max(initial=0) for labels, _, _ in mesh.elements()) + 1))
    return components(first, second, len(mesh.nodes))


def loops(mesh: Mesh) -> Array:
    """For each edge of the outline, the number of the closed loop that it belongs to."""
    return components(mesh.outline[:, 0], mesh.outline[:, 1], len(mesh.nodes))[mesh.outline[:, 0]]


def chains(edges: Array) -> list[list[int]]:
    """Directed edges joined end to start. A closed chain ends on its first node.

    >>> chains(np.array([[2, 3], [7, 8], [1, 2]]))
    [[1, 2, 3], [7, 8]]
    """
    following = dict(edges.tolist())
    found = []
    for start in [*sorted(following.keys() - set(following.values())), *following]:
        chain = [start]
        while chain[-1] in following:
            chain.append(following.pop(chain[-1]))
        if len(chain) > 1:
            found.append(chain)
    return found


def point_contacts(mesh: Mesh | BlockMesh, conductivities: Array, contrast: float) -> Array:
    """Where two cells touch only by a corner, or in 3-D an edge, between cells `contrast` times less conductive."""
    cells = np.where(mesh.cells >= 0, conductivities[np.maximum(mesh.cells, 0)], 0.0)
    if isinstance(mesh, Mesh):
        cells.flat[mesh.triangle_cells] = np.nan
    lines, cells = ((mesh.x, mesh.y), cells.T) if isinstance(mesh, Mesh) else (mesh.lines, cells)
    places = []
    for first, second in combinations(range(cells.ndim), 2):
        (a, b), (c, d) = (ends_along(half, second) for half in ends_along(cells, first))
        touching = (np.minimum(a, d) > contrast * np.maximum(b, c)) | (np.minimum(b, c) > contrast * np.maximum(a, d))
        places.append(np.stack([own[1:][index] for own, index in zip(lines, np.nonzero(touching), strict=True)], 1))
    return np.concatenate(places)
