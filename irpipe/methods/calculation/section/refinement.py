"""Halving the grid until the results are stable (ISO 10211, and the same test on Ψ)."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from irpipe.errors import SettingError
from irpipe.methods.calculation.section.model import Section
from irpipe.methods.calculation.section.readings import Key, Reading, read_field
from irpipe.physics.conduction.convergence import extrapolate, grid_error
from irpipe.physics.conduction.steady import Field, solve_steady

Reader = Callable[[Section, Field], dict[Key, Reading]]

_FLOW_CHANGE = 0.01
_FACTOR_CHANGE = 0.005
_POINT_CHANGE = 0.002  # of the largest temperature difference
_LEAST_PSI_CHANGE = 5e-5  # W/(m K): where there is no bridge, 1 % of Ψ is out of reach and of no interest
_FEWEST_GRIDS = 3  # to see the order of convergence
_ROUNDING = 1e-9
_LOCAL = "temperature", "f_Rsi"
_SLOWEST_LOCAL = 1.4  # ratio of successive changes; interpolation makes a smaller one chance, not a trend


@dataclass(frozen=True, eq=False)
class Solution:
    """The field and its readings on each grid, coarsest first."""

    section: Section
    fields: list[Field]
    readings: list[dict[Key, Reading]]

    @property
    def finest(self) -> dict[Key, Reading]:
        return self.readings[-1]

    def history(self, key: Key) -> list[float]:
        return [readings[key].value for readings in self.readings]

    def value(self, key: Key) -> float:
        """Heat flows converge smoothly, so they are extrapolated. Temperatures between nodes do not."""
        history = self.history(key)
        return history[-1] if len(history) < 2 or key[0] in _LOCAL else extrapolate(history)

    def error(self, key: Key) -> float:
        """The finest grid's, or zero where a single grid cannot tell."""
        history = self.history(key)
        if len(history) < 2:
            return 0.0
        error = grid_error(history, _SLOWEST_LOCAL) if key[0] in _LOCAL else grid_error(history)
        return max(error, _ROUNDING * (1 + abs(history[-1])))

    def change(self, key: Key) -> float:
        return abs(self.readings[-1][key].value - self.readings[-2][key].value)

    def allowance(self, key: Key) -> float:
        quantity, size = key[0], abs(self.finest[key].value)
        if quantity == "temperature":
            return _POINT_CHANGE * float(np.ptp(self.section.temperatures))
        if quantity == "f_Rsi":
            return _FACTOR_CHANGE
        if quantity == "psi":
            return max(_FLOW_CHANGE * size, _LEAST_PSI_CHANGE)
        # One environment's share may be near zero, so it is also judged against the largest.
        largest = max(abs(reading.value) for other, reading in self.finest.items() if other[0] == quantity)
        return _FLOW_CHANGE * max(size, largest / 100)

    def unstable(self) -> list[Key]:
        if len(self.readings) < 2:
            return list(self.finest)
        return [key for key in self.finest if not max(self.change(key), self.error(key)) <= self.allowance(key)]


def refine(section: Section, read: Reader = read_field) -> Solution:
    solution = Solution(section, [], [])
    for level in range(len(section.grids.cells)):
        try:
            field = solve_steady(
                section.grids[level], section.conductivities, section.temperatures, section.resistances
            )
        except MemoryError:
            cause = f"a grid of {section.grids.cells[level]:,} cells does not fit in memory."
            raise SettingError(f"{cause} Set a lower limit.", "max_cells") from None
        solution.fields.append(field)
        solution.readings.append(read(section, field))
        if level + 1 >= _FEWEST_GRIDS and not solution.unstable():
            break
    return solution
