"""The plain elements beside a bridge, and the U of each (ISO 6946's sum of resistances)."""

from dataclasses import dataclass

import numpy as np

from irpipe.methods.calculation.section.source import Source
from irpipe.physics.arrays import Array
from irpipe.physics.conduction.geometry import TYPED
from irpipe.physics.conduction.layers import layers_along
from irpipe.physics.conduction.mesh import Mesh
from irpipe.physics.conduction.planar import cross, norm, project

_SQUARE = np.cos(np.radians(3))  # 0.14 % on a layer's thickness


@dataclass(frozen=True, eq=False)
class Element:
    """`faces` are the points between which the cut passes `materials`; `boundaries` are those at its two ends."""

    name: str
    length: float
    faces: Array
    materials: Array
    boundaries: tuple[int, int]

    def resistances(self, conductivities: Array, surface: Array) -> Array:
        """m² K/W of the first surface, each layer, and the last surface."""
        layers = norm(np.diff(self.faces, axis=0)) / conductivities[self.materials]
        return np.concatenate([[surface[self.boundaries[0]]], layers, [surface[self.boundaries[1]]]])


def flanking_elements(source: Source, mesh: Mesh, conductivities: Array) -> list[Element]:
    return [_element(source, mesh, conductivities, index) for index in range(len(source.file.flanking))]


def _element(source: Source, mesh: Mesh, conductivities: Array, index: int) -> Element:
    entry, key = source.file.flanking[index], ("flanking", index, "cut")
    start, end = source.metres(entry.cut)
    slack = TYPED * mesh.geometry.size
    if norm(end - start) <= slack:
        raise source.refusal("the cut has no length. Lead it from one boundary to the other.", *key)
    along = (end - start) / norm(end - start)
    (first, one), (last, other) = (_boundary_at(source, mesh, point, along, key) for point in (start, end))
    if source.file.boundaries[first].temperature == source.file.boundaries[last].temperature:
        raise source.refusal("both ends are at one temperature. Lead the cut from one side to the other.", *key)
    if max(one, other) < _SQUARE:
        raise source.refusal(
            "the cut is not square to either face, so its layers would be too thick. Straighten it.", *key
        )
    distances, sides = layers_along(mesh.geometry, start, end)
    materials, thick = sides.max(axis=0), np.diff(distances) > 2 * slack
    faces = start + distances[:, None] * along
    differ = (sides.min(axis=0) >= 0) & (np.ptp(conductivities[np.maximum(sides, 0)], axis=0) > 0)
    for wrong, cause in ((materials < 0, "crosses empty space"), (differ, "runs between two materials")):
        if (wrong & thick).any():
            place = source.spell(faces[np.argmax(wrong & thick) :][:2].mean(axis=0))
            raise source.refusal(f"the cut {cause} at {place}. Move it into the plain build-up.", *key)
    # Rounded ends overshoot a slanted face by a hair, which is left out.
    filled = np.flatnonzero(materials >= 0)
    faces = faces[np.r_[filled[0], filled + 1]]
    return Element(entry.name or str(index + 1), entry.length * source.scale, faces, materials[filled], (first, last))


def _boundary_at(
    source: Source, mesh: Mesh, point: Array, along: Array, key: tuple[str | int, ...]
) -> tuple[int, float]:
    """The boundary that the cut meets most squarely here, and the sine of the angle at which it does."""
    near = (project(point, *mesh.ends)[1] <= TYPED * mesh.geometry.size) & (mesh.boundaries >= 0)
    if not near.any():
        raise source.refusal(f"its end {source.spell(point)} is on no boundary. Start and end the cut on one.", *key)
    squareness = np.abs(cross(along, (mesh.ends[1] - mesh.ends[0])[near])) / mesh.lengths[near]
    found = mesh.boundaries[near][squareness > squareness.max() - 1e-6]
    conditions = {
        (source.file.boundaries[index].temperature, source.file.boundaries[index].resistance) for index in found
    }
    if len(conditions) > 1:
        raise source.refusal(f"two different boundaries meet at its end {source.spell(point)}. Move the cut.", *key)
    return int(found[0]), float(squareness.max())
