"""The quantities that one solved grid gives."""

from itertools import combinations
from typing import NamedTuple

import numpy as np

from irpipe.methods.calculation.section.flanking import Element
from irpipe.methods.calculation.section.model import Section
from irpipe.physics.bridges import temperature_factor
from irpipe.physics.conduction.sampling import probe
from irpipe.physics.conduction.steady import Field

Key = tuple[str, str | None]  # quantity and part


class Reading(NamedTuple):
    value: float
    note: str | None = None


def read_field(section: Section, field: Field) -> dict[Key, Reading]:
    readings = {}
    if section.short_circuit() is None:
        readings = _heat_flows(section, field) | _couplings(section, field) | _temperature_factor(section, field)
    source = section.source
    points = probe(field.mesh, field.temperatures, source.metres(list(source.file.points.values())).reshape(-1, 2))
    return readings | {
        ("temperature", name): Reading(value) for name, value in zip(source.file.points, points, strict=True)
    }


def _heat_flows(section: Section, field: Field) -> dict[Key, Reading]:
    readings: dict[Key, Reading] = {("heat_flow", None): Reading(field.heat_flow)}
    if len(field.environments) > 2:
        for temperature, flow in zip(field.environments, field.environment_flows, strict=True):
            note = f"Into the section from the boundaries at {temperature:g} °C."
            readings["heat_flow", section.environment(temperature)] = Reading(float(flow), note)
    return readings


def _couplings(section: Section, field: Field) -> dict[Key, Reading]:
    """L2D for each pair of environments, and Ψ = L2D − Σ U l over the flanking elements between them."""
    readings: dict[Key, Reading] = {}
    for cold, warm in combinations(range(len(field.environments)), 2):
        pair = field.environments[[warm, cold]]
        part = " to ".join(map(section.environment, pair)) if len(field.environments) > 2 else None
        coupling = field.coupling(warm, cold)
        readings["L2D", part] = Reading(coupling)
        between = [
            entry for entry in section.flanking if set(section.temperatures[list(entry.boundaries)]) == set(pair)
        ]
        if between:
            plain = sum(section.transmittance(element) * element.length for element in between)
            readings["psi", part] = Reading(coupling - plain, _lengths(section, between))
    return readings


def _lengths(section: Section, elements: list[Element]) -> str:
    terms = [f"{element.length:.6g} m at U = {section.transmittance(element):.4g} W/(m² K)" for element in elements]
    return f"Refers to {' and '.join(terms)}."


def _temperature_factor(section: Section, field: Field) -> dict[Key, Reading]:
    inside, outside = section.inside, section.opposite(section.inside)
    nodes = field.mesh.outline[section.edges_at(inside, field.mesh)].ravel()
    factors = temperature_factor(field.temperatures[nodes], inside, outside)
    worst = nodes[np.argmin(factors.round(9))]
    place = f"{section.source.spell(field.mesh.nodes[worst])} {section.source.file.unit}"
    note = (
        f"The surface towards '{section.environment(inside)}' is {field.temperatures[worst]:.2f} °C at "
        f"{place}, with {inside:g} °C inside and {outside:g} °C outside."
    )
    if section.held[section.temperatures == inside].all():
        note += " That surface has no resistance, so this value says nothing about mould."
    return {("f_Rsi", None): Reading(float(factors.min()), note)}
