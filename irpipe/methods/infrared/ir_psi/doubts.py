"""What may spoil every Ψ of a picture alike: its scale, its level, and what lies behind the masonry."""

import numpy as np

from irpipe.methods.infrared.brickwork import Layout
from irpipe.methods.infrared.scene import Scene
from irpipe.results.findings import Finding

_NARROWEST_VIEW, _CLOSEST_BATTENS, _HIGHEST_COURSE = 0.15, 0.35, 0.7  # m
_INSULATED = 0.35  # W/(m² K): few walls of one leaf are better


def doubts(scene: Scene, layout: Layout | None) -> list[Finding]:
    transmittance = float(np.nanmedian(scene.picture))
    findings = [_reversed(transmittance)] if transmittance <= 0 else []
    if not scene.footage.plane.metric:
        message = "Lengths are in pixels, so there is no Ψ. Add `pixel_size` to `frames`."
        return [*findings, Finding("no_pixel_size", "warning", message)]
    course = _course(layout) if layout else 0.0
    if course and not findings and not scene.specimen.settings.layers:
        findings.append(_one_leaf(transmittance))
    return [*findings, _view_size(scene, course)]


def _course(layout: Layout) -> float:
    """In m; 0 unless the picture shows masonry. Without head joints, lines that lie far apart are battens or joists."""
    course = layout.lattice.beds.pitch * layout.cell
    return course if layout.is_masonry and (layout.lattice.heads or course < _CLOSEST_BATTENS) else 0.0


def _reversed(transmittance: float) -> Finding:
    message = (
        f"The picture's typical U is {transmittance:.2f}: the flux runs against the temperature difference. Ψ leans on "
        "that level, and the factors are meaningless. Suspect a camera offset (set `offset`), sun or swapped sensors."
    )
    return Finding("flux_reversed", "warning", message, value=transmittance)


def _one_leaf(transmittance: float) -> Finding:
    message = (
        f"Ψ takes the joints to cross the whole wall, whose U is about {transmittance:.2f}. If insulation or a cavity "
        "lies behind the masonry, Ψ may be twice too high or more, which the picture cannot show. Give the "
        "specimen's `layers`."
    )
    return Finding("joints_assumed_through", "warning" if transmittance < _INSULATED else "info", message)


def _view_size(scene: Scene, course: float) -> Finding:
    """A slip of the decimal point in `pixel_size` changes little but Ψ."""
    plane = scene.footage.plane
    rows, columns = plane.shape
    pixel = float(np.sqrt(plane.pixel_area(np.array([columns, rows]) / 2)))
    message = (
        f"By `pixel_size`, the frame shows about {columns * pixel:.2g} × {rows * pixel:.2g} m of wall"
        f"{f', in courses of {course:.2g} m' if course else ''}. Ψ grows with that, so check it against the wall."
    )
    is_odd = course > _HIGHEST_COURSE or max(rows, columns) * pixel < _NARROWEST_VIEW
    return Finding("view_size", "warning" if is_odd else "info", message, value=columns * pixel)
