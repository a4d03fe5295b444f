from dataclasses import replace

import numpy as np
import pytest

from irpipe.errors import InputError
from simulation.hot_disk_writer import Run, write_export
from tests.methods.transients.builders import noise, result, ring_rise, run, warnings_of

TIMES = np.arange(1, 201) * 0.05
ENTRY = {"method": "tps", "path": "export.xlsx"}


def simulated(name, conductivity, delay=0.1, rings=10):
    rises = ring_rise(TIMES - delay, conductivity, conductivity / 2e6, 0.1, 0.003189, rings) + noise(200, 1e-4)
    return Run(name, TIMES, rises + 0.5, 0.1, 0.003189, conductivity)


def test_runs_are_fitted_over_their_own_points_with_the_stated_rings(tmp_path):
    spoilt = simulated("b", 1.42)
    spoilt = replace(spoilt, rises=spoilt.rises + (TIMES < 1.49) + (TIMES > 9.01), points="( 30- 180,tc)")
    write_export(tmp_path / "export.xlsx", [simulated("a", 1.4), "Average(3:3)", spoilt])
    results = run(tmp_path, ENTRY | {"rings": 10})
    assert [result(results, "lambda", part).value for part in ("a", "b", None)] == pytest.approx(
        [1.4, 1.42, 1.41], 3e-3
    )
    assert result(results, "diffusivity", "a").value == pytest.approx(7e-7, rel=0.01)
    assert not warnings_of(results)


@pytest.mark.parametrize(("rings", "delay"), [(8, 0.0), (8, 0.33), (10, 0.3), (16, 0.33)])
def test_an_unknown_ring_count_and_a_capped_time_correction_stay_within_five_percent(tmp_path, rings, delay):
    write_export(tmp_path / "export.xlsx", [simulated("a", 1.4, delay, rings)])
    results = run(tmp_path, ENTRY)
    row = result(results, "lambda")
    assert row.value == pytest.approx(1.4, rel=0.05)
    assert row.low < 1.4 < row.high
    assert "rings_assumed" in {finding.code for finding in results.findings}


def test_the_interval_allows_for_the_few_rings_of_a_small_sensor(tmp_path):
    rises = ring_rise(TIMES / 2, 1.1, 5.8e-7, 0.05, 0.002, 4) + noise(200, 1e-4)
    write_export(tmp_path / "export.xlsx", [Run("a", TIMES / 2, rises, 0.05, 0.002, 1.1)])
    row = result(run(tmp_path, ENTRY), "lambda")
    assert row.low < 1.1 < row.high


@pytest.mark.parametrize("capacity", [0, 0.01])
def test_on_foam_the_sensors_heat_capacity_is_fitted_if_the_curve_shows_one(tmp_path, capacity):
    times, step = np.arange(1, 2001) * 0.02, 0.02
    per_watt = ring_rise(times, 0.03, 7.5e-7, 1, 0.0064, 16)
    # Duhamel's sum over the steps of the power that the sensor passes on.
    changes, rises = np.zeros(2000), np.zeros(2001)
    for at in range(2000):
        earlier = changes[:at] @ per_watt[at:0:-1]
        left = 0.01 - changes.sum() - capacity * (earlier - rises[at]) / step
        changes[at] = left / (1 + capacity * per_watt[0] / step)
        rises[at + 1] = earlier + changes[at] * per_watt[0]
    write_export(
        tmp_path / "export.xlsx", [Run("a", times[9::10], rises[10::10] + noise(200, 2e-4), 0.01, 0.0064, 0.03)]
    )
    results = run(tmp_path, ENTRY | {"rings": 16})
    assert result(results, "lambda").value == pytest.approx(0.03, rel=0.02)
    assert ("sensor_heat_capacity_fitted" in {finding.code for finding in results.findings}) == bool(capacity)


def test_a_run_without_power_is_skipped_and_disagreement_is_reported(tmp_path):
    rows = [
        replace(simulated("a", 1.4), conductivity=1.2),
        replace(simulated("b", 1.4), power=np.nan),
        replace(simulated("c", 1.6), conductivity=np.nan, points="NaN"),
    ]
    write_export(tmp_path / "export.xlsx", rows)
    results = run(tmp_path, ENTRY | {"rings": 10})
    assert warnings_of(results) == {"run_skipped", "instrument_comparison", "runs_differ"}
    assert result(results, "lambda", "c").value == pytest.approx(1.6, rel=3e-3)
    assert result(run(tmp_path, ENTRY | {"rings": 10, "runs": "c*"}), "lambda").value == pytest.approx(1.6, rel=3e-3)
    with pytest.raises(InputError, match="no run's name matches"):
        run(tmp_path, ENTRY | {"runs": "z"})


def test_the_drift_sheet_serves_as_the_baseline(tmp_path):
    steady = simulated("a", 1.4)
    drifting = replace(steady, rises=steady.rises + 0.002 * TIMES, drift=(4 * TIMES, 0.008 * TIMES))
    write_export(tmp_path / "export.xlsx", [drifting])
    results = run(tmp_path, ENTRY | {"rings": 10, "drift": "baseline"})
    assert result(results, "lambda").value == pytest.approx(1.4, rel=3e-3)
