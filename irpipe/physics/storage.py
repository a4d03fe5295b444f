"""Heat stored in a layered wall while it is measured (following ISO 9869-1:2014)."""

from typing import NamedTuple

import numpy as np

from irpipe.physics.arrays import Array, Values


class MassFactors(NamedTuple):
    """J/(m² K): the extra heat through one face for each kelvin that the wall's two sides rise."""

    inside: float
    outside: float

    def heat(self, rise_inside: Values, rise_outside: Values) -> Values:
        """Fi δTi + Fe δTe in J/m²."""
        return self.inside * rise_inside + self.outside * rise_outside


def mass_factors(resistances: Array, capacities: Array) -> tuple[MassFactors, MassFactors]:
    """The factors for a plate on the inner face, and for one on the outer, from layers listed inside first.

    Resistances are in m² K/W and capacities in J/(m² K). With x the share of the resistance on a point's inner side,
    Fi = ∫(1 − x)² dC and Fe = ∫x (1 − x) dC on the inner face, which sum to the standard's formulas. On the outer face
    they are −∫x (1 − x) dC and −∫x² dC. Exact between two steady states.

    >>> [round(factor) for face in mass_factors(np.array([0.4]), np.array([600.0])) for factor in face]
    [200, 100, -100, -200]
    """
    share = resistances / resistances.sum()
    middle = np.cumsum(share) - share / 2
    whole, first, second = (float(capacities @ moment) for moment in (middle**0, middle, middle**2 + share**2 / 12))
    return MassFactors(whole - 2 * first + second, first - second), MassFactors(second - first, -second)
