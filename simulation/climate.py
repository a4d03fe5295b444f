"""The simulated surroundings of a wall, and the temperatures that its faces take in them."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from simulation.wall import Array, Side, Wall

_SIGMA, _KELVIN, _DAY = 5.670374419e-8, 273.15, 86400.0


@dataclass(frozen=True)
class Climate:
    """A chamber whose cold side cycles, or a heated room in daily weather. `side` is the face that is filmed.

    `radiant` is how much warmer that side's surroundings are than its air, and `stratification` is in K per m.
    `operator` K of extra warmth fade over 8 minutes from `operator_from` seconds. `radiator` warms the surroundings
    by that many K per m towards the right. With `natural`, `convection` holds at 2 K and grows as ΔT^(1/3).
    """

    kind: Literal["chamber", "field"] = "chamber"
    side: Side = "inside"
    convection: float = 2.5
    radiant: float = 0.6
    stratification: float = 0.1
    cold: float = -4.0
    operator: float = 0.0
    operator_from: float = 0.0
    radiator: float = 0.0
    natural: bool = False

    def inside(self, seconds: Array) -> Array:
        visit = self.operator * np.exp(-np.abs(seconds - self.operator_from) / 480) * (seconds >= self.operator_from)
        if self.kind == "chamber":
            return np.asarray(25.4 + 0.08 * np.sin(2 * np.pi * seconds / 3000) + visit)
        return np.asarray(20.5 + 1.3 * np.tanh(3 * np.sin(2 * np.pi * (seconds / _DAY - 0.28))) + visit)

    def outside(self, seconds: Array) -> Array:
        if self.kind == "chamber":
            return self.cold + 1.8 * np.sin(2 * np.pi * seconds / 900)
        days = seconds / _DAY
        return self.cold + 3 * np.sin(2 * np.pi * (days - 0.4)) + 1.5 * np.sin(2 * np.pi * days / 3)

    def wind(self, seconds: Array) -> Array:
        return 2 + np.sin(2 * np.pi * seconds / (_DAY / 2))

    def flux(self, wall: Wall, seconds: Array) -> Array:
        """Through the middle of a brick. Storage moves heat within a day, so that U holds over whole days only."""
        if self.kind == "chamber":
            return wall.centre(self.side) * (25.4 - self.cold) + 2 * (self.inside(seconds) - 25.4)
        stored = 1.8 * (self.inside(seconds) - self.inside(seconds - 3 * 3600)) * (self.side == "inside")
        swing = 0.3 * (self.outside(seconds - 8 * 3600) - self.cold)
        return wall.centre(self.side) * (20.5 - self.cold - swing) + stored

    def air(self, seconds: Array) -> Array:
        """On the filmed side."""
        return self.inside(seconds) if self.side == "inside" else self.outside(seconds)

    def surroundings(self, seconds: Array, x: Array | float = 0.0) -> Array:
        """The radiant temperature that the filmed face sees."""
        return self.air(seconds) + self.radiant + self.radiator * x

    def surface(self, wall: Wall, seconds: Array, place: tuple[Array, Array] | None = None) -> Array:
        """The filmed face's temperature at (x, y), else in the middle of a brick, from its balance of heat."""
        inside, (x, y) = self.side == "inside", place or (0.0, 0.0)
        pattern = wall.local_transmittance(*place, self.side) / wall.centre(self.side) if place else 1.0
        air = self.air(seconds) - self.stratification * y * inside
        convection = self.convection if inside else self.convection / 2.5 * (4 + 4 * self.wind(seconds))
        surroundings = (self.surroundings(seconds, x) + _KELVIN) ** 4
        into_wall = self.flux(wall, seconds) * pattern * (1 if inside else -1)
        surface = air + 0 * into_wall
        for _ in range(6):
            coefficient = convection * (np.cbrt(np.abs(air - surface) / 2) if self.natural else 1)
            radiative = wall.emissivity * _SIGMA * (surroundings - (surface + _KELVIN) ** 4)
            slope = coefficient * (1 + self.natural / 3) + 4 * wall.emissivity * _SIGMA * (surface + _KELVIN) ** 3
            surface = surface + (coefficient * (air - surface) + radiative - into_wall) / slope
        return surface

    def far_surface(self, wall: Wall, seconds: Array) -> Array:
        if self.side == "inside":
            return self.outside(seconds) + self.flux(wall, seconds) / 25
        return self.inside(seconds) - self.flux(wall, seconds) / 7.7

    def conductance(self, wall: Wall) -> float:
        """Surface to surface, over three days."""
        seconds = np.arange(0, 3 * _DAY, 60.0)
        drop = np.abs(np.mean(self.surface(wall, seconds) - self.far_surface(wall, seconds)))
        return float(np.mean(self.flux(wall, seconds)) / drop)
