"""A simulated wall of hollow bricks and its surroundings. It shares no code with irpipe, so that it can test it."""

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
_SIGMA, _KELVIN, _DAY = 5.670374419e-8, 273.15, 86400.0


@dataclass(frozen=True)
class Wall:
    """Square bricks in running bond. (0, 0) is the middle of one, y runs down, and lengths are in m.

    A joint's excess flux is Gaussian, or has the exponential tails of sideways conduction; `spread` is its scale.
    The webs ripple the flux by the share `ripple`, either straight through the joints or afresh in each brick.
    """

    transmittance: float = 0.45
    psi_bed: float = 0.016
    psi_head: float = 0.007
    brick: float = 0.25
    thickness: float = 0.368
    emissivity: float = 0.93
    spread: float = 0.012
    tails: bool = False
    ripple: float = 0.04
    web_spacing: float = 0.25 / 6
    webs_per_brick: bool = False

    @property
    def average_transmittance(self) -> float:
        return self.transmittance + (self.psi_bed + self.psi_head) / self.brick

    def pattern(self, x: Array, y: Array) -> Array:
        """The local flux over that in the middle of a brick."""
        course = np.round(y / self.brick)
        along = (x + course % 2 * self.brick / 2 + self.brick / 2) % self.brick - self.brick / 2
        webs = np.cos(2 * np.pi * (along if self.webs_per_brick else x) / self.web_spacing)
        joints = self.psi_bed * self._joint(y - course * self.brick) + self.psi_head * self._joint(along)
        return 1 + self.ripple * webs + joints / self.transmittance

    def _joint(self, from_middle: Array) -> Array:
        """Both joints beside a brick, each of unit area."""
        distances = np.abs([from_middle - self.brick / 2, from_middle + self.brick / 2]) / self.spread
        shape = 1 / np.cosh(distances) / np.pi if self.tails else np.exp(-(distances**2) / 2) / np.sqrt(2 * np.pi)
        return np.asarray(shape.sum(axis=0) / self.spread)


@dataclass(frozen=True)
class Climate:
    """A chamber whose cold side cycles, or a heated room in daily weather. `side` is the face that is filmed.

    `radiant` is how much warmer that side's surroundings are than its air, and `stratification` is in K per m.
    `operator` K of extra warmth fade over 8 minutes from `operator_from` seconds.
    """

    kind: Literal["chamber", "field"] = "chamber"
    side: Literal["inside", "outside"] = "inside"
    convection: float = 2.5
    radiant: float = 0.6
    stratification: float = 0.1
    cold: float = -4.0
    operator: float = 0.0
    operator_from: float = 0.0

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
            return wall.transmittance * (25.4 - self.cold) + 2 * (self.inside(seconds) - 25.4)
        stored = 1.8 * (self.inside(seconds) - self.inside(seconds - 3 * 3600)) * (self.side == "inside")
        return wall.transmittance * (20.5 - self.cold - 0.3 * (self.outside(seconds - 8 * 3600) - self.cold)) + stored

    def air(self, seconds: Array) -> Array:
        """On the filmed side."""
        return self.inside(seconds) if self.side == "inside" else self.outside(seconds)

    def surface(self, wall: Wall, seconds: Array, pattern: Array | float = 1.0, y: Array | float = 0.0) -> Array:
        """The filmed face's temperature, from its balance of convection, radiation and conduction."""
        inside = self.side == "inside"
        air = self.air(seconds) - self.stratification * y * inside
        convection = self.convection if inside else self.convection / 2.5 * (4 + 4 * self.wind(seconds))
        surroundings = (self.air(seconds) + self.radiant + _KELVIN) ** 4
        into_wall = self.flux(wall, seconds) * pattern * (1 if inside else -1)
        surface = air + 0 * into_wall
        for _ in range(4):
            radiative = wall.emissivity * _SIGMA * (surroundings - (surface + _KELVIN) ** 4)
            slope = convection + 4 * wall.emissivity * _SIGMA * (surface + _KELVIN) ** 3
            surface = surface + (convection * (air - surface) + radiative - into_wall) / slope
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
