"""What is believed of a wall's build-up before its picture is seen."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np

from irpipe.physics.arrays import Array
from irpipe.physics.joints.section import BuildUp

Seen = Literal["nothing", "masonry", "hollow masonry"]  # what the picture itself tells of the wall
Beliefs = dict[str, tuple[float, float]]

# Medians, and standard deviations of the logarithm, of the fields of `BuildUp`.
_ANY: Beliefs = {
    "unit": (0.15, 2.0),
    "joint": (0.6, 1.2),
    "width": (0.011, 0.4),
    "coat": (0.005, 1.2),
    "coat_conductivity": (0.55, 0.35),
    "sideways": (1.4, 0.5),
    "shell": (1.8, 0.6),
    "depth": (0.29, 0.25),
    "behind": (0.01, 1.0),
}
_FIRED_CLAY = 0.45  # W/(m K)
_SOLID: Beliefs = {"sideways": (1.0, 0.05), "shell": (1.0, 0.05)}
_BARE: Beliefs = {"coat": (0.0003, 0.5)}
_PLASTERED: Beliefs = {"coat": (0.013, 0.35)}
_FRAME: Beliefs = {
    "unit": (0.04, 0.4),
    "joint": (0.14, 0.7),
    "width": (0.05, 0.4),
    "coat": (0.014, 0.3),
    "coat_conductivity": (0.23, 0.3),
    "depth": (0.15, 0.4),
    "behind": (0.1, 1.0),
}
_THINNEST_UNIT = 0.03  # m


class Prior(NamedTuple):
    """Log-normal, in the order of `BuildUp`: the logarithm's mean and standard deviation."""

    mean: Array
    spread: Array


def priors(
    mark: float,
    transmittance: float,
    seen: Seen = "nothing",
    thickness: float | None = None,
    layers: Sequence[tuple[float, float]] = (),
) -> list[Prior]:
    """One for each kind of wall that may lie behind a mark this wide, in m. The first is vague enough for any.

    `transmittance` is roughly the wall's. `layers` are (thickness, resistance), from the filmed face; the joint may
    cross any thick one.
    """
    member: Beliefs = {"width": (max(0.6 * mark, 0.011), 1.0)}
    solid = [_SOLID] * (seen != "hollow masonry")
    if known := _from_layers(layers):
        kinds = [kind | layer for layer in known for kind in (member, _hollow(layer["unit"][0]), *solid)]
    else:
        depth: Beliefs = {"depth": (0.92 * thickness, 0.1) if thickness else _ANY["depth"]}
        hollow = _hollow(depth["depth"][0] / (1 / np.clip(transmittance, 0.2, 2) - 0.2))
        masonry = [unit | face for unit in (hollow, *solid) for face in (_BARE, _PLASTERED)]
        kinds = [kind | depth for kind in (member, *masonry)] + [_SOLID | _FRAME] * (seen == "nothing")
    tables = [np.array([(_ANY | kind)[name] for name in BuildUp._fields]).T for kind in kinds]
    return [Prior(np.log(medians), spreads) for medians, spreads in tables]


def _hollow(conductivity: float) -> Beliefs:
    """Slots lower the conductivity through a unit, but its face and the webs along it are still clay."""
    ratio = max(_FIRED_CLAY / conductivity, 1.3)
    return {"sideways": (0.55 + 0.4 * ratio, 0.22), "shell": (ratio, 0.3)}


def _from_layers(layers: Sequence[tuple[float, float]]) -> list[Beliefs]:
    depths, resistances = np.reshape(layers, (-1, 2)).T
    found = []
    for index in np.flatnonzero(depths >= _THINNEST_UNIT):
        known = {"unit": (depths[index] / resistances[index], 0.4), "depth": (depths[index], 0.05)}
        coat, in_front, behind = depths[:index].sum(), resistances[:index].sum(), resistances[index + 1 :].sum()
        if coat:
            known |= {"coat": (coat, 0.15), "coat_conductivity": (coat / in_front, 0.2)}
        elif len(depths) > 1:  # a single layer may stand for the whole wall, plaster and all
            known |= _BARE
        if behind > in_front + 0.01:
            known["behind"] = (behind - in_front, 0.2)
        found.append(known)
    return found
