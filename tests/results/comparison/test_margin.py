"""The margin against the Monte Carlo of the difference itself, in which both values get the same draws."""

import json
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import irpipe
from irpipe.results.comparison import compare
from irpipe.results.uncertainty import propagate
from irpipe.settings.uncertainty import UncertaintySettings
from tests.report.builders import results
from tests.studies import flat_wall, write_grid


def margin_of(rows, **fields):
    (comparison,) = compare(results(*rows, **fields))
    return comparison.differences[0].margin


def two_walls(common, ratio=1.05, own=0.03, power=1):
    """Two rows, and how far below its value the 95 % interval of their difference reaches."""

    def model(errors):
        shared = errors.factor(common, 0.1)
        first, second = shared * errors.factor("a", own), ratio * shared**power * errors.factor("b", own)
        return {"first": first, "second": second, "gap": second - first}

    found = propagate(model, UncertaintySettings())
    fields = {"method": "ir", "kind": "ir", "depends_on": ("Ta",)}
    rows = [found[name].result("U", "spot", specimen=name, **fields) for name in ("first", "second")]
    return rows, found["gap"].value - found["gap"].low


@settings(max_examples=25, derandomize=True)
@given(st.sampled_from(["h", "flux plate q"]), st.floats(1.01, 2), st.floats(0.02, 0.1), st.sampled_from([1, 0.5, -1]))
def test_the_margin_is_that_of_common_draws(common, ratio, own, power):
    rows, expected = two_walls(common, ratio, own, power)
    assert margin_of(rows) == pytest.approx(expected, rel=0.12)


def test_what_only_has_the_same_name_does_not_cancel():
    independent = pytest.approx(1.96 * (2 * (0.1**2 + 0.03**2)) ** 0.5, rel=0.08)
    for name in ("thickness", "scatter of the fit", "camera offset"):
        assert margin_of(two_walls(name)[0]) == independent
    first, second = two_walls("h")[0]
    assert margin_of([first, replace(second, depends_on=("another room",))]) == independent
    outside = {"specimens": {"first": {"frames": {"side": "inside"}}, "second": {"frames": {"side": "outside"}}}}
    assert margin_of([first, second], study=outside) == independent


def test_walls_under_one_h_are_told_apart_also_when_read_back(tmp_path):
    """18 and 17.6 °C under air at 20 °C: 20 % apart, which is less than the ±28 % of two independent h."""
    study = flat_wall(tmp_path)
    study["uncertainty"] = {"camera_offset": 0, "reflected_temperature": 0, "camera_noise": 0.02}
    write_grid(tmp_path / "colder" / "IR_20250211_103000.csv", 17.6)
    study["specimens"]["colder"] = study["specimens"]["wall"] | {"frames": {"path": "colder"}}
    document = json.loads(irpipe.run(study, root=tmp_path).to_json())
    for verdict in ("differ", "agree"):
        (tmp_path / "results.json").write_text(json.dumps(document), encoding="utf-8")
        assert compare(irpipe.read_results(tmp_path))[0].differences[0].verdict == verdict
        for row in document["results"]:
            row.pop("signs", None)
