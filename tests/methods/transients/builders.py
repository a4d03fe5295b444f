"""Transients from closed forms and direct quadrature, which share no code with the models under test."""

import json
from functools import cache

import numpy as np
from scipy.integrate import cumulative_trapezoid
from scipy.special import erf, i0e, j1

import irpipe

PROBE = {"thickness": 0.001, "conductivity": 0.293, "heat_capacity": 2.83e6, "calibration": 0.00568}


@cache
def _ring_table(rings):
    s = np.geomspace(0.004, 4, 1500)[:, None, None]
    one, other = np.meshgrid(*[np.arange(1, rings + 1)] * 2)
    spread = 4 * rings**2 * s**2
    terms = one * other * np.exp(-((one - other) ** 2) / spread) * i0e(2 * one * other / spread)
    s = s.ravel()
    return np.log(s), cumulative_trapezoid(terms.sum(axis=(1, 2)) / s, np.log(s), initial=0) / (
        rings * (rings + 1)
    ) ** 2


def ring_rise(times, conductivity, diffusivity, power, radius, rings):
    """D(τ) as ISO 22007-2 writes it, from a lower cut-off."""
    tau = np.sqrt(diffusivity * np.maximum(times, 1e-12)) / radius
    return power / (np.pi**1.5 * radius * conductivity) * np.interp(np.log(tau), *_ring_table(rings))


def disc_rise(times, conductivity=0.032, heat_capacity=51_000, power=0.02, radius=0.0064):
    """The mean over a disc on a half-space: 2qR/λ ∫ J1² erf(sτ) / s² ds."""
    s = np.arange(0.025, 200, 0.05)
    tau = np.sqrt(conductivity / heat_capacity * np.maximum(times, 0)) / radius
    return power / (np.pi * radius * conductivity) * 0.05 * (erf(np.outer(tau, s)) * (j1(s) / s) ** 2).sum(axis=1)


def probe_signal(times, conductivity, heat_capacity, thickness=0.0254, back_held=False, envelope=0.0, contact=0.0):
    """µV for a step of 15 K, from the modes of a chain of cells. `envelope` is in J/(m² K), `contact` in m² K/W."""
    widths = 1.08 ** np.arange(70)
    widths = np.concatenate([np.full(30, 0.001 / 30), widths * thickness / widths.sum()])
    in_probe = np.arange(len(widths)) < 30
    halves = widths / 2 / np.where(in_probe, 0.293, conductivity)
    capacities = widths * np.where(in_probe, 2.83e6, heat_capacity)
    links = np.concatenate([[1 / halves[0]], 1 / (halves[:-1] + halves[1:]), [back_held / halves[-1]]])
    capacities[30] += envelope
    links[30] = 1 / (1 / links[30] + contact)
    if envelope:  # it conducts far better than the core
        links[30], links[31] = 1 / (halves[29] + contact), 1 / (2 * halves[30] + halves[31])
    matrix = np.diag(links[:-1] + links[1:]) - np.diag(links[1:-1], 1) - np.diag(links[1:-1], -1)
    steady = np.linalg.solve(matrix, np.eye(len(widths))[-1] * links[-1] * 15)
    roots = np.sqrt(capacities)
    rates, modes = np.linalg.eigh(matrix / np.outer(roots, roots))
    amplitudes = modes.T @ (roots * (np.where(in_probe, 0, 15) - steady))
    field = steady + (np.exp(-np.outer(np.maximum(times, 0), rates)) * amplitudes) @ modes.T / roots
    face = field[:, 29] + (field[:, 30] - field[:, 29]) * halves[29] * links[30]
    return 293 * face / 0.00568


def noise(size, level, seed=0):
    return np.random.default_rng(seed).normal(0, level, size)


def write(path, header, *columns):
    path.parent.mkdir(exist_ok=True)
    np.savetxt(path, np.column_stack(columns), "%.9g", ",", header=header, comments="", encoding="utf-8")


def run(folder, entry, out=None, **specimen):
    study = folder / "study.yaml"
    study.write_text(json.dumps({"specimens": {"sample": {**specimen, "methods": [entry]}}}, indent=1))
    return irpipe.run(study, out)


def result(results, quantity, part=None):
    (row,) = (row for row in results.rows if (row.quantity, row.part) == (quantity, part))
    return row


def warnings_of(results):
    return {finding.code for finding in results.findings if finding.severity == "warning"}
