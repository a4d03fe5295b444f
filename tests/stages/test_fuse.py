from datetime import datetime, timedelta, timezone
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from irpipe import InputError
from irpipe.readers.cameras.names import time_in_name
from irpipe.records.clock import Clock
from irpipe.records.signal import Signal, tabulate
from simulation.flir_writer import write_flir_jpeg
from tests.studies import codes, finding, flat_wall, row, run_study, write_grid, write_table


def signal(seconds, values=None, name="T"):
    seconds = np.array(seconds, float)
    return Signal(
        (name,), "°C", Clock("calendar"), seconds, seconds / 60 if values is None else np.array(values, float)
    )


@given(st.floats(-200, 4200))
def test_nothing_is_interpolated_across_a_long_gap(second):
    rows = np.concatenate([np.arange(0, 601, 60), np.arange(3600, 3901, 60)])
    found = signal(rows).at(np.array([second]))[0]
    if 0 <= second <= 600 or 3600 <= second <= 3900:
        assert found == pytest.approx(second / 60)
    else:
        assert np.isnan(found) == (np.abs(rows - second).min() > 30)


def test_a_logger_whose_rate_was_changed_is_weighted_by_time():
    seconds = np.concatenate([np.arange(0, 36_000, 60), np.arange(36_000, 72_000, 600)])
    changed = signal(seconds, seconds >= 36_000)
    assert tabulate({"T": changed}).mean("T")[0] == pytest.approx(0.5, abs=0.01)
    assert changed.at(np.array([50_123.0]))[0] == 1


def test_logs_at_different_rates_meet_on_the_faster_one():
    table = tabulate({"slow": signal(range(0, 3601, 600)), "fast": signal(range(0, 3601, 60))})
    assert table["slow"] == pytest.approx(np.arange(61))


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("IR_20250211_110530.tif", datetime(2025, 2, 11, 11, 5, 30)),
        ("wall 2025-02-11 11.05.csv", datetime(2025, 2, 11, 11, 5)),
        ("2025-02-11T11-05-30.250.tif", datetime(2025, 2, 11, 11, 5, 30, 250_000)),
        ("DJI_20250211110530_0001_T.tif", datetime(2025, 2, 11, 11, 5, 30)),
        ("IR_20251311_110530.tif", None),
        ("FLIR0042.jpg", None),
    ],
)
def test_time_in_a_name(name, expected):
    assert time_in_name(Path(name)) == expected


def test_unmatched_frames_are_counted_with_their_reasons(tmp_path):
    study = flat_wall(tmp_path, times=("090000", "101000", "104000", "113000", "130000"))
    write_grid(tmp_path / "frames" / "untimed.csv", 5.0)
    write_table(
        tmp_path / "log.csv", Ti=np.where(abs(np.arange(120) - 40) < 10, np.nan, 20), Te=0.0, Tsi=18.0, Tse=1.0, q=17.0
    )
    results = run_study(tmp_path, study)
    message = finding(results, "frames_matched").message
    for words in ("2 of 6", "1 before the log", "1 after the log", "1 in a gap of Ti", "1 without a time"):
        assert words in message
    assert row(results, "U").value == pytest.approx(0.8)


def test_clock_offset_times_and_tolerance(tmp_path):
    study = flat_wall(tmp_path, times=())
    write_grid(tmp_path / "frames" / "a.csv", 18.0)
    study["specimens"]["wall"]["frames"] = {"path": "frames", "times": ["2025-02-11 13:05"], "clock_offset": -3600}
    with pytest.raises(InputError, match="do not overlap in time"):
        run_study(tmp_path, study)
    study["specimens"]["wall"]["frames"]["tolerance"] = 400
    assert row(run_study(tmp_path, study), "U").start == "2025-02-11T12:05:00"


@pytest.mark.parametrize(
    ("stored_hours", "frames", "start"),
    [
        (3, {}, "2025-02-11T10:00:00+01:00"),
        (3, {"timezone": "Europe/Athens"}, "2025-02-11T11:00:00+01:00"),
        (None, {"timezone": "Europe/Athens"}, "2025-02-11T11:00:00+01:00"),
    ],
)
def test_zones(tmp_path, stored_hours, frames, start):
    study = flat_wall(tmp_path, times=(), **frames) | {"timezone": "Europe/Rome"}
    (tmp_path / "frames").mkdir()
    noon = datetime(2025, 2, 11, 12, tzinfo=stored_hours and timezone(timedelta(hours=stored_hours)))
    write_flir_jpeg(
        tmp_path / "frames/a.jpg", np.full((12, 16), 18.0), time=noon, emissivity=1, reflected_temperature=20
    )
    assert row(run_study(tmp_path, study), "U").start == start


def test_the_hour_that_daylight_saving_repeats(tmp_path):
    """Air and wall warm by 1 K an hour, so a frame matched to the wrong pass of 02:30 would halve or double U."""
    study = flat_wall(tmp_path, times=()) | {"timezone": "Europe/Rome"}
    instants = pd.date_range("2025-10-25 23:00", periods=241, freq="1min", tz="UTC")
    air = 20 + np.arange(241) / 60
    local = instants.tz_convert("Europe/Rome").tz_localize(None)
    pd.DataFrame({"Ti": air, "Te": air - 20, "Tsi": air - 2, "Tse": air - 19, "q": 17}, local.rename("Time")).to_csv(
        tmp_path / "log.csv"
    )
    (tmp_path / "frames").mkdir()
    for minute in (30, 90, 150, 210):
        settings = {"time": local[minute].to_pydatetime(), "emissivity": 1, "reflected_temperature": 20}
        write_flir_jpeg(tmp_path / f"frames/IR_{minute}.jpg", np.full((12, 16), air[minute] - 2), **settings)
    results = run_study(tmp_path, study)
    assert row(results, "U").value == pytest.approx(0.8, rel=0.005)
    assert (row(results, "U").start, row(results, "U").end) == (
        "2025-10-26T01:30:00+02:00",
        "2025-10-26T03:30:00+01:00",
    )


def test_a_camera_without_a_zone_beside_a_log_with_one_is_not_matched_in_silence(tmp_path):
    study = flat_wall(tmp_path)
    write_table(tmp_path / "log.csv", "2025-02-11 10:00+00:00", Ti=20.0, Te=0.0, Tsi=18.0, Tse=1.0, q=17.0)
    assert "timezone_assumed" in codes(run_study(tmp_path, study), "warning")


def test_a_log_with_times_of_day_only(tmp_path):
    study = flat_wall(tmp_path, {"window": ["10:45", None]})
    (tmp_path / "log.csv").write_text(
        "Time,Ti,Te,Tsi,Tse,q\n" + "".join(f"{h}:{m:02},20,0,18,1,17\n" for h in (10, 11) for m in range(0, 60, 5))
    )
    found = row(run_study(tmp_path, study), "U")
    assert (found.value, found.start) == (pytest.approx(0.8), "11:00:00")


def test_two_loggers_with_one_channel_name_are_not_mixed(tmp_path):
    study = flat_wall(tmp_path)
    write_table(tmp_path / "other.csv", Ti=25.0)
    with pytest.raises(InputError, match="prefix"):
        run_study(tmp_path, study | {"logs": ["log.csv", "other.csv"]})
    study["specimens"]["wall"]["sensors"]["air_inside"] = ["ti", "B Ti"]
    results = run_study(tmp_path, study | {"logs": ["log.csv", {"path": "other.csv", "prefix": "B "}]})
    assert row(results, "U").value == pytest.approx(8 * 4.5 / 22.5)


def test_a_counter_after_the_date_is_not_a_time(tmp_path):
    with pytest.raises(InputError, match="frames have no time"):
        run_study(tmp_path, flat_wall(tmp_path, times=("0001", "0002", "0003")))
    assert row(
        run_study(tmp_path, flat_wall(tmp_path, times=("1030", "1031"), path="frames/*_1*")), "U"
    ).start.endswith("10:30:00")


def test_sensors_of_a_long_table_meet_although_their_stamps_differ(tmp_path):
    times = pd.date_range("2025-02-11 10:00", periods=120, freq="1min")
    rows = [
        f"{time + pd.Timedelta(seconds=7 * lag)},{name},{value}"
        for time in times
        for lag, (name, value) in enumerate({"Ti": 20, "Te": 0, "Tsi": 18, "Tse": 1, "q": 17}.items())
    ]
    study = flat_wall(tmp_path)
    study["specimens"]["wall"]["methods"].append("hfm_average")
    (tmp_path / "log.csv").write_text("\n".join(["time,sensor,value", *rows]))
    results = run_study(tmp_path, study)
    assert [row(results, "U", method=name).value for name in ("ir", "hfm_average")] == pytest.approx([0.8, 0.85])
    assert "sensor_gap" not in codes(results)
