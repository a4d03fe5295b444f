import pytest

from irpipe.errors import InputError
from simulation.heavy_wall import HOUR, WALLS, chamber_log, field_log
from tests.methods.heat_flow.builders import AIRS, SURFACES, covers, layers_of, row, run, subjects

BRICK = WALLS["solid brick"]
ALL = AIRS | SURFACES


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("known", [{"layers": layers_of(BRICK)}, {"sensors": ALL | {"heat_flux_outside": "q_out"}}])
def test_a_settled_chamber_is_averaged_whole_and_passes(tmp_path, seed, known):
    log = chamber_log(BRICK, 6, seed, step=60.0)
    results = run(tmp_path, ["hfm_average"], log, **known)
    assert not subjects(results, "not_converged")
    assert "steady state" in subjects(results, "criterion_passed")
    assert row(results, "C").value == pytest.approx(log.q_in.sum() / (log.Ts_in - log.Ts_out).sum(), rel=1e-4)


def test_the_warm_up_is_left_out(tmp_path):
    results = run(tmp_path, ["hfm_average"], chamber_log(BRICK, 96, 0, settled=False, step=120.0), sensors=ALL)
    assert not subjects(results, "not_converged")
    assert row(results, "U").value == pytest.approx(BRICK.transmittance, rel=0.01)
    assert row(results, "U", "whole log").value < 0.98 * BRICK.transmittance


def test_a_wall_that_never_settles_fails(tmp_path):
    results = run(tmp_path, ["hfm_average"], chamber_log(BRICK, 16, 0, settled=False, step=120.0), sensors=ALL)
    assert subjects(results, "not_converged") == {"steady state"}
    assert covers(row(results, "U"), BRICK.transmittance)


def test_named_windows_show_the_operator(tmp_path):
    log = chamber_log(BRICK, 8, 0, step=60.0)
    log.loc[log.index >= 6 * HOUR, "q_in"] *= 1.08
    windows = {"before": ["00:00", "05:59"], "during": ["06:00", None]}
    results = run(tmp_path, [{"method": "hfm_average", "windows": windows}], log)
    assert row(results, "C", "during").value / row(results, "C", "before").value == pytest.approx(1.08, abs=0.01)
    assert subjects(results, "window_difference") == {"during"}
    assert row(results, "C").value == pytest.approx(BRICK.conductance, rel=0.01)
    with pytest.raises(InputError, match=r"windows.*late.*misses the log"):
        run(tmp_path, [{"method": "hfm_average", "windows": {"late": ["2026-01-01 00:00", None]}}], log)


def test_a_window_that_the_study_gives_is_never_moved(tmp_path):
    log = chamber_log(BRICK, 96, 0, settled=False, step=300.0)
    results = run(tmp_path, [{"method": "hfm_average", "window": [0, 90 * HOUR]}], log, sensors=ALL)
    assert row(results, "U").start == "2025-01-13T00:00:00"
    assert "steady state" in subjects(results, "not_converged")


def test_a_calm_hour_in_the_field_does_not_pass_for_a_chamber(tmp_path):
    log = field_log(BRICK, 3, 0, step=300.0)
    results = run(tmp_path, [{"method": "hfm_average", "window": [3 * HOUR, 4 * HOUR]}], log)
    assert "duration" in subjects(results, "not_converged")
    alone = run(tmp_path, ["hfm_average"], log[(log.index >= 3 * HOUR) & (log.index < 4 * HOUR)])
    assert {"short_record", "not_converged"} & {finding.code for finding in alone.findings}
    assert covers(row(alone, "C"), BRICK.conductance)


def test_a_gap_does_not_make_a_chamber_a_field_test(tmp_path):
    log = chamber_log(BRICK, 8, 1)
    results = run(tmp_path, ["hfm_average"], log[(log.index < 2 * HOUR) | (log.index > 5 * HOUR)])
    assert "steady state" in subjects(results, "criterion_passed")


@pytest.mark.parametrize(
    ("name", "hours"), [("aerated block", 12), ("insulated outside", 24), ("insulated outside", 48)]
)
def test_a_turning_point_or_a_slow_tail_does_not_pass_in_silence(tmp_path, name, hours):
    results = run(tmp_path, ["hfm_average"], chamber_log(WALLS[name], hours, 1, settled=False), sensors=ALL)
    assert {"short_record", "not_converged"} & {finding.code for finding in results.findings}
