"""Transient 1-D conduction through a layered wall, by finite volumes. It shares no code with irpipe."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.linalg import eigh
from scipy.signal import lfilter

Array = NDArray[np.float64]
HOUR, DAY = 3600.0, 86400.0
INSIDE, OUTSIDE = 0.13, 0.04  # surface resistances, m² K/W
_CELLS = 12  # in each layer
_RUN_IN = 20  # days of weather before the log starts

# Thickness in m, conductivity in W/(m K) and heat capacity in J/(m³ K), from inside to outside.
Layer = tuple[float, float, float]
_PLASTER, _BOARD, _BRICK = (0.015, 0.57, 1.3e6), (0.0125, 0.25, 0.9e6), (0.25, 0.7, 1.5e6)
_WOOL = (0.08, 0.036, 4e4)


@dataclass(frozen=True)
class Wall:
    layers: tuple[Layer, ...]

    @property
    def conductance(self) -> float:
        return 1 / sum(thickness / conductivity for thickness, conductivity, _ in self.layers)

    @property
    def transmittance(self) -> float:
        return 1 / (INSIDE + 1 / self.conductance + OUTSIDE)

    def respond(self, inside: Array, outside: Array, step: float) -> dict[str, Array]:
        """Surface temperatures and fluxes for these air temperatures, from a steady start."""
        cells = np.repeat(np.array(self.layers), _CELLS, axis=0)
        width = cells[:, 0] / _CELLS
        half = width / cells[:, 1] / 2
        links = 1 / (np.append(INSIDE, half) + np.append(half, OUTSIDE))
        stiffness = np.diag(links[:-1] + links[1:]) - np.diag(links[1:-1], 1) - np.diag(links[1:-1], -1)
        rates, modes = eigh(stiffness, np.diag(width * cells[:, 2]))
        first, last = np.zeros(len(inside)), np.zeros(len(inside))
        for rate, mode in zip(rates, modes.T, strict=True):
            target = (mode[0] * links[0] * inside + mode[-1] * links[-1] * outside) / rate
            # Each mode's exact answer to a drive that is linear between steps.
            decay = np.exp(-rate * step)
            ramp = (1 - decay) / (rate * step)
            amplitude = target[0] + lfilter([1 - ramp, ramp - decay], [1, -decay], target - target[0])
            first += mode[0] * amplitude
            last += mode[-1] * amplitude
        entering, leaving = links[0] * (inside - first), links[-1] * (last - outside)
        faces = {"Ts_in": inside - INSIDE * entering, "Ts_out": outside + OUTSIDE * leaving}
        return {"Ta_in": inside, "Ta_out": outside, **faces, "q_in": entering, "q_out": leaving}


WALLS = {
    "solid brick": Wall((_BRICK,)),
    "concrete": Wall(((0.2, 1.8, 2.2e6),)),
    "thick stone": Wall((_PLASTER, (0.5, 1.7, 2.0e6))),
    "aerated block": Wall((_PLASTER, (0.3, 0.14, 5e5), _PLASTER)),
    "insulated inside": Wall((_BOARD, _WOOL, _BRICK)),
    "insulated outside": Wall((_PLASTER, _BRICK, _WOOL, (0.008, 0.8, 1.5e6))),
    "filled cavity": Wall((_PLASTER, (0.1, 0.5, 1.3e6), _WOOL, (0.1, 0.77, 1.5e6))),
    "light panel": Wall(((0.006, 0.13, 8e5), _WOOL, (0.006, 0.13, 8e5))),
}


def weather(seconds: Array, generator: np.random.Generator, turn: float, fronts: float) -> tuple[Array, Array]:
    """A room with a night setback, and days outside that warm by `turn` K over the log, with fronts of `fronts` K."""

    def wander(shortest: float, longest: float) -> Array:
        periods = np.geomspace(shortest, longest, 12) * generator.uniform(0.9, 1.1, 12)
        sizes = np.sqrt(2 * periods / periods.sum())
        waves = zip(sizes, periods, generator.uniform(0, 2 * np.pi, 12), strict=True)
        return np.asarray(sum(size * np.sin(2 * np.pi * seconds / period + phase) for size, period, phase in waves))

    day = 2 * np.pi * seconds / DAY
    trend = turn * np.clip(seconds / seconds[-1], 0, 1)
    heating = generator.uniform(0.3, 1.5) * np.tanh(3 * np.sin(day - 2))
    inside = 20 + heating + 0.15 * trend + 0.15 * fronts * wander(3 * HOUR, 5 * DAY)
    outside = 2 - turn / 2 + trend + generator.uniform(2, 5) * np.sin(day - 2.4) + fronts * wander(5 * HOUR, 8 * DAY)
    return inside, outside


def field_log(
    wall: Wall, days: float, seed: int, step: float = 600, turn: float = 0, fronts: float = 1.5, noise: float = 1
) -> pd.DataFrame:
    """A log indexed by seconds from midnight."""
    generator = np.random.default_rng(seed)
    fine = min(step, 300)
    skipped = round(_RUN_IN * DAY / fine)
    seconds = np.arange(-skipped, round(days * DAY / fine)) * fine
    table = pd.DataFrame(wall.respond(*weather(seconds, generator, turn, fronts), fine), seconds)
    return with_noise(table.iloc[skipped :: round(step / fine)], generator, noise)


def chamber_log(wall: Wall, hours: float, seed: int, settled: bool = True, step: float = 60) -> pd.DataFrame:
    """25 °C against a cycling −4 °C. Unless `settled`, the wall starts at 20 °C throughout."""
    generator = np.random.default_rng(seed)
    seconds = np.arange(0, hours * HOUR, step)
    reached = 1.0 if settled else 1 - np.exp(-seconds / 1200)
    warm, cold = (np.sin(2 * np.pi * seconds / generator.uniform(*span)) for span in ((1800, 5400), (600, 1800)))
    response = wall.respond(20 + reached * (5 + 0.04 * warm), 20 + reached * (1.5 * cold - 24), step)
    return with_noise(pd.DataFrame(response, seconds), generator, 1)


def with_noise(table: pd.DataFrame, generator: np.random.Generator, noise: float) -> pd.DataFrame:
    """`noise` times 0.02 K on each temperature and 0.2 W/m² on each flux."""
    sizes = [0.2 if name.startswith("q") else 0.02 for name in table]
    return table + noise * generator.normal(0, sizes, table.shape)


def stamped(table: pd.DataFrame, start: str = "2025-01-13") -> pd.DataFrame:
    """With dates and units, as a logger would write it."""
    labelled = table.rename(columns=lambda name: f"{name} ({'W/m²' if name.startswith('q') else '°C'})")
    return labelled.set_axis((pd.Timestamp(start) + pd.to_timedelta(table.index, unit="s")).rename("Time"))
