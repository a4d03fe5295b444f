"""Grid lines along one axis: through every given edge, and closer together near them."""

import numpy as np
from numpy.typing import ArrayLike

from irpipe.physics.arrays import Array


def graded_lines(edges: ArrayLike, finest: ArrayLike, growth: float = 1.3, parts: int = 1) -> Array:
    """Lines through the increasing `edges`, with cells of about `finest` at an edge that widen by `growth` each.

    `finest` is one width or one for each edge, in the edges' unit; `inf` asks for no grading at that edge.
    Lines are equally spaced in ∫ dx / w(x), with w(x) = ln(growth) (distance to an edge + finest / (growth − 1))
    from whichever edge makes it least. `parts` cuts every cell into that many along the same smooth map, so the
    grids for 1, 2, 4, … are nested and suit Richardson extrapolation. Needs growth > 1 and finest > 0.

    >>> graded_lines([0, 7], [1, np.inf], growth=2).round(6).tolist()
    [0.0, 1.0, 3.0, 7.0]
    >>> graded_lines([0, 6], 1, growth=2).round(6).tolist()
    [0.0, 1.0, 3.0, 5.0, 6.0]
    """
    at = np.asarray(edges, dtype=float)
    reach = np.minimum(np.broadcast_to(finest, at.shape) / (growth - 1), 1e6 * (at[-1] - at[0]))
    # A fine edge also limits the cells beyond its neighbours.
    reach = np.minimum(at + np.minimum.accumulate(reach - at), np.minimum.accumulate((reach + at)[::-1])[::-1] - at)
    before, after = reach[:-1], reach[1:]
    widest = (np.diff(at) + before + after) / 2
    rising, falling = np.log(widest / before), np.log(widest / after)
    counts = parts * np.maximum(1, np.ceil((rising + falling) / np.log(growth) - 1e-6)).astype(int)

    span = np.repeat(np.arange(len(counts)), counts)
    first = np.cumsum(counts) - counts
    total = (rising + falling)[span]
    done = total * (np.arange(counts.sum()) - first[span]) / counts[span]
    from_start = at[span] + before[span] * np.expm1(done)
    from_end = at[span + 1] - after[span] * np.expm1(total - done)
    lines = np.where(done <= rising[span], from_start, from_end)
    lines[first] = at[:-1]
    return np.append(lines, at[-1])
