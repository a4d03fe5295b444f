import pytest

from irpipe.errors import InputError
from tests.methods.heat_flow.builders import row, run

LAYERS = [{"thickness": 0.1, "conductivity": 0.5}, {"resistance": 0.18}, {"thickness": 0.08, "conductivity": 0.04}]


@pytest.mark.parametrize(
    ("entry", "surfaces"), [({}, 0.17), ({"direction": "upwards"}, 0.14), ({"surface_resistances": [0.13, 0.13]}, 0.26)]
)
def test_resistances_add(tmp_path, entry, surfaces):
    results = run(tmp_path, [{"method": "design", **entry}], layers=LAYERS)
    assert row(results, "R").value == pytest.approx(2.38)
    assert row(results, "U").value == pytest.approx(1 / (2.38 + surfaces))
    assert row(results, "U").budget[0].input == "layer 3"


@pytest.mark.parametrize(
    ("entry", "layers", "said"),
    [({}, [], "Add `layers`"), ({"last": 3}, LAYERS, "no log"), ({}, [{"thickness": 80, "conductivity": 1}], "metres")],
)
def test_refusals(tmp_path, entry, layers, said):
    with pytest.raises(InputError, match=said):
        run(tmp_path, [{"method": "design", **entry}], layers=layers)
