"""Seeded Monte Carlo for every method (GUM Supplement 1), with a budget of which input dominates.

A model is a function of `Errors` that returns arrays with one value per draw. It asks for each input's error where
it uses it, so the list of inputs cannot drift from the formula:

    def model(errors):
        return {"lambda": conductance * thickness * errors.factor("thickness", 0.01)}
"""

import zlib
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass
from functools import cache
from statistics import NormalDist
from typing import Any, TypeVar

import numpy as np

from irpipe.physics.arrays import Array, Values
from irpipe.results import Contribution, Result
from irpipe.results.glossary import QUANTITIES, Basis
from irpipe.settings.uncertainty import UncertaintySettings

Name = TypeVar("Name", bound=Hashable)


class Errors:
    """Errors of named inputs. One name is one error, however often it is asked for. `Errors()` has none."""

    def __init__(self, deviates: Mapping[str, Array] | None = None, count: int = 1) -> None:
        self._deviates = deviates or {}
        self._count = count
        self.asked: set[str] = set()

    def shift(self, name: str, uncertainty: float) -> Array:
        """A normal error to add, one per draw."""
        if uncertainty > 0:
            self.asked.add(name)
        return uncertainty * self._deviates.get(name, np.zeros(self._count))

    def factor(self, name: str, fraction: float) -> Array:
        """A log-normal error to multiply by, so that a positive input stays positive."""
        return np.exp(self.shift(name, fraction))


@dataclass(frozen=True)
class Estimate:
    value: float
    uncertainty: float | None = None
    low: float | None = None
    high: float | None = None
    budget: tuple[Contribution, ...] = ()
    signs: tuple[int, ...] = ()

    def result(self, quantity: str, basis: Basis, **fields: Any) -> Result:
        """A row of the results, in the glossary's unit. `fields` are any others of `Result`."""
        return Result(quantity=quantity, unit=QUANTITIES[quantity].unit, basis=basis, **vars(self), **fields)


def propagate(
    model: Callable[[Errors], Mapping[Name, Values]],
    settings: UncertaintySettings,
    exact: Mapping[Name, Values] | None = None,
) -> dict[Name, Estimate]:
    """Each output's value without errors, its standard uncertainty, its 95 % interval and its budget.

    A model that only approximates a costly calculation passes that calculation's values as `exact`.
    """
    probe = Errors()
    with np.errstate(all="ignore"):
        nominal = {name: float(np.ravel(value)[0]) for name, value in model(probe).items()}
        inputs = sorted(probe.asked)
        count = settings.draws + 2 * len(inputs)
        outputs = model(Errors(_deviates(inputs, settings), count))
    estimates = {}
    for name, approximate in nominal.items():
        value = approximate if exact is None else float(np.ravel(exact[name])[0])
        samples = np.broadcast_to(outputs[name], count) + (value - approximate)
        estimates[name] = _summarise(value, samples[: settings.draws], samples[settings.draws :], inputs)
    return estimates


def _deviates(inputs: list[str], settings: UncertaintySettings) -> dict[str, Array]:
    """A Latin hypercube, then each input alone at +1 and −1. Seeding by name gives every method the same errors."""
    deviates = {}
    for index, name in enumerate(inputs):
        generator = np.random.default_rng([settings.seed, zlib.crc32(name.encode())])
        alone = np.zeros((len(inputs), 2))
        alone[index] = 1, -1
        deviates[name] = np.concatenate([generator.permutation(_strata(settings.draws)), alone.ravel()])
    return deviates


@cache
def _strata(count: int) -> Array:
    return np.array([NormalDist().inv_cdf((index + 0.5) / count) for index in range(count)])


def _summarise(value: float, draws: Array, alone: Array, inputs: list[str]) -> Estimate:
    finite = draws[np.isfinite(draws)]
    if not inputs or len(finite) < 0.95 * len(draws) or np.ptp(finite) == 0:
        return Estimate(value)
    effects = np.nan_to_num((alone[0::2] - alone[1::2]) / 2)
    shares = effects**2 / (np.sum(effects**2) or 1)
    listed = [index for index in np.argsort(-shares, kind="stable") if shares[index] >= 0.0005]
    budget = tuple(Contribution(inputs[index], abs(float(effects[index])), float(shares[index])) for index in listed)
    signs = tuple(int(np.sign(effects[index])) for index in listed)
    low, high = np.percentile(finite, [2.5, 97.5])
    return Estimate(value, float(finite.std(ddof=1)), min(float(low), value), max(float(high), value), budget, signs)
