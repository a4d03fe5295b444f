from pathlib import Path

import numpy as np
import pytest

import irpipe
from simulation.campaign import Campaign, write_log
from simulation.climate import Climate
from simulation.wall import Wall
from tests.studies import finding, row, run_study

PIPELINES = Path(__file__).parents[2] / "pipelines"
FAULTS = ("sensor_spikes", "sensor_stuck", "sensor_detached", "sensor_gap")
SENSORS = {
    "air_inside": "Ta_A",
    "air_outside": "Ta_B",
    "surface_inside": "Ts_A",
    "surface_outside": "Ts_B",
    "heat_flux": "HF_A",
}


def screen(folder, log, sensors=SENSORS, methods=(), **study):
    write_log(log, folder / "log.csv")
    wall = {"sensors": sensors, "methods": list(methods)}
    return run_study(folder, {"logs": ["log.csv"], "specimens": {"wall": wall}, **study})


def accused(results):
    return {(found.code, found.subject) for found in results.findings if found.code in FAULTS}


def field_log(seed=0, step=120):
    return Campaign(climate=Climate("field"), seed=seed, log_step=step).log()


def without(*roles):
    return {role: channel for role, channel in SENSORS.items() if role not in roles}


def test_the_thesis_log_has_one_faulty_channel():
    assert accused(irpipe.run(PIPELINES / "stud_wall.yaml")) == {("sensor_spikes", "T16")}


@pytest.mark.parametrize("seed", range(30))
def test_a_clean_log_accuses_nothing(tmp_path, seed):
    random = np.random.default_rng(seed)
    climate = Climate(random.choice(["chamber", "field"]), radiant=random.uniform(-1, 1), cold=random.uniform(-8, 8))
    log = Campaign(
        Wall(random.uniform(0.1, 1.2), None, bed=0, head=0), climate, seed=seed, log_step=random.choice([60, 300, 600])
    ).log()
    coarse = log.round(random.choice([1, 2, 3]))
    assert accused(screen(tmp_path, coarse, without("heat_flux") if seed % 2 else SENSORS)) == set()


def test_an_open_door_is_no_spike(tmp_path):
    log = field_log()
    log.iloc[500:540, 0] -= 4 * np.exp(-np.arange(40) / 3)
    assert accused(screen(tmp_path, log)) == set()


@pytest.mark.parametrize(("channel", "size"), [("Ta_A", 1.5), ("Ts_B", -4), ("HF_A", 40)])
def test_spikes(tmp_path, channel, size):
    log = field_log()
    log.loc[log.index[[100, 700, 701, 1500]], channel] += size
    results = screen(tmp_path, log)
    assert accused(results) == {("sensor_spikes", channel)}
    assert finding(results, "sensor_spikes").value == 4


@pytest.mark.parametrize("channel", ["Ta_B", "Ts_A", "HF_A"])
@pytest.mark.parametrize(
    "rows", [slice(300, 330), slice(1200, None), slice(None)], ids=["an hour", "to the end", "always"]
)
def test_stuck(tmp_path, channel, rows):
    log = field_log()
    log.loc[log.index[rows], channel] = log[channel].iloc[rows].iloc[0]
    assert accused(screen(tmp_path, log)) == {("sensor_stuck", channel)}


@pytest.mark.parametrize(("side", "sensors"), [("A", SENSORS), ("A", without("heat_flux")), ("B", SENSORS)])
@pytest.mark.parametrize("start", [300, 1700])
def test_detached(tmp_path, side, sensors, start):
    log = field_log()
    log.loc[log.index[start:], f"Ts_{side}"] += 0.95 * (log[f"Ta_{side}"] - log[f"Ts_{side}"]).rolling(5).mean()
    results = screen(tmp_path, log, sensors)
    assert accused(results) == {("sensor_detached", f"Ts_{side}")}
    assert finding(results, "sensor_detached").value == pytest.approx(len(log) - start, abs=10)


def test_detached_from_the_start(tmp_path):
    log = field_log()
    log["Ts_A"] += 0.97 * (log["Ta_A"] - log["Ts_A"]).rolling(5, min_periods=1).mean()
    assert accused(screen(tmp_path, log)) == {("sensor_detached", "Ts_A")}


def test_gaps(tmp_path):
    log = field_log()
    assert finding(screen(tmp_path, log.drop(log.index[500:799])), "sensor_gap").value == 300 * 120


def test_flagged_rows_are_left_out_only_when_asked(tmp_path):
    log, true = Campaign().log(), Wall().transmittance
    log.loc[log.index[10::40], "HF_A"] += 200
    methods = [{"method": "hfm_average", "window": ["08:00", "14:00"]}]
    assert row(screen(tmp_path, log, methods=methods), "U").value == pytest.approx(true + 5 / 29.4, rel=0.01)
    assert row(screen(tmp_path, log, methods=methods, exclude_flagged=True), "U").value == pytest.approx(true, rel=0.01)


def test_a_bare_log_is_screened(tmp_path):
    log = field_log()
    log.iloc[100, 1] += 9
    write_log(log, tmp_path / "log.csv")
    assert finding(run_study(tmp_path, {"logs": ["log.csv"]}), "sensor_spikes").severity == "warning"


@pytest.mark.parametrize(
    ("rows", "size", "severity"), [([1500], 9, "info"), ([100], 2, "info"), ([100, 200, 300], 9, "warning")]
)
def test_only_a_fault_that_moves_a_result_is_a_warning(tmp_path, rows, size, severity):
    log = field_log()
    log.loc[log.index[rows], "Ta_A"] += size
    results = screen(tmp_path, log, methods=[{"method": "hfm_average", "window": [0, 86_400]}])
    assert finding(results, "sensor_spikes").severity == severity


def test_a_gap_outside_the_window_is_no_warning(tmp_path):
    log = field_log()
    results = screen(
        tmp_path, log.drop(log.index[1000:1500]), methods=[{"method": "hfm_average", "window": [0, 86_400]}]
    )
    assert finding(results, "sensor_gap").severity == "info"


def test_the_sound_sensors_of_a_real_house_are_not_accused(reference_data):
    results = irpipe.run(reference_data / "cases/real_house/study.yaml")
    assert "sensor_detached" not in {found.code for found in results.findings}
    assert not [found for found in results.findings if found.code in FAULTS and found.severity == "warning"]
