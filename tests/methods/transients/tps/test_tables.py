import numpy as np
import pytest

from irpipe.errors import InputError
from irpipe.physics.slabs import Slab
from irpipe.physics.tps.axisymmetric import finite_volume_rise
from tests.methods.transients.builders import disc_rise, noise, result, run, warnings_of, write

TIMES = np.arange(1, 201) * 0.2
CLEAN = disc_rise(TIMES) + 0.4
RISES = CLEAN + noise(200, 0.001)
DISC = {"method": "tps", "path": "run.csv", "power": 0.02, "radius": 0.0064, "sensor": "disc"}
HEADER = "Time (s),Rise (K)"
LAMINATE = {"thickness": 1e-4, "conductivity": 2, "heat_capacity": 1.98e6}


def fitted(folder, header=HEADER, columns=(TIMES, RISES), specimen=None, **keys):
    write(folder / "run.csv", header, *columns)
    return run(folder, DISC | keys, **(specimen or {}))


def layered(conductivity, heat_capacity, films=(LAMINATE,)):
    stack = [*(Slab(**film) for film in films), Slab(conductivity, heat_capacity)]
    return 4 * TIMES, finite_volume_rise(0.02, 0.0064, stack, 4 * TIMES).mean + 0.5 + noise(200, 0.002)


def test_a_bulk_sample_gives_all_four_properties_within_their_intervals(tmp_path):
    results = fitted(tmp_path, columns=(TIMES, disc_rise(TIMES - 0.12) + noise(200, 0.001)))
    truth = {"lambda": 0.032, "heat_capacity": 51_000, "diffusivity": 0.032 / 51_000, "effusivity": 40.4}
    for quantity, value in truth.items():
        row = result(results, quantity)
        assert row.value == pytest.approx(value, rel=0.01)
        assert row.low < value < row.high
    assert not results.findings


@pytest.mark.parametrize(
    ("header", "columns"),
    [
        ("Time (ms),Rise (mK)", (TIMES * 1e3, RISES * 1e3)),
        ("time_min,rise_K", (TIMES / 60, RISES)),
        ("T (°C),t (s)", (RISES + 21, TIMES)),
        ("Time (s),T (°F)", (TIMES, RISES * 1.8 + 70)),
        ("Point,Time,Temp", (np.arange(200), TIMES, RISES)),
        ("", (RISES, TIMES)),
        (HEADER, (TIMES[::-1], RISES[::-1])),
    ],
)
def test_other_units_and_layouts_give_the_same_lambda(tmp_path, header, columns):
    results = fitted(tmp_path, header, columns)
    assert result(results, "lambda").value == pytest.approx(0.032, rel=0.005)
    assert not warnings_of(results)


@pytest.mark.parametrize("scale", [1000, 1 / 60])
def test_time_in_an_unstated_unit_is_called_out(tmp_path, scale):
    assert "implausible_result" in warnings_of(fitted(tmp_path, "Time,Rise", (TIMES * scale, RISES)))


def test_resistance_is_turned_into_a_rise(tmp_path):
    ohms = 12 * (1 + 0.0047 * RISES)
    columns = (np.r_[0, TIMES], np.r_[12, ohms])
    results = fitted(tmp_path, "Time (s),R (Ohm)", columns, temperature_coefficient=0.0047)
    assert result(results, "lambda").value == pytest.approx(0.032, rel=0.003)
    late = fitted(tmp_path, "Time (s),R (Ohm)", (TIMES, ohms), temperature_coefficient=0.0047)
    assert warnings_of(late) == {"initial_resistance_assumed"}


def test_drift_is_reported_and_taken_out_only_on_request(tmp_path):
    times = np.r_[-TIMES[::-1], TIMES]
    columns = (times, np.r_[np.zeros(200), RISES] + 0.004 * times)
    assert "temperature_drift" in warnings_of(fitted(tmp_path, columns=columns))
    for drift in ("baseline", 0.004):
        assert result(fitted(tmp_path, columns=columns, drift=drift), "lambda").value == pytest.approx(0.032, rel=0.003)


def test_a_spoilt_end_is_flagged_and_can_be_left_out(tmp_path):
    columns = (TIMES, RISES - 0.3 * (TIMES > 36))
    assert "poor_fit" in warnings_of(fitted(tmp_path, columns=columns))
    for keys in ({"points": [10, 180]}, {"window": [2, 35.9]}):
        assert result(fitted(tmp_path, columns=columns, **keys), "lambda").value == pytest.approx(0.032, rel=0.005)


def test_a_late_start_beyond_the_limit_is_flagged_and_can_be_given(tmp_path):
    columns = (TIMES, disc_rise(TIMES - 0.9) + noise(200, 0.001))
    assert "time_correction_at_limit" in warnings_of(fitted(tmp_path, columns=columns))
    given = fitted(tmp_path, columns=columns, time_correction=0.9)
    assert result(given, "lambda").value == pytest.approx(0.032, rel=0.003)


def test_a_run_too_short_to_separate_the_properties_says_so(tmp_path):
    times = TIMES / 400
    columns = (times, disc_rise(times) + noise(200, 0.004))
    results = fitted(tmp_path, columns=columns)
    assert "not_determined" in warnings_of(results)
    assert "diffusivity" not in set(results.table.quantity)
    known = fitted(tmp_path, columns=columns, specimen={"heat_capacity": 51_000}, fit="lambda", time_correction=0)
    assert result(known, "lambda").value == pytest.approx(0.032, rel=0.03)


@pytest.mark.parametrize(
    ("thickness", "warnings"), [(0.002, {"probing_depth"}), (0.009, {"probing_depth"}), (0.012, set())]
)
def test_a_thin_sample_is_fitted_with_its_back_face(tmp_path, thickness, warnings):
    rises = finite_volume_rise(0.02, 0.0064, [Slab(0.032, 51_000, thickness)], TIMES).mean + noise(200, 0.001)
    results = fitted(tmp_path, columns=(TIMES, rises), specimen={"thickness": thickness})
    assert result(results, "lambda").value == pytest.approx(0.032, rel=0.01)
    assert warnings_of(results) == warnings


def test_window_and_width_are_checked(tmp_path):
    long = fitted(tmp_path, columns=(4 * TIMES, disc_rise(4 * TIMES) + noise(200, 0.001)))
    assert [(each.code, each.value) for each in long.findings] == [("time_window", pytest.approx(2.45, rel=0.01))]
    assert warnings_of(fitted(tmp_path, sample_radius=0.015)) == {"probing_depth"}
    assert not warnings_of(fitted(tmp_path, specimen={"thickness": 0.02}, sample_radius=0.035))


@pytest.mark.parametrize(("conductivity", "state"), [(0.004, "intact"), (0.007, "aged"), (0.02, "punctured")])
def test_the_core_under_a_laminate(tmp_path, conductivity, state):
    keys = {"film": LAMINATE, "panel": "fumed_silica"}
    results = fitted(tmp_path, columns=layered(conductivity, 148_750), specimen={"heat_capacity": 148_750}, **keys)
    assert result(results, "lambda").value == pytest.approx(conductivity, rel=0.01)
    assert [finding.code for finding in results.findings] == [f"panel_{state}", "film_uncertainty_assumed"]


@pytest.mark.parametrize(
    "film", [{}, {"film": LAMINATE | {"conductivity": 1.3}}, {"film": LAMINATE | {"conductivity": 2.7}}]
)
def test_a_missing_or_wrong_film_does_not_give_a_false_verdict(tmp_path, film):
    columns = layered(0.004, 148_750)
    results = fitted(tmp_path, columns=columns, specimen={"heat_capacity": 148_750}, panel="fumed_silica", **film)
    assert "panel_undecided" in warnings_of(results)
    assert ("film_missing" in warnings_of(results)) == (not film)


def test_one_film_of_a_stack_is_calibrated_on_a_known_core(tmp_path):
    glue = {"thickness": 5e-5, "conductivity": 0.2, "heat_capacity": 1.5e6}
    columns = layered(0.032, 51_000, (glue, LAMINATE))
    films = [glue, {"thickness": 1e-4, "heat_capacity": 1.98e6}]
    results = fitted(tmp_path, columns=columns, specimen={"heat_capacity": 51_000}, film=films, conductivity=0.032)
    assert result(results, "film_conductance").value == pytest.approx(2e-4, rel=0.01)
    assert result(results, "film_conductivity").value == pytest.approx(2, rel=0.01)


def test_repeated_runs_give_a_mean_and_a_bad_file_does_not_stop_them(tmp_path):
    for number, conductivity in enumerate([0.031, 0.032, 0.033]):
        write(tmp_path / "runs" / f"{number}.csv", HEADER, TIMES, disc_rise(TIMES, conductivity))
    (tmp_path / "runs" / "notes.txt").write_text("Nothing to see")
    results = run(tmp_path, DISC | {"path": "runs"})
    assert result(results, "lambda", "2").value == pytest.approx(0.033, rel=1e-3)
    assert result(results, "lambda").value == pytest.approx(0.032, rel=1e-3)
    assert result(results, "coefficient_of_variation").value == pytest.approx(1 / 32, rel=0.01)
    assert [(each.code, each.subject) for each in results.findings] == [("run_skipped", "notes")]


def test_the_interval_from_scatter_alone_covers_the_truth_about_as_often_as_it_says(tmp_path):
    for seed in range(20):
        write(tmp_path / "runs" / f"{seed}.csv", HEADER, TIMES[::4], CLEAN[::4] + noise(50, 0.005, seed))
    exact = dict.fromkeys(("power", "radius", "temperature_scale"), 0)
    table = run(tmp_path, DISC | {"path": "runs", "uncertainty": exact}).table.query("quantity == 'lambda'").iloc[:20]
    assert 0.5 < np.sqrt(np.mean(((table.value - 0.032) / table.uncertainty) ** 2)) < 1.5  # 20 runs: 1 ± 0.16


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"radius": 6.4}, "Give it in m"),
        ({"power": None}, "give the sensor's `power`"),
        ({"last": 5}, "last rows"),
        ({"points": [20, 300]}, "there are 200"),
        ({"points": [20, 25]}, "6 points"),
        ({"rings": 10}, "no rings"),
        ({"duration": 40}, "for a simulation"),
        ({"conductivity": 0.03}, "what is fitted"),
        ({"fit": "lambda"}, "needs the core's `heat_capacity`"),
        ({"film": LAMINATE | {"heat_capacity": 1800}}, "density"),
        ({"film": {"thickness": 1e-4, "heat_capacity": 2e6}}, "calibrate"),
        ({"drift": "baseline"}, "before heating"),
        ({"time_correction": 5}, "past the first"),
        ({"temperature_coefficient": 0.0047}, "temperatures already"),
        ({"panel": "fumed silica"}, "fumed_silica"),
        ({"columns": ["Time", "Rize"]}, "Did you mean 'Rise'"),
        ({"header": "Time (s),R (Ohm)"}, "temperature_coefficient"),
        ({"header": "Time (s),U (mV)"}, "is in mV"),
        ({"header": "Time (s),A (K),B (K)", "data": (TIMES, RISES, RISES)}, "which column is the signal"),
        ({"data": (TIMES, -RISES)}, "does not rise"),
        ({"data": (TIMES, 0 * RISES)}, "never changes"),
        ({"data": (TIMES, RISES + np.sin(TIMES))}, "misses the data"),
        ({"data": (TIMES % 20, RISES)}, "line 101"),
    ],
)
def test_refusals_name_the_cause(tmp_path, keys, cause):
    keys = dict(keys)
    write(tmp_path / "run.csv", keys.pop("header", HEADER), *keys.pop("data", (TIMES, RISES)))
    with pytest.raises(InputError, match=cause):
        run(tmp_path, DISC | keys)
