"""What the figures of calculations share."""

import numpy as np

from irpipe.methods.calculation.materials import Materials
from irpipe.physics.arrays import Array
from irpipe.physics.conduction.geometry import SAME, Geometry, centres, distinct
from irpipe.results.charts import Raster

PICTURE_CELLS = 30_000


def materials_raster(labels: Array, x: Array, y: Array, materials: Materials) -> Raster:
    entries, texts = materials.legend()
    return Raster("Material", np.append(entries, np.nan)[np.maximum(labels, -1)], x, y, texts)


def plane_materials(geometry: Geometry, materials: Materials, scale: float) -> Raster:
    x, y = picture_lines(geometry.x, geometry.y, 4 * PICTURE_CELLS) if len(geometry.slants) else geometry.lines
    return materials_raster(geometry.label_at(centres(x), centres(y)[:, None]), x / scale, y / scale, materials)


def picture_lines(x: Array, y: Array, cells: int) -> tuple[Array, Array]:
    """Even lines, joined by the geometry's own where those are few enough."""
    size = max(np.ptp(x), np.ptp(y))
    spacing, found = max(np.sqrt(np.ptp(x) * np.ptp(y) / cells), size / 1000), []
    for own in (x, y):
        even = np.linspace(own[0], own[-1], max(int(np.ptp(own) / spacing), 10) + 1)
        found.append(distinct(np.r_[even, own] if len(own) < 2 * len(even) else even, SAME * size))
    return found[0], found[1]


def round_levels(low: float, high: float) -> tuple[float, Array]:
    """A round step that gives ten levels or more between these, and the levels."""
    rough = (high - low) / 10
    decade = 10 ** np.floor(np.log10(rough))
    step = float(max(factor for factor in (1, 2, 5) if factor * decade <= rough * 1.001) * decade)
    return step, np.arange(np.floor(low / step) + 1, np.ceil(high / step)) * step
