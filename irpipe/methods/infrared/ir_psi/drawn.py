"""Joints that the user has drawn a line across."""

import numpy as np

from irpipe.errors import SettingError
from irpipe.methods.infrared.ir_psi.scene import Crossing, Scene
from irpipe.physics.baseline import FEWEST_SAMPLES
from irpipe.records.picture import sample
from irpipe.records.regions import line_samples
from irpipe.results import Outcome
from irpipe.results.charts import Chart
from irpipe.results.findings import Finding

_NOTICEABLE_SLANT = 16  # degrees: 4 % on Ψ


def drawn_joints(scene: Scene, lines: list[str]) -> Outcome:
    outcome, panels = Outcome(), []
    for index, name in enumerate(lines):
        positions, contrast = scene.footage.mean_profile(name, scene.flux.survey.frames)
        if len(positions) < FEWEST_SAMPLES:
            cure = "Draw it from the middle of one brick to the middle of the next, or move the camera closer."
            raise SettingError(f"line '{name}' is under {FEWEST_SAMPLES} pixels long. {cure}", "lines", index)
        if not np.isfinite(scene.flux.mean_flux_at(contrast)).all():
            raise SettingError(f"line '{name}' crosses pixels with no temperature. Move it.", "lines", index)
        crossing = scene.crossing(positions, contrast)
        outcome.results += scene.results(name, [crossing])
        outcome.findings += _along_a_joint(scene, name, crossing) or _doubts(
            name, crossing, _slant(scene, name, crossing)
        )
        panels.append(crossing.panel(name, scene.footage.plane.unit))
    caption = "The shaded excess over the baseline, divided by the air difference, is Ψ."
    for start in range(0, len(panels), 4):
        name = "joints" if start == 0 else f"joints_{start // 4 + 1}"
        outcome.charts.append(Chart(name, "Joint profiles and their baselines", panels[start : start + 4], caption))
    return outcome


def _along_a_joint(scene: Scene, name: str, crossing: Crossing) -> list[Finding]:
    """A line that lies in a joint stands out, over its whole length, from the lines parallel to it."""
    region, reach = scene.footage.regions[name], min(len(crossing.positions) // 2, 60)
    _, pixels = line_samples(region.model_copy(update={"width": 2 * reach + 1}), scene.footage.plane)
    strip = sample(scene.contrast, pixels)
    seen = np.isfinite(strip).mean(axis=0) > 0.5
    if not seen[reach] or seen.sum() < FEWEST_SAMPLES:
        return []
    parallels = scene.flux.mean_flux_at(np.nanmedian(strip[:, seen], axis=0)) * np.sign(scene.difference)
    above = parallels - np.median(parallels)
    excess, depth = above[seen[:reach].sum()], np.abs(crossing.flux - crossing.fit.baseline)[crossing.fit.within].max()
    if excess < max(5 * np.median(np.abs(above)), depth):
        return []
    message = (
        f"Line '{name}' seems to run along a joint: its flux is {excess:.1f} W/m² above that of the wall beside it. "
        "Its Ψ is then not that joint's. Draw it square across the joint."
    )
    return [Finding("line_along_joint", "warning", message, name, float(excess))]


def _slant(scene: Scene, name: str, crossing: Crossing) -> float:
    """Degrees by which the line is off square: the shear that makes the strip's average sharpest."""
    region = scene.footage.regions[name]
    _, pixels = line_samples(region.model_copy(update={"width": max(region.width, 7)}), scene.footage.plane)
    strip = sample(scene.contrast, pixels)
    strip = strip[:, np.isfinite(strip).all(axis=0)]
    if strip.shape[1] < 5:
        return 0.0
    along, across = np.arange(len(strip)), np.arange(strip.shape[1]) - (strip.shape[1] - 1) / 2
    inside = along[crossing.fit.within]

    def disagreement(degrees: float) -> float:
        shifts = across * np.tan(np.radians(degrees))
        sheared = np.array(
            [np.interp(inside + shift, along, column) for shift, column in zip(shifts, strip.T, strict=True)]
        )
        return float(np.mean(np.var(sheared - sheared.mean(axis=1, keepdims=True), axis=0)))

    best = min(range(-60, 61, 2), key=disagreement)
    return abs(best) if disagreement(best) < 0.3 * disagreement(0) else 0.0


def _doubts(name: str, crossing: Crossing, slant: float) -> list[Finding]:
    if not crossing.fit.distinct:
        message = (
            f"No joint on line '{name}' stands out from the ripple and the noise, so the interval of its Ψ includes "
            "zero. Check that the line crosses a joint; a wider line, more frames or a larger temperature difference "
            "help."
        )
        return [Finding("joint_too_faint", "warning", message, name)]
    findings = []
    if crossing.fit.cramped:
        message = (
            f"Line '{name}' has too little undisturbed wall beside its joint, so the baseline is uncertain and Ψ is "
            "probably too low. Lengthen the line, with the joint in its middle."
        )
        findings.append(Finding("line_too_short", "warning", message, name))
    if slant >= _NOTICEABLE_SLANT:
        message = (
            f"Line '{name}' crosses its joint about {slant:.0f}° off square, which makes Ψ "
            f"{1 / np.cos(np.radians(slant)) - 1:.0%} too high. Redraw it square to the joint."
        )
        findings.append(Finding("line_not_square", "warning", message, name, slant))
    return findings
