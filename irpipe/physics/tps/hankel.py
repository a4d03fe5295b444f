"""Quadrature over the wavenumber s = kR, for a disc or for rings.

The sensor's shape oscillates in s, while the sample's response is smooth in ln s. So the response is interpolated
through about a hundred nodes, and the shape is integrated finely, once, into their weights.
"""

from functools import lru_cache

import numpy as np
from numpy.polynomial import legendre
from scipy.special import j0, j1

from irpipe.physics.arrays import Array

_ORDER = 9
_PANEL_RATIO = 3.0
_FIRST_EDGE = 1e-4
_DISC_CUT_OFF = 2000.0
# Rings of no width would be infinitely hot. Cutting s off here gives them the level of strips half a pitch wide.
_CUT_OFF_PER_RING = 5.4


@lru_cache(maxsize=256)
def quadrature(rings: int | None, position: float | None) -> tuple[Array, Array]:
    """Nodes s and weights w such that Σ w f(s) = ½ ∫ φ(s) ψ(s) f(s) s ds, for a smooth f that falls as 1/s.

    φ is the source's shape: 2 J1(s)/s for a disc, and Σ l J0(sl/m) / Σ l for m rings. ψ is J0(sr/R) at the
    `position` r/R, and φ again for the sensor's own mean, when `position` is None.

    >>> nodes, weights = quadrature(None, None)
    >>> round(float(weights @ (1 / nodes)) * 3 * np.pi / 8, 5)
    1.0
    """
    cut_off = _CUT_OFF_PER_RING * rings if rings else _DISC_CUT_OFF / max(1.0, position or 0)
    panels = int(np.ceil(np.log(1.5 * cut_off / _FIRST_EDGE) / np.log(_PANEL_RATIO)))
    edges = np.geomspace(_FIRST_EDGE, 1.5 * cut_off, panels + 1)
    abscissae, gauss = legendre.leggauss(_ORDER)
    to_nodes = np.linalg.inv(legendre.legvander(abscissae, _ORDER - 1))
    half_width = np.log(edges[1] / edges[0]) / 2
    nodes, weights = [np.array([_FIRST_EDGE / 2])], [np.array([_FIRST_EDGE**2 / 4])]
    for centre in np.sqrt(edges[:-1] * edges[1:]):
        pieces = 1 + int(centre * (1 + max(1.0, position or 0)) / 4)
        fine = ((np.arange(pieces)[:, None] * 2 + 1 + abscissae) / pieces - 1).ravel()
        s = centre * np.exp(half_width * fine)
        source = _shape(rings, s)
        seen = source if position is None else j0(s * position)
        measure = source * seen / 2 * np.exp(-((s / cut_off) ** 8)) * s * half_width * np.tile(gauss, pieces) / pieces
        nodes.append(centre * np.exp(half_width * abscissae))
        weights.append(measure @ legendre.legvander(fine, _ORDER - 1) @ to_nodes * nodes[-1])
    return np.concatenate(nodes), np.concatenate(weights)


def _shape(rings: int | None, s: Array) -> Array:
    if rings is None:
        return np.asarray(2 * j1(s) / s)
    numbers = np.arange(1, rings + 1)
    return np.asarray(j0(np.outer(s, numbers / rings)) @ numbers / numbers.sum())
