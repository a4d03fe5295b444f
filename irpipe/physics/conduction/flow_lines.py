"""The heat function of a steady field: its level lines are the lines of heat flow."""

import numpy as np

from irpipe.physics.arrays import Array
from irpipe.physics.conduction.network import solve_network
from irpipe.physics.conduction.planar import cross
from irpipe.physics.conduction.steady import Field
from irpipe.physics.conduction.topology import loops, parts


def heat_function(field: Field, conductivities: Array) -> Array | None:
    """H at each node, in W/m, such that H₂ − H₁ flows between two points. NaN outside the material.

    H solves the conjugate problem, ∇·(∇H / λ) = 0 with (∂H/∂n) / λ = ∂T/∂s on the outline. Round a hole that has a
    boundary it has no single value, and None is returned.
    """
    mesh, loop = field.mesh, loops(field.mesh)
    holes = np.bincount(loop, cross(*mesh.ends)) < 0
    if holes[loop[mesh.boundaries >= 0]].any():
        return None
    temperatures, nodes = field.temperatures, len(mesh.nodes)
    rises = temperatures[mesh.outline[:, 1]] - temperatures[mesh.outline[:, 0]]
    sources = np.bincount(mesh.outline.ravel(), np.repeat(rises / 2, 2), nodes)
    free = np.isfinite(temperatures)
    values = np.where(free, 0.0, np.nan)
    free[np.unique(parts(mesh), return_index=True)[1]] = False
    unknowns = np.flatnonzero(free)
    values[unknowns] = solve_network(mesh.links(1 / conductivities), np.zeros(nodes), sources[:, None], unknowns)[:, 0]
    return values
