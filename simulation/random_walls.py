"""Random walls of the kinds that are built, for the benchmarks."""

import numpy as np

from simulation.wall import Wall

KINDS = ("bare hollow", "plastered hollow", "bare solid", "plastered solid", "faint joints", "uneven joints")


def random_wall(kind: str, random: np.random.Generator) -> Wall:
    """Faint joints are of insulating mortar, in hollow units that are bare or plastered. Uneven ones differ by 40 %."""
    uniform = random.uniform
    bare = kind.startswith("bare") or (kind == "faint joints" and random.integers(2))
    depth, solid = uniform(0.2, 0.4), kind.endswith("solid")
    return Wall(
        conductivity=uniform(0.1, 0.35) if solid else uniform(0.3, 0.6),
        slots=None if solid else uniform(0.04, 0.08),
        mortar=uniform(0.28, 0.4) if kind == "faint joints" else uniform(0.65, 1.1),
        brick=float(random.choice([0.375, 0.5])) if solid else 0.25,
        depth=depth,
        bed=uniform(0.009, 0.015),
        head=uniform(0.008, 0.014),
        plaster=0 if bare else uniform(0.008, 0.02),
        plaster_conductivity=uniform(0.35, 0.9),
        rows=round(depth / uniform(0.02, 0.032)),
        shell=uniform(0.007, 0.013),
        web=uniform(0.005, 0.008),
        uneven=0.4 if kind == "uneven joints" else 0,
    )


def random_stud_wall(random: np.random.Generator) -> Wall:
    """Timber studs in mineral wool, between boards."""
    uniform = random.uniform
    spacing, width, depth = float(random.choice([0.4, 0.5])), uniform(0.038, 0.06), uniform(0.09, 0.2)
    return Wall(uniform(0.032, 0.045), None, 0.13, spacing, 0.25, depth, 0, width, 0.0125, uniform(0.2, 0.3))
