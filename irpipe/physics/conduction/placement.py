"""Where to put thermocouples across a thermal bridge (Carmagnini 2018, §4.2)."""

import numpy as np

from irpipe.physics.arrays import Array

# Quarters of the way from the bridge to the undisturbed wall; the nearest two are halved, and then again.
_SCHEME = np.array([1, 2, 3, 4, 6, 8, 12, 16]) / 16
_UNDISTURBED = 0.005  # of the bridge's effect on the temperature
_SHORTEST_SIDE = 0.02  # of the line


def bridge_centre(positions: Array, temperatures: Array) -> float:
    """Where an evenly sampled profile lies furthest from its median.

    >>> bridge_centre(np.arange(5.0), np.array([18, 18, 17, 15, 18.0]))
    3.0
    """
    return float(positions[np.argmax(np.abs(temperatures - np.median(temperatures)))])


def recommended_positions(positions: Array, temperatures: Array) -> Array:
    """One sensor on the bridge and eight on each side, out to where its effect has died away. The undisturbed is first.

    The profile is evenly sampled at rising positions. A bridge at its end, as in half a section, has one side.

    >>> x = np.linspace(0, 16, 161)
    >>> recommended_positions(x, 18 - (x / 16) ** 2).round(1).tolist()
    [0.0, 4.0, 8.0, 10.0, 12.0, 13.0, 14.0, 15.0, 16.0]
    """
    centre = bridge_centre(positions, temperatures)
    peak = float(np.interp(centre, positions, temperatures))
    sides = []
    for end in (0, -1):
        depth = abs(temperatures[end] - peak)
        if abs(positions[end] - centre) < _SHORTEST_SIDE * np.ptp(positions) or depth == 0:
            continue
        disturbed = positions[np.abs(temperatures - temperatures[end]) > _UNDISTURBED * depth]
        edge = positions[end] if abs(disturbed[end] - positions[end]) < np.ptp(positions) / 10 else disturbed[end]
        sides.append((depth, centre + (edge - centre) * _SCHEME))
    if len(sides) == 2 and sides[1][0] > 1.1 * sides[0][0]:
        sides.reverse()
    towards = [places[::-1] for _, places in sides[:1]]
    return np.concatenate([*towards, [centre], *(places for _, places in sides[1:])])
