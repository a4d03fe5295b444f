"""A wall at 18 °C in a room at 20 °C, with 0 °C outside and h = 8: U is 0.8."""

import pytest

from irpipe import InputError
from tests.studies import codes, flat_wall, row, run_study, write_grid, write_table

AIRS = {"air_inside": {"value": 20}, "air_outside": {"value": 0}}


def typed_wall(folder, names=("wall",), sensors=AIRS, **frames):
    wall = flat_wall(folder, times=(), **frames)["specimens"]["wall"]
    for name in names:
        write_grid(folder / "frames" / f"{name}.csv", 18.0)
    return {"specimens": {"wall": wall | {"sensors": dict(sensors)}}}


@pytest.mark.parametrize(
    "names",
    [
        ("a",),
        ("a", "b"),
        ("IR_20250211_103000",),
        ("IR_20250211_103000", "b"),
        ("a_20250211_103000", "b_20250211_103000"),
    ],
)
def test_frames_need_no_time(tmp_path, names):
    results = run_study(tmp_path, typed_wall(tmp_path, names))
    assert row(results, "U").value == pytest.approx(0.8)
    assert "one_visit" in codes(results, "warning")
    assert "frames_matched" not in codes(results)


@pytest.mark.parametrize(("stated", "kelvin"), [({}, 0.3), ({"uncertainty": 0.1}, 0.1)])
def test_a_thermometer_has_its_own_uncertainty(tmp_path, stated, kelvin):
    study = typed_wall(tmp_path, sensors=AIRS | {"air_outside": {"value": 0, **stated}})
    study["uncertainty"] = {"camera_offset": 0, "reflected_temperature": 0}
    budget = {part.input: part.uncertainty for part in row(run_study(tmp_path, study), "U").budget}
    assert budget["thermometer for air_outside"] == pytest.approx(0.8 * kelvin / 20, rel=0.01)


@pytest.mark.parametrize("typed", list(AIRS))
def test_typed_and_logged_sensors_mix(tmp_path, typed):
    study = flat_wall(tmp_path, {"window": ["10:45", None]})
    study["specimens"]["wall"]["sensors"][typed] = AIRS[typed]
    study["specimens"]["wall"]["methods"].append("hfm_average")
    results = run_study(tmp_path, study)
    found = row(results, "U", method="ir")
    assert (found.value, found.start) == (pytest.approx(0.8), "2025-02-11T11:00:00")
    assert row(results, "U", method="hfm_average").value == pytest.approx(17 / 20)


def test_a_typed_contact_reading_removes_the_offset(tmp_path):
    sensors = AIRS | {"surface_inside": {"value": 17, "region": "spot"}}
    results = run_study(tmp_path, typed_wall(tmp_path, sensors=sensors, offset="contact"), out=tmp_path / "out")
    assert row(results, "U").value == pytest.approx(8 * 3 / 20)
    assert "camera_offset" in codes(results)


def test_a_study_of_typed_readings_alone(tmp_path):
    sensors = AIRS | {"ir_surface": {"value": 18}, "heat_flux": {"value": 17}}
    wall = {"sensors": sensors, "methods": [{"method": "ir", "h": 8}, "hfm_average"]}
    results = run_study(tmp_path, {"specimens": {"wall": wall}}, out=tmp_path / "out")
    assert [row(results, "U", method=name).value for name in ("ir", "hfm_average")] == pytest.approx([0.8, 0.85])


@pytest.mark.parametrize(
    ("start", "rows", "matched"), [("10:10", 1, True), ("08:00", 1, False), ("10:00", 30, True), ("10:00", 20, False)]
)
def test_a_log_that_just_misses_the_picture(tmp_path, start, rows, matched):
    study = flat_wall(tmp_path, times=("103000",))
    write_table(tmp_path / "log.csv", f"2025-02-11 {start}", rows=rows, Ti=20.0, Te=0.0, Tsi=18.0, Tse=1.0, q=17.0)
    if matched:
        assert row(run_study(tmp_path, study), "U").value == pytest.approx(0.8)
    else:
        with pytest.raises(InputError, match="do not overlap"):
            run_study(tmp_path, study)


@pytest.mark.parametrize(
    ("sensors", "words"),
    [
        ({"air_inside": 21.5}, "write {value: 21.5}"),
        ({"air_inside": {"value": 21, "channel": "Ti"}}, "either"),
        ({"air_inside": {"value": 21, "scale": 2}}, "for a channel"),
        ({"humidity_inside": {"value": 0.55}}, "in %"),
    ],
)
def test_mistakes(tmp_path, sensors, words):
    with pytest.raises(InputError, match=words.replace("{", r"\{")):
        run_study(tmp_path, typed_wall(tmp_path, sensors=AIRS | sensors))
