"""Calculated values with their intervals, from the error of the grid and the uncertainty of the materials."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from irpipe.methods.calculation.materials import Materials
from irpipe.methods.calculation.refinement import History, Key, Readings
from irpipe.physics.arrays import Array
from irpipe.results import Result
from irpipe.results.glossary import Basis
from irpipe.results.uncertainty import Errors, propagate
from irpipe.settings.uncertainty import UncertaintySettings

Deviations = Callable[[Errors], Mapping[str, Array]]  # of each material's ln λ, one per draw


def stated_deviations(materials: Materials) -> Deviations:
    return lambda errors: {
        name: errors.shift(f"conductivity of {name}", fraction) for name, fraction in materials.uncertainties.items()
    }


def calculated_rows(
    history: History,
    materials: Materials,
    coarsest: Callable[[Materials], Readings],
    settings: UncertaintySettings,
    bases: Mapping[str, Basis],
    deviations: Deviations | None = None,
    **fields: Any,
) -> list[Result]:
    """Each uncertain material is solved again on the coarsest grid, at the two ends of its interval.

    The draws follow a parabola through those results, and the effects of several materials add.
    """
    deviations = deviations or stated_deviations(materials)
    steps = {name: 2 * fraction for name, fraction in materials.uncertainties.items()}
    ends = {name: [coarsest(materials.scaled(name, np.exp(way * steps[name]))) for way in (-1, 1)] for name in steps}

    def model(errors: Errors) -> dict[Key, Array]:
        found = {key: history.value(key) + errors.shift("grid", history.error(key)) for key in history.finest}
        for name, deviation in deviations(errors).items():
            share = np.clip(deviation / steps[name], -1.5, 1.5)
            for key, middle in history.readings[0].items():
                low, high = (end[key].value - middle.value for end in ends[name])
                found[key] = found[key] + share * (high - low) / 2 + share**2 * (high + low) / 2
        return found

    return [
        replace(
            estimate.result(key[0], bases.get(key[0], "joint"), part=key[1], note=history.finest[key].note, **fields),
            unit=history.unit(key),
        )
        for key, estimate in propagate(model, settings).items()
    ]
