"""A run of a heat-flow-meter apparatus, whichever file it came from."""

from dataclasses import dataclass
from pathlib import Path

from irpipe.physics.arrays import Array
from irpipe.results.findings import Finding

USUAL_BLOCKS = 3
"""How many of a set point's last blocks give its result, where nothing says."""


@dataclass(frozen=True)
class HeatStep:
    """`heat` in J/m² went in as the plates moved by `step` K; `plates` is their own capacity in J/(m² K)."""

    heat: float
    step: float
    plates: float


@dataclass(frozen=True, eq=False)
class SetPoint:
    """Arrays are blocks by 2: the upper plate, then the lower. Results come from the last `used` blocks.

    `settled` is the instrument's own verdict on those blocks, and `printed` its own result, where it gives them.
    """

    number: int
    temperatures: Array
    fluxes: Array
    used: int
    settled: bool | None = None
    printed: float | None = None
    heat_step: HeatStep | None = None

    @property
    def plates(self) -> Array:
        """°C of each plate."""
        return self.temperatures[-self.used :].mean(axis=0)

    @property
    def difference(self) -> float:
        return abs(float(self.plates[0] - self.plates[1]))

    @property
    def mean_temperature(self) -> float:
        """Of the specimen; for a heat capacity, half-way through the step."""
        return float(self.plates.mean()) - (self.heat_step.step / 2 if self.heat_step else 0)

    @property
    def flux(self) -> Array:
        """W/m² through each plate, without its sign."""
        return abs(self.fluxes[-self.used :].mean(axis=0))


@dataclass(frozen=True)
class ApparatusRun:
    """`thickness` is the gap between the plates in m, where the file has it."""

    path: Path
    set_points: tuple[SetPoint, ...]
    thickness: float | None = None
    findings: tuple[Finding, ...] = ()
    sample: str | None = None
    instrument: str | None = None

    @property
    def is_heat_capacity(self) -> bool:
        return self.set_points[0].heat_step is not None
