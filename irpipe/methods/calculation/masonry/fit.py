"""Adjusting conductivities until the calculated face matches the picture, by Gauss–Newton steps.

Beside ln λ of each material, the unknowns are the picture's place and blur, and a smooth background: stratified air,
a lens's shading, and as much of a shift in the mean as the survey's own errors allow.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from irpipe.methods.calculation.estimates import Spread, covariance
from irpipe.methods.calculation.masonry.plan import MORTAR
from irpipe.methods.calculation.masonry.scene import Scene
from irpipe.methods.calculation.masonry.wall import Wall
from irpipe.methods.calculation.refinement import progress
from irpipe.physics.arrays import Array
from irpipe.physics.conduction.convergence import extrapolate
from irpipe.physics.conduction.courses import Solved
from irpipe.physics.conduction.matching import Placement, search
from irpipe.results.uncertainty import Errors

PRIOR = 1.0  # of ln λ about the study's value, which holds only what the picture cannot tell
_MOST_STEPS, _LONGEST_STEP, _SETTLED = 14, 0.7, 0.003  # in ln λ
_OUTLIER = 5  # standard deviations
_MODEL_ERROR = 0.03  # of the pattern: what grid, blur and the drawing's rounding leave, even where nothing shows it
_FINEST_DETAIL = 0.008  # m


@dataclass(frozen=True, eq=False)
class Trial:
    """`wall` has the survey's resistance on the filmed face, and the study's materials, which `logs` scale."""

    scene: Scene
    wall: Wall
    names: list[str]
    logs: Array
    placement: Placement
    background: Array
    used: Array
    fine: bool = False

    @cached_property
    def adjusted(self) -> Wall:
        return self.wall.of(self.wall.materials.scaled(dict(zip(self.names, self.logs, strict=True))))

    @cached_property
    def solved(self) -> Solved:
        return self.adjusted.solve(0)

    @cached_property
    def tile(self) -> Array:
        solutions = [self.solved, *([self.adjusted.solve(1)] if self.fine else [])]
        tiles = [_tile(self.scene, self.wall, one, one.values - (not self.scene.outside)) for one in solutions]
        return extrapolate(tiles) if self.fine else tiles[0]

    @cached_property
    def smooth_terms(self) -> Array:
        """The mean, and a quadratic's other terms about it."""
        terms = self.placement.terms
        return np.column_stack([terms[:, 0], terms[:, 1:] - terms[:, 1:].mean(axis=0)])

    @cached_property
    def calculated(self) -> Array:
        return np.asarray(self.placement.seen(self.tile) + self.smooth_terms @ self.background)

    @property
    def residuals(self) -> Array:
        return self.scene.drops - self.calculated

    def detail(self, values: Array) -> float:
        """The root mean square of what is coarser than the camera's noise and finer than a course."""
        fine, broad = max(1.5 * self.scene.picture.cell, _FINEST_DETAIL), self.wall.layout.height / 2
        values = values - self.smooth_terms @ np.linalg.lstsq(self.smooth_terms[self.used], values[self.used])[0]
        band = self.scene.smoothed(values, fine, self.used) - self.scene.smoothed(values, broad, self.used)
        return float(band[self.used].std())

    @cached_property
    def variance(self) -> float:
        """Of one point, as if points erred apart. They do not: what repeats with the units never averages out."""
        residuals, count, cell = self.residuals * self.used, self.used.sum(), self.scene.picture.cell
        repeating = self.placement.periodic_variance(residuals, cell) + (_MODEL_ERROR * self.tile.std()) ** 2
        mottle = self.detail(residuals) ** 2 * (self.wall.layout.height / 2 / cell) ** 2
        return float(residuals[self.used].var() + mottle + count * repeating / 2)

    def response(self, change: Array) -> Array:
        return self.placement.seen(_tile(self.scene, self.wall, self.solved, change))

    def by_material(self, name: str) -> Array:
        materials = self.adjusted.materials
        return self.response(self.solved.by_conductivities(materials.conductivities * materials.labels(name)))

    @cached_property
    def slopes(self) -> Array:
        """[point, unknown]: the materials, the background, the placement."""
        columns = [*map(self.by_material, self.names), self.smooth_terms, self.placement.slopes(self.tile)]
        return np.column_stack(columns) * self.used[:, None]


@dataclass(frozen=True, eq=False)
class Fitted:
    """`priors` are the standard deviations of all the unknowns, before the picture was seen."""

    trial: Trial
    priors: Array
    settled: bool = True

    @cached_property
    def inverse(self) -> Array:
        scaled = self.trial.slopes * self.priors
        normal = scaled.T @ scaled / self.trial.variance + np.eye(len(self.priors))
        return np.asarray(np.linalg.inv(normal) * np.outer(self.priors, self.priors))

    def gain(self, drops: Array) -> Array:
        """How the unknowns answer a change in the picture."""
        return np.asarray(self.inverse @ (self.trial.slopes.T @ drops) / self.trial.variance)

    @cached_property
    def covariance(self) -> Array:
        """Of ln λ, as the picture leaves it. The share of the mean's prior is the survey's, and is counted there."""
        count = len(self.trial.names)
        shared = self.inverse[:count, count] / self.priors[count]
        return np.asarray(self.inverse[:count, :count] - np.outer(shared, shared))

    def spread(self) -> Spread:
        """Of the fitted materials, and of those that are stated to be uncertain, whose errors the fit takes up."""
        trial, scene, count = self.trial, self.trial.scene, len(self.trial.names)
        stated = {name: own for name, own in trial.wall.materials.uncertainties.items() if name not in trial.names}
        mean, uncertainty = float(scene.drops[trial.used].mean()), scene.flux.survey.uncertainty
        near, far = (trial.response(trial.solved.by_film(outer)) for outer in (scene.outside, not scene.outside))
        changes = [np.full(len(near), mean), trial.placement.seen(trial.tile - trial.tile.mean()), -near, -far]
        gains = self.gain(np.column_stack([*changes, *(-trial.by_material(name) for name in stated)]))[:count]
        root = np.linalg.cholesky(self.covariance)

        def deviations(errors: Errors) -> Array:
            film = errors.shift("far surface", uncertainty.h if scene.outside else uncertainty.convection_outside)
            others = [errors.shift(f"conductivity of {name}", fraction) for name, fraction in stated.items()]
            own = np.array([errors.shift(f"fit of {name}", 1.0) for name in trial.names])
            fitted = gains @ np.array(np.broadcast_arrays(*scene.doubts(errors), film, *others)) + root @ own
            return np.array([*fitted, *others])

        return Spread.of([*trial.names, *stated], deviations)


def fit(wall: Wall, scene: Scene, names: list[str]) -> Fitted:
    resistances = np.where(np.arange(2) == scene.outside, 1 / scene.nominal.h, wall.resistances)
    trial = _start(replace(wall, resistances=resistances), scene, names)
    start, count, mean = trial.placement.numbers, len(names), float(np.median(scene.drops))
    level = mean * np.sqrt(covariance(scene.doubts)[0, 0])
    priors = np.r_[np.full(count, PRIOR), max(level, 1e-3 * mean), np.full(5, mean), trial.placement.tolerances()]
    for number in range(_MOST_STEPS):
        progress.info("Fitting the wall to the thermogram, step %d", number + 1)
        fitted = Fitted(trial, priors)
        strayed = np.r_[trial.logs, trial.background, trial.placement.numbers - start]
        step = fitted.gain(trial.residuals) - fitted.inverse @ (strayed / priors**2)
        longest = float(np.abs([*step[:count], step[count + 6]]).max())  # of the logarithms: λ and the blur
        resting = np.all(np.abs(step[:count]) < np.maximum(_SETTLED, 0.05 * np.sqrt(np.diag(fitted.covariance))))
        if trial.fine and resting:
            return fitted
        step *= _LONGEST_STEP / max(longest, _LONGEST_STEP)
        trial = replace(
            trial,
            logs=trial.logs + step[:count],
            background=trial.background + step[count : count + 6],
            placement=trial.placement.moved(step[count + 6 :]),
            used=_sound(trial.residuals, trial.tile.std()),
            fine=trial.fine or longest < 0.03 or number >= _MOST_STEPS // 2,
        )
    return Fitted(trial, priors, settled=False)


def _start(wall: Wall, scene: Scene, names: list[str]) -> Trial:
    """Joints may be colder or warmer than the units. What the study expects wins a close contest."""
    layout, everywhere = wall.layout, np.ones(len(scene.drops), bool)
    used = _sound(scene.drops - scene.smoothed(scene.drops, layout.height, everywhere), 0.0, 2 * _OUTLIER)
    values = (scene.drops - scene.smoothed(scene.drops, layout.height / 2, used)) * used
    typed = wall.materials.conductivities[wall.materials.labels(MORTAR)][0]
    units = layout.thickness / (1 / wall.transmittance(0, False, False) - wall.resistances.sum())
    found = []
    for mortar in (max(typed, 2 * units), min(typed, units / 2)):
        solved = wall.of(wall.materials.replaced(MORTAR, mortar)).solve(0)
        tile = _tile(scene, wall, solved, solved.values)
        placement, score = search(scene.points, values, tile, (layout.width, layout.height), scene.picture.cell)
        found.append((score * (1.2 if (mortar > units) == (typed > units) else 1), placement))
    return Trial(scene, wall, names, np.zeros(len(names)), max(found, key=lambda one: one[0])[1], np.zeros(6), used)


def _tile(scene: Scene, wall: Wall, solved: Solved, values: Array) -> Array:
    """The filmed face, signed as a drop."""
    cell = min(scene.picture.cell / 2, 0.003)
    columns, rows = (int(np.clip(length / cell, 32, 300)) for length in (wall.layout.width, wall.layout.height))
    return solved.courses.face(values, scene.outside, columns, 2 * rows) * (1 if scene.outside else -1)


def _sound(residuals: Array, pattern: float, limit: float = _OUTLIER) -> Array:
    """Without what is no wall, such as a socket or a sensor."""
    departures = np.abs(residuals - np.median(residuals))
    return np.asarray(departures <= limit * np.hypot(1.48 * np.median(departures), pattern))
