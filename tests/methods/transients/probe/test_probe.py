import numpy as np
import pytest

from irpipe.errors import InputError
from tests.methods.transients.builders import PROBE, noise, probe_signal, result, run, warnings_of, write

TIMES = np.arange(1, 121) / 4
SILICA = {"thickness": 0.0254, "heat_capacity": 148_750}
SIGNAL = probe_signal(TIMES, 0.004, 148_750) + noise(120, 20)
ENTRY = {"method": "probe", "path": "run.csv", "probe": PROBE, "sink_temperature": 6, "initial_temperature": 21}
HEADER = "Time (s),Signal (µV)"


def fitted(folder, header=HEADER, data=(TIMES, SIGNAL), specimen=SILICA, **keys):
    write(folder / "run.csv", header, *data)
    return run(folder, ENTRY | keys, **specimen)


def test_the_full_fit_is_reported_and_the_biased_slope_stands_beside_it(tmp_path):
    results = fitted(tmp_path, data=(TIMES, probe_signal(TIMES - 0.15, 0.004, 148_750) + noise(120, 20)))
    effusivity, slope = np.sqrt(0.004 * 148_750), result(results, "slope_effusivity")
    assert result(results, "effusivity").value == pytest.approx(effusivity, rel=0.003)
    assert result(results, "lambda").value == pytest.approx(0.004, rel=0.006)
    assert result(results, "lambda").budget[0].input == "heat capacity"
    assert slope.low < effusivity < slope.value < 1.21 * effusivity
    assert not results.findings


@pytest.mark.parametrize(
    "keys",
    [
        {"header": "Time (ms),Signal (mV)", "data": (TIMES * 1e3, SIGNAL / 1e3)},
        {"header": "q (W/m2),t (min)", "data": (SIGNAL * 0.00568, TIMES / 60)},
        {"header": "time_s,signal_uV"},
        {"data": (TIMES, -SIGNAL), "sink_temperature": 36},
        {"data": (TIMES, np.where(TIMES > 20, 0, SIGNAL)), "window": [0, 20]},
    ],
)
def test_other_units_signs_and_layouts_give_the_same_lambda(tmp_path, keys):
    results = fitted(tmp_path, **keys)
    assert result(results, "lambda").value == pytest.approx(0.004, rel=0.006)
    assert not results.findings


def test_a_short_record_without_a_heat_capacity_gives_no_lambda_and_no_verdict(tmp_path):
    results = fitted(tmp_path, specimen={"thickness": 0.0254}, panel="fumed_silica")
    assert set(results.table.quantity) == {"effusivity", "slope_effusivity"}
    assert warnings_of(results) == {"not_determined", "panel_undecided"}


@pytest.mark.parametrize("back", ["insulated", "constant"])
def test_a_long_record_gives_lambda_from_the_back_face(tmp_path, back):
    times = np.arange(1, 301) * 3.0
    data = (times, probe_signal(times, 0.032, 63_000, back_held=back == "constant") + noise(300, 20))
    results = fitted(tmp_path, data=data, specimen={"thickness": 0.0254}, back=back)
    assert result(results, "lambda").value == pytest.approx(0.032, rel=0.01)
    assert result(results, "heat_capacity").value == pytest.approx(63_000, rel=0.01)
    assert not warnings_of(results)
    wrong = fitted(tmp_path, data=data, specimen={"thickness": 0.0254, "heat_capacity": 90_000}, back=back)
    assert "heat_capacity_differs" in warnings_of(wrong)


def test_a_folder_gives_a_verdict_for_every_file(tmp_path):
    for name, conductivity in {"a": 0.004, "b": 0.007, "c": 0.008, "d": 0.02}.items():
        write(tmp_path / "lot" / f"{name}.csv", HEADER, TIMES, probe_signal(TIMES, conductivity, 148_750))
    write(tmp_path / "lot" / "e.csv", HEADER, TIMES, 0 * TIMES)
    results = run(tmp_path, ENTRY | {"path": "lot", "panel": "fumed_silica"}, **SILICA)
    verdicts = {each.subject: each.code[6:] for each in results.findings if each.code.startswith("panel_")}
    assert verdicts == {"a": "intact", "b": "aged", "c": "aged", "d": "punctured", "e": "undecided"}
    assert result(results, "lambda", "d").note == "punctured"


def test_a_long_folder_still_shows_each_verdict_in_its_line(tmp_path):
    for index in range(12):
        signal = probe_signal(TIMES, 0.02 if index == 7 else 0.004, 148_750)
        write(tmp_path / "lot" / f"panel {index}.csv", HEADER, TIMES, signal)
    page = run(tmp_path, ENTRY | {"path": "lot", "panel": "fumed_silica"}, **SILICA)._repr_html_()
    assert (page.count(">intact&ensp;<b>"), page.count(">punctured&ensp;<b>")) == (11, 1)


@pytest.mark.parametrize(("conductivity", "state"), [(0.004, "intact"), (0.008, "aged"), (0.02, "punctured")])
def test_a_panel_in_its_envelope(tmp_path, conductivity, state):
    data = (TIMES, probe_signal(TIMES, conductivity, 148_750, envelope=198, contact=5e-4) + noise(120, 20))
    film = {"thickness": 1e-4, "conductivity": 2, "heat_capacity": 1.98e6}
    results = fitted(tmp_path, data=data, film=film, contact_resistance=5e-4, panel="fumed_silica")
    assert result(results, "lambda").value == pytest.approx(conductivity, rel=0.02)
    assert [finding.code for finding in results.findings] == [f"panel_{state}"]
    with pytest.raises(InputError, match="envelope"):
        fitted(tmp_path, data=data)


def test_the_users_limits_decide(tmp_path):
    limits = {"intact_below": 0.002, "aged": [0.003, 0.006], "punctured_above": 0.01}
    assert warnings_of(fitted(tmp_path, panel=limits)) == {"panel_aged"}


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"header": "Time,Signal", "data": (TIMES, SIGNAL / 1e3)}, "not mV"),
        ({"header": "Time,Signal", "data": (TIMES * 1e3, SIGNAL)}, "not ms"),
        ({"header": "Time,Signal", "data": (TIMES / 60, SIGNAL)}, "not ms or min"),
        ({"header": "Time (s),Signal (mV)"}, "more than the probe can pass"),
        ({"probe": PROBE | {"thickness": 1}}, "metres"),
        ({"probe": PROBE | {"calibration": None}}, "give the `calibration`"),
        ({"film": {"thickness": 1e-4, "heat_capacity": 2e6}}, "each film's `conductivity`"),
        ({"sink_temperature": 21}, "15 K apart"),
        ({"window": ["10:00", "10:01"]}, "in seconds"),
    ],
)
def test_refusals_name_the_cause(tmp_path, keys, cause):
    with pytest.raises(InputError, match=cause):
        fitted(tmp_path, **keys)
