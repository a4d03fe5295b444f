"""Steady conduction in a section, ∇·(λ ∇T) = 0, with q = (T_environment − T) / R_s on its boundaries (ISO 10211)."""

from dataclasses import dataclass
from typing import Generic, TypeVar

import numpy as np

from irpipe.physics.arrays import Array
from irpipe.physics.conduction.blocks import BlockMesh
from irpipe.physics.conduction.mesh import Mesh
from irpipe.physics.conduction.network import solve_network

NO_RESISTANCE = 1e-8  # m² K/W; with less, a surface is held at its environment's temperature

AnyMesh = TypeVar("AnyMesh", bound=Mesh | BlockMesh)


@dataclass(frozen=True, eq=False)
class Field(Generic[AnyMesh]):
    """Boundaries at one temperature form an environment, and `environments` holds those temperatures, rising.

    `weights[node, environment]` is the temperature with that environment at 1 and the others at 0, NaN outside the
    material. `responses[boundary, environment]` is the heat that then enters through a boundary, in W/(m K).
    `members[boundary, environment]` is 1 where the one belongs to the other. In 3-D, nothing is per metre.
    """

    mesh: AnyMesh
    environments: Array
    members: Array
    weights: Array
    responses: Array

    @property
    def temperatures(self) -> Array:
        """°C at each node."""
        return self.environments[0] + self.weights @ (self.environments - self.environments[0])

    @property
    def boundary_flows(self) -> Array:
        """W/m that enter through each boundary."""
        return self.responses @ (self.environments - self.environments[0])

    @property
    def environment_flows(self) -> Array:
        return self.boundary_flows @ self.members

    @property
    def heat_flow(self) -> float:
        """W/m through the section: the mean of what the environments give and what they take."""
        return float(np.abs(self.environment_flows).sum() / 2)

    def coupling(self, first: int, second: int) -> float:
        """L2D between two environments, in W/(m K)."""
        return -float(self.responses[:, second] @ self.members[:, first])


def solve_steady(mesh: AnyMesh, conductivities: Array, temperatures: Array, resistances: Array) -> Field[AnyMesh]:
    """From each material's λ > 0 in W/(m K), and each boundary's temperature in °C and resistance ≥ 0 in m² K/W.

    Of second order where the field is smooth. Every part of the section must touch a boundary.

    >>> from irpipe.physics.conduction.geometry import from_polygons
    >>> slab = np.array([[0, 0], [1, 0], [1, 0.2], [0, 0.2]])
    >>> geometry = from_polygons([(0, slab)], [slab[:2], slab[2:]])
    >>> mesh = Mesh.of(geometry, geometry.x, geometry.y)
    >>> round(solve_steady(mesh, np.array([0.5]), np.array([20.0, 0.0]), np.array([0.1, 0.0])).heat_flow, 6)
    40.0
    """
    environments = np.array(sorted(set(temperatures.tolist())))
    members = (temperatures[:, None] == environments).astype(float)
    surface, areas = _surface(mesh, len(temperatures))
    held = resistances < NO_RESISTANCE
    films = areas * np.where(held, 0.0, 1 / np.maximum(resistances, NO_RESISTANCE))
    contact = (areas * held).sum(axis=1)
    shares = areas * held / np.where(contact > 0, contact, 1)[:, None]

    links = mesh.links(conductivities)
    nodes = len(mesh.nodes)
    weights, sources, grounding = (
        np.zeros((nodes, len(environments))),
        np.zeros((nodes, len(environments))),
        np.zeros(nodes),
    )
    weights[surface], sources[surface], grounding[surface] = shares @ members, films @ members, films.sum(axis=1)
    used, fixed = np.zeros((2, nodes), bool)
    used[links[0]] = used[links[1]] = True
    fixed[surface] = contact > 0
    touching = fixed[links[0]] | fixed[links[1]]
    at_fixed = links[0][touching], links[1][touching], links[2][touching]
    unknowns = _narrow_order(mesh, used & ~fixed) if isinstance(mesh, Mesh) else np.flatnonzero(~fixed)
    if len(unknowns):
        # The weights add up to 1, which spares one solution.
        driving = (sources - _outflow(at_fixed, weights))[:, 1:]
        solved = solve_network(links, grounding, driving, unknowns, iterative=isinstance(mesh, BlockMesh))
        weights[unknowns] = np.column_stack([1 - solved.sum(axis=1), solved])

    # A held node takes in whatever its links carry away, less what a neighbouring film brings.
    taken = (_outflow(at_fixed, weights) + grounding[:, None] * weights - sources)[surface]
    responses = films.sum(axis=0)[:, None] * members - films.T @ weights[surface] + shares.T @ taken
    weights[~used] = np.nan
    return Field(mesh, environments, members, weights, responses)


def _surface(mesh: Mesh | BlockMesh, count: int) -> tuple[Array, Array]:
    """The nodes on a boundary, and the area of each boundary that belongs to each."""
    exposed = mesh.boundaries >= 0
    ends = mesh.outline[exposed]
    surface = np.flatnonzero(np.bincount(ends.ravel()))
    places = surface.searchsorted(ends) * count + mesh.boundaries[exposed, None]
    corners = ends.shape[1]
    areas = np.bincount(places.ravel(), np.repeat(mesh.areas[exposed] / corners, corners), len(surface) * count)
    return surface, areas.reshape(-1, count)


def _outflow(links: tuple[Array, Array, Array], weights: Array) -> Array:
    first, second, conductances = links
    flows = conductances[:, None] * (weights[first] - weights[second])
    outflow = np.zeros(weights.shape)
    np.add.at(outflow, first, flows)
    np.subtract.at(outflow, second, flows)
    return outflow


def _narrow_order(mesh: Mesh, free: Array) -> Array:
    """Free nodes, counted across the grid's shorter side first."""
    rows, columns = len(mesh.y), len(mesh.x)
    order = np.arange(len(mesh.nodes))
    if rows < columns:
        order[: rows * columns] = order[: rows * columns].reshape(rows, columns).T.ravel()
    return order[free[order]]
