"""The figures of a calculated wall: its plan, and its inner face."""

import numpy as np

from irpipe.methods.calculation.masonry.wall import Wall
from irpipe.methods.calculation.pictures import plane_materials
from irpipe.results.charts import Chart, Panel, Raster

_COLUMNS = 100  # of the picture, in one unit


def plan_chart(wall: Wall) -> Chart:
    raster = plane_materials(wall.layout.plans[True].geometry, wall.materials, 1e-3)
    panel = Panel("Along the wall (mm)", "From inside to outside (mm)", [raster])
    return Chart("materials", "One unit from above", [panel], "With half a head joint at each end.")


def face_chart(wall: Wall, level: int) -> Chart:
    layout = wall.layout
    solved = layout.courses(level).solve(wall.materials.conductivities, wall.resistances)
    factors = np.tile(solved.courses.face(solved.values, False, _COLUMNS, 2 * _COLUMNS), (1, 2))
    x, y = np.linspace(0, 2 * layout.width, 2 * _COLUMNS + 1), np.linspace(0, 2 * layout.height, 2 * _COLUMNS + 1)
    raster = Raster("Temperature (°C)", 20 * factors, x, y, limits=(20 * factors.min(), 20 * factors.max()))
    caption = f"In {layout.options.bond} bond, with 20 °C inside and 0 °C outside: what a perfect camera would see."
    return Chart("face", "The calculated inner face", [Panel("Along the wall (m)", "Up (m)", [raster])], caption)
