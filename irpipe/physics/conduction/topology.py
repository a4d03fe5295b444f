"""How a meshed section hangs together: its separate parts, the loops of its outline, and contacts at a point."""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from irpipe.physics.arrays import Array
from irpipe.physics.conduction.mesh import Mesh


def components(first: Array, second: Array, nodes: int) -> Array:
    """A number for each node, shared by those that a chain of links joins.

    >>> components(np.array([0]), np.array([2]), 3).tolist()
    [0, 1, 0]
    """
    graph = sparse.coo_array((np.ones(len(first), bool), (first, second)), shape=(nodes, nodes))
    return np.asarray(connected_components(graph, directed=False)[1])


def parts(mesh: Mesh) -> Array:
    """For each node, the number of the connected piece of material that it lies in."""
    first, second, _ = mesh.links(np.ones(max(mesh.cells.max(), mesh.triangle_materials.max(initial=0)) + 1))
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


def point_contacts(mesh: Mesh, conductivities: Array, contrast: float) -> Array:
    """The nodes at which two cells touch only by their corners, between cells `contrast` times less conductive."""
    cells = np.where(mesh.cells >= 0, conductivities[np.maximum(mesh.cells, 0)], 0.0)
    cells.flat[mesh.triangle_cells] = np.nan
    rising, falling = np.stack([cells[:-1, :-1], cells[1:, 1:]]), np.stack([cells[:-1, 1:], cells[1:, :-1]])
    found = (rising.min(axis=0) > contrast * falling.max(axis=0)) | (
        falling.min(axis=0) > contrast * rising.max(axis=0)
    )
    rows, columns = np.nonzero(found)
    return np.asarray((rows + 1) * len(mesh.x) + columns + 1)
