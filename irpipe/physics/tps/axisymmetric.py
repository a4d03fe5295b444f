"""A finite-volume model of a disc source on a cylindrical sample whose outer faces are adiabatic.

It shares no step with the analytical model, so each checks the other. Every node of a graded (r, z) grid owns the
ring half-way to its neighbours, and C dT/dt = −K T + Q is stepped by an L-stable Runge–Kutta rule of second order.
"""

from collections.abc import Sequence
from math import inf
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.interpolate import CubicSpline
from scipy.sparse.linalg import splu

from irpipe.physics.arrays import Array
from irpipe.physics.conduction.assembly import conductance_matrix
from irpipe.physics.conduction.grid import graded_lines
from irpipe.physics.slabs import Slab

_REACH = 8  # diffusion lengths that stand for an infinite sample
_GROWTH = 1.4
_STEPS_PER_SIZE = 24  # after which the time step grows
_STEP_GROWTH = 4
_STAGE = 1 - np.sqrt(0.5)


class Rises(NamedTuple):
    """K, on the sample's face: averaged over the disc, and at its centre."""

    mean: Array
    centre: Array


class _Network(NamedTuple):
    conductances: sparse.csc_array
    capacities: Array
    shares: Array
    """Of the disc's area, by node."""


def finite_volume_rise(
    power: float, radius: float, stack: Sequence[Slab], times: Array, sample_radius: float = inf
) -> Rises:
    """The rises at positive times in s, for a power in W shared by two equal halves. Lengths are in m.

    Two nested grids are extrapolated to zero cell size, which leaves an error below 0.1 %.

    >>> rises = finite_volume_rise(0.02, 0.0064, [Slab(0.032, 51_000)], np.array([40.0]))
    >>> round(float(rises.centre[0]), 2)
    10.29
    """
    first, last = float(np.min(times)), float(np.max(times))
    coarse, fine = (
        _march(_network(radius, stack, sample_radius, first, last, parts), power / 2, times) for parts in (1, 2)
    )
    return Rises(*(fine + (fine - coarse) / 3))


def _network(
    radius: float, stack: Sequence[Slab], sample_radius: float, first: float, last: float, parts: int
) -> _Network:
    diffusivities = [slab.diffusivity for slab in stack]
    finest = min(radius / 50, np.sqrt(min(diffusivities) * first) / 4)
    outer = min(sample_radius, radius + _REACH * np.sqrt(max(diffusivities) * last))
    faces = np.cumsum([0, *(min(slab.thickness, _REACH * np.sqrt(slab.diffusivity * last)) for slab in stack)])
    r = graded_lines([0, radius, outer], [radius / 8, finest, inf], _GROWTH, parts)
    z = graded_lines(faces, [*[finest] * len(stack), inf], _GROWTH, parts)

    material = np.array(stack)[np.searchsorted(faces, (z[:-1] + z[1:]) / 2) - 1]
    conductivity, heat_capacity, height = material[:, 0], material[:, 1], np.diff(z)
    walls = np.concatenate([[0], (r[:-1] + r[1:]) / 2, r[-1:]])
    areas = np.pi * np.diff(walls**2)
    radial = np.outer(_shared_by_nodes(conductivity * height), 2 * np.pi * walls[1:-1] / np.diff(r))
    capacities = np.outer(_shared_by_nodes(heat_capacity * height), areas)
    shares = np.zeros(capacities.shape)
    shares[0] = np.diff(np.minimum(walls / radius, 1) ** 2)
    conductances = conductance_matrix(radial, np.outer(conductivity / height, areas))
    return _Network(conductances, capacities.ravel(), shares.ravel())


def _shared_by_nodes(cells: Array) -> Array:
    return np.convolve(cells, [0.5, 0.5])


def _march(network: _Network, power: float, times: Array) -> Array:
    """The mean and the centre. One factorisation serves every step of one size."""
    conductances, capacities, shares = network
    temperature = np.zeros(len(capacities))
    step, clock = np.min(times) / _STEPS_PER_SIZE, [0.0]
    history: list[tuple[float, float]] = []
    while clock[-1] < np.max(times):
        matrix = sparse.diags_array(capacities / (_STAGE * step)) + conductances
        solve = splu(sparse.csc_array(matrix), permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0).solve
        for _ in range(_STEPS_PER_SIZE):
            midway = temperature + (1 / _STAGE - 1) * solve(power * shares - conductances @ temperature)
            temperature = midway + solve(power * shares - conductances @ midway)
            clock.append(clock[-1] + step)
            history.append(((shares * temperature).sum(), temperature[0]))
        step *= _STEP_GROWTH
    return np.asarray(CubicSpline(np.log(clock[1:]), history)(np.log(times)).T)
