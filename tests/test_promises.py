"""What users have stored still opens, and what they have programmed against is still there."""

import json
from dataclasses import asdict
from pathlib import Path

import numpy as np
import pytest

import irpipe
from tests.studies import row
from tools.public_surface import surface

FIXTURES = Path(__file__).parent / "fixtures"
FORMAT_1 = FIXTURES / "format_1"


def test_a_study_of_format_1_runs():
    """16 W/m² under 20 K, a Gaussian dip of 0.5 K and 2 cm, and a triangle of 8 W/m² over 0.2 m."""
    results = irpipe.run(FORMAT_1 / "study.yaml")
    for quantity, part, method, value in [
        ("U", None, "hfm_average", 16 / 20),
        ("U", None, "ir", 16 / 20),
        ("U", None, "design", 1 / 1.17),
        ("lambda", None, "ir", 0.25),
        ("psi", None, "two_flux_psi", 5 * 0.2 / 20),
        ("psi", None, "profile_psi", 8 * 0.1 / 20),
    ]:
        assert row(results, quantity, part, method).value == pytest.approx(value, rel=0.005)
    # The dip is drawn, and so has none of the tails that the conduction model looks for.
    assert row(results, "psi", "joint").value == pytest.approx(8 * 0.5 * 0.02 * np.sqrt(2 * np.pi) / 20, rel=0.25)
    stored = irpipe.read_results(FORMAT_1)
    named = [{(one.specimen, one.method, one.quantity, one.part) for one in run.rows} for run in (stored, results)]
    assert named[0] <= named[1]


def test_results_of_format_1_open_whole():
    stored = json.loads((FORMAT_1 / "results.json").read_text(encoding="utf-8"))
    results = irpipe.read_results(FORMAT_1)
    for opened, entries in ((results.rows, stored["results"]), (results.findings, stored["findings"])):
        for one, entry in zip(opened, entries, strict=True):
            assert json.loads(json.dumps({key: asdict(one)[key] for key in entry})) == entry
    assert (results.title, results.study, results.inputs) == (stored["title"], stored["study"], stored["inputs"])


def test_no_released_name_is_gone():
    assert set((FIXTURES / "public_surface.txt").read_text(encoding="utf-8").splitlines()) - surface() == set()
