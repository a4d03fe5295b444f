"""Bed and head joints found within a region, and the check that they add up to the area's mean U."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pandas as pd
from scipy.optimize import minimize_scalar

from irpipe.methods.infrared.ir_psi.scene import Crossing, Scene
from irpipe.physics.arrays import Array
from irpipe.physics.baseline import FEWEST_SAMPLES
from irpipe.physics.dips import find_joints
from irpipe.records.picture import WallPicture, on_wall
from irpipe.results import Outcome
from irpipe.results.charts import Chart, Layer, Outline, Panel, Raster
from irpipe.results.findings import Finding

_CLOSURE_LIMIT = 0.05
_LARGEST_ROLL = np.radians(10)


@dataclass(frozen=True, eq=False)
class _Joint:
    """`at` is its row or column in the picture; it runs from `start` to `stop` along the other axis."""

    crossing: Crossing
    at: float
    start: float
    stop: float

    @property
    def reach(self) -> int:
        return round(2.5 * self.crossing.fit.width)


def detected_joints(scene: Scene, name: str) -> Outcome:
    picture = _upright(scene, name)
    values = picture.values
    beds = _joints_across(scene, values, picture.cell, (0, values.shape[1]))
    heads = _head_joints(scene, picture, beds)
    if beds and heads:
        # Measured again away from the head joints, which end at the bed joint and would count twice.
        clear = values.copy()
        for head in heads:
            clear[:, max(round(head.at) - head.reach, 0) : round(head.at) + head.reach + 1] = np.nan
        if np.isfinite(clear).any(axis=0).mean() >= 0.15:
            beds = _joints_across(scene, clear, picture.cell, (0, values.shape[1])) or beds
    outcome = Outcome()
    for part, joints in (("bed", beds), ("head", heads)):
        if joints:
            outcome.results += scene.results(part, [joint.crossing for joint in joints], _spread(scene, joints))
        else:
            message = (
                f"No {part} joint stands out in region '{name}', so it has no Ψ. Enlarge the region to hold whole "
                "bricks, or draw a line across a joint that you can see."
            )
            outcome.findings.append(Finding("no_joints_found", "warning", message, part))
    if beds or heads:
        outcome.findings += _closure(scene, name, picture, beds, heads)
        outcome.charts += _charts(scene, picture, beds, heads)
    return outcome


def _upright(scene: Scene, name: str) -> WallPicture:
    """The region on the wall, turned so that its courses are level even if the camera was not."""
    plane, region = scene.footage.plane, scene.footage.regions[name]
    flat = on_wall(scene.contrast, plane, region)
    rows, columns = np.nonzero(np.isfinite(flat.values))
    if len(rows) < FEWEST_SAMPLES**2:
        return flat
    values = flat.values[rows, columns]
    values = np.clip(values, *np.percentile(values, [0.5, 97] if scene.difference > 0 else [3, 99.5])) - values.mean()

    def blur(turn: float) -> float:
        sharpness = 0.0
        for place in (rows * np.cos(turn) - columns * np.sin(turn), columns * np.cos(turn) + rows * np.sin(turn)):
            bins = np.round((place - place.min()) * 4).astype(int)
            kernel = np.exp(-0.5 * (np.arange(-12, 13) / 4) ** 2)
            sums, counts = (np.convolve(np.bincount(bins, weights), kernel) for weights in (values, None))
            sharpness += np.sum(sums**2 / np.maximum(counts, 1e-9))
        return -sharpness

    start = min(np.linspace(-_LARGEST_ROLL, _LARGEST_ROLL, 21), key=blur)
    turn = minimize_scalar(blur, bounds=(start - 0.02, start + 0.02), method="bounded").x
    return flat if abs(turn) * max(flat.values.shape) < 0.5 else on_wall(scene.contrast, plane, region, turn)


def _joints_across(scene: Scene, values: Array, cell: float, extent: tuple[float, float]) -> list[_Joint]:
    """The joints that run along the rows of `values`."""
    counts = np.isfinite(values).sum(axis=1)
    rows = np.flatnonzero(counts >= max(0.5 * counts.max(initial=0), 3))
    if len(rows) < FEWEST_SAMPLES:
        return []
    profile = _robust_profile(values[rows])
    span = np.arange(rows[0], rows[-1] + 1)
    profile = np.interp(span, rows, profile)
    peaks = find_joints(scene.flux.mean_flux_at(profile) * np.sign(scene.difference))
    half = float(np.median(np.diff(peaks))) / 2 if len(peaks) > 1 else len(span)
    joints = []
    for peak in peaks:
        cut = slice(max(round(peak - half), 0), round(peak + half) + 1)
        if len(span[cut]) < FEWEST_SAMPLES:
            continue
        crossing = scene.crossing((span[cut] - span[peak]) * cell, profile[cut])
        centre = cut.start + crossing.fit.centre
        if (
            crossing.fit.distinct
            and not crossing.fit.cramped
            and abs(centre - peak) < half / 3
            and crossing.heat_flow * scene.difference > 0
        ):
            joints.append(_Joint(crossing, span[0] + centre, *extent))
    return joints


def _robust_profile(values: Array) -> Array:
    """Row means without foil, tape and sensors: the pixels that no sum of a row's and a column's level explains."""
    table = pd.DataFrame(values)
    levels = table.median()
    table -= levels
    residual = table.sub(table.median(axis=1), axis=0).abs()
    return np.asarray(
        table.where(residual <= 8 * np.nanmedian(residual)).mean(axis=1).fillna(table.median(axis=1)) + levels.mean()
    )


def _head_joints(scene: Scene, picture: WallPicture, beds: list[_Joint]) -> list[_Joint]:
    """Course by course, since a bond staggers them."""
    margin = max((bed.reach for bed in beds), default=0)
    joints = []
    for top, bottom in pairwise([-0.5, *(bed.at for bed in beds), len(picture.values) - 0.5]):
        course = picture.values[round(top + 0.5 + margin) : max(round(bottom + 0.5 - margin), 0)]
        joints += _joints_across(scene, course.T, picture.cell, (top, bottom)) if len(course) >= 3 else []
    return joints


def _spread(scene: Scene, joints: list[_Joint]) -> str:
    values = np.array([joint.crossing.heat_flow for joint in joints]) / scene.difference
    if len(joints) == 1:
        return "one joint found"
    return (
        f"mean of {len(joints)} joints, standard deviation {values.std(ddof=1):.2g}, from {values.min():.3g} to "
        f"{values.max():.3g}"
    )


def _closure(scene: Scene, name: str, picture: WallPicture, beds: list[_Joint], heads: list[_Joint]) -> list[Finding]:
    """U_av ≈ U_centre + Ψ_bed/height + Ψ_head/width, over whole courses and whole bricks."""
    transmittance = scene.flux.mean_flux_at(picture.values) / scene.difference
    courses = [[head.at for head in heads if head.start == top] for top in sorted({head.start for head in heads})]
    widths = [after - before for course in courses for before, after in pairwise(course)]
    if len(beds) < 2 or (heads and not widths):
        message = f"Region '{name}' holds no whole brick between joints, so their sum is not checked against U_av."
        return [Finding("joint_closure", "info", message, name)]
    height, width = float(np.median(np.diff([bed.at for bed in beds]))), float(np.median(widths)) if heads else np.inf
    columns = round(transmittance.shape[1] // width * width) if heads else transmittance.shape[1]
    average = float(np.nanmean(transmittance[round(beds[0].at) : round(beds[-1].at), :columns]))
    centre = float(np.median([joint.crossing.fit.baseline.mean() for joint in heads or beds])) / scene.difference
    terms = [
        np.mean([joint.crossing.fit.excess for joint in joints]) / scene.difference / spacing if joints else 0.0
        for joints, spacing in ((beds, height), (heads, width))
    ]
    gap = float((centre + sum(terms)) / average - 1)
    message = (
        f"In '{name}', U_centre + Ψ_bed/height + Ψ_head/width = {centre:.3f} + {terms[0]:.3f} + {terms[1]:.3f} = "
        f"{centre + sum(terms):.3f} W/(m² K), {gap:+.1%} from the U_av of its whole bricks, {average:.3f}."
    )
    if abs(gap) <= _CLOSURE_LIMIT:
        return [Finding("joint_closure", "info", message, name, gap)]
    cure = (
        " Joints were missed, or the region holds something else, such as foil. Check the figure of the joints found."
    )
    return [Finding("joint_closure", "warning", message + cure, name, gap)]


def _charts(scene: Scene, picture: WallPicture, beds: list[_Joint], heads: list[_Joint]) -> list[Chart]:
    unit, cell, (rows, columns) = scene.footage.plane.unit, picture.cell, picture.values.shape
    flux = scene.flux.mean_flux_at(picture.values)
    layers: list[Layer] = [
        Raster("Heat flux (W/m²)", flux[::-1], np.arange(columns + 1) * cell, np.arange(rows + 1) * cell)
    ]
    paths = [[(bed.start, bed.at), (bed.stop - 1, bed.at)] for bed in beds]
    paths += [[(head.at, head.start), (head.at, head.stop)] for head in heads]
    layers += [Outline("", (np.array(path) * [1, -1] + [0.5, rows - 0.5]) * cell, closed=False) for path in paths]
    found = Chart("joints_found", "Joints found", [Panel(f"Across ({unit})", f"Up ({unit})", layers)])
    typical = {
        part: sorted(joints, key=lambda joint: joint.crossing.heat_flow)[len(joints) // 2].crossing
        for part, joints in (("bed", beds), ("head", heads))
        if joints
    }
    panels = [crossing.panel(f"The median {part} joint", unit) for part, crossing in typical.items()]
    return [found, Chart("joints_typical", "Profiles of the joints found", panels)]
