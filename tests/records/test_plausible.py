import numpy as np
import pytest

from irpipe import InputError
from tests.studies import codes, finding, flat_wall, run_study, write_table

SOUND = {"Ti": 20.0, "Te": 0.0, "Tsi": 18.0, "Tse": 1.0, "q": 17.0}
ROWS = np.arange(120)


def run(folder, air_inside="Ti", **channels):
    study = flat_wall(folder)
    study["specimens"]["wall"]["sensors"]["air_inside"] = air_inside
    write_table(folder / "log.csv", **SOUND | channels)
    return run_study(folder, study)


@pytest.mark.parametrize("sensor", ["Tf", ["Ti", "Tf"], {"value": 68}])
def test_a_room_in_fahrenheit(tmp_path, sensor):
    found = finding(run(tmp_path, sensor, Tf=68.0), "role_implausible")
    assert found.severity == "warning"
    assert "In °F, that would be 20.0 °C" in found.message


@pytest.mark.parametrize(("values", "words"), [(ROWS // 60, "a flag"), (ROWS, "a counter"), (293.15, "In K")])
def test_what_cannot_be_a_room_is_refused(tmp_path, values, words):
    with pytest.raises(InputError, match=f"air_inside.*{words}"):
        run(tmp_path, Ti=values)


def test_a_unit_that_changes_on_the_way(tmp_path):
    assert finding(run(tmp_path, Ti=np.where(ROWS < 100, 20, 68)), "sensor_out_of_range").value == 20


def test_a_hot_box_is_not_doubted(tmp_path):
    assert not {"role_implausible", "sensor_out_of_range"} & codes(run(tmp_path, Ti=40.0, Te=-20.0))
