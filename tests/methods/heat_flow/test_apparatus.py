import pytest

from irpipe.errors import InputError
from simulation.heat_flow_meter import as_saved, board_conductivity, capacity_report, conductivity_report
from tests.methods.heat_flow.builders import row, run, subjects

HEADER = "T upper (°C),T lower (°C),q upper (W/m²),q lower (W/m²)\n"


def run_file(folder, content, entry=None, **specimen):
    (folder / "run.dat").write_bytes(content if isinstance(content, bytes) else content.encode())
    return run(folder, [{"method": "hfm_apparatus", "path": "run.dat", **(entry or {})}], **specimen)


def test_set_points_and_their_line(tmp_path):
    results = run_file(tmp_path, as_saved(conductivity_report([0, 20, 40])), {"fit_at": 23})
    assert not results.findings
    assert row(results, "lambda", "2").value == pytest.approx(board_conductivity(20), rel=1e-3)
    assert row(results, "lambda", "fit at 23 °C").value == pytest.approx(board_conductivity(23), rel=1e-3)
    assert row(results, "lambda_slope").value == pytest.approx(0.00012, rel=0.01)


def test_mats_are_subtracted(tmp_path):
    report = conductivity_report([10], buffer=0.3)
    results = run_file(tmp_path, report, {"buffer_resistance": 0.3}, thickness=0.03)
    assert row(results, "lambda", "1").value == pytest.approx(0.033, rel=1e-3)
    assert subjects(run_file(tmp_path, report, {"buffer_resistance": 0.3}), "no_thickness")
    with pytest.raises(InputError, match="mats cannot have"):
        run_file(tmp_path, report, {"buffer_resistance": 3}, thickness=0.03)


def test_heat_capacity_heating_and_cooling(tmp_path):
    results = run_file(tmp_path, capacity_report([5, 15, 10], 1.5e6))
    assert [(r.part, r.value) for r in results.rows] == [("1", pytest.approx(1.5e6)), ("2", pytest.approx(1.5e6))]


def test_a_set_point_ended_early_is_flagged(tmp_path):
    results = run_file(tmp_path, conductivity_report([10], blocks=5))
    assert subjects(results, "not_in_equilibrium") == subjects(results, "plates_disagree") == {"1"}


def test_an_edited_thickness_is_flagged(tmp_path):
    report = conductivity_report([10])
    assert subjects(run_file(tmp_path, report.replace("30.00mm", "33.00mm")), "report_mismatch") == {"1"}
    other = run_file(tmp_path, report, thickness=0.025)
    assert subjects(other, "thickness_mismatch") and not subjects(other, "report_mismatch")


def test_a_table_with_one_row_to_a_set_point(tmp_path):
    results = run_file(tmp_path, HEADER + "0,20,-22,22\n20,40,-22,26\n", thickness=0.03)
    assert [row(results, "lambda", part).value for part in "12"] == pytest.approx([0.033, 0.036])
    assert subjects(results, "plates_disagree") == {"2"}


@pytest.mark.parametrize(
    ("content", "entry", "said"),
    [
        (HEADER + "20,20,5,5\n", {}, "set point 1"),
        (HEADER + "0,20,5,5\n", {"last": 2}, "not a window"),
        (conductivity_report([10]), {"blocks": 2}, "states this itself"),
    ],
    ids=["no difference", "last", "table key"],
)
def test_refusals(tmp_path, content, entry, said):
    with pytest.raises(InputError, match=said):
        run_file(tmp_path, content, entry)


def test_psi_from_two_runs(tmp_path):
    """Carmagnini 2018: 9.588 and 15.050 W/m² at 20 K give 0.0694. Here the plain run is at 10 K."""
    (tmp_path / "plain.csv").write_text(HEADER + "30,20,4.794,4.794\n", encoding="utf-8")
    (tmp_path / "stud.csv").write_text(HEADER + "35,15,15.05,15.05\n", encoding="utf-8")
    entry = {"method": "two_flux_psi", "width": 0.254, "runs": ["plain.csv", {"path": "stud.csv"}]}
    assert row(run(tmp_path, [entry]), "psi").value == pytest.approx(0.0694, abs=1e-4)
    assert subjects(run(tmp_path, [entry | {"runs": entry["runs"][::-1]}]), "psi_negative")
    with pytest.raises(InputError, match="Leave `flux_1d` out"):
        run(tmp_path, [entry | {"flux_1d": 3}])


def test_real_heat_capacities_match_the_instrument(tmp_path, reference_data):
    results = run_file(tmp_path, (reference_data / "files/instruments/pmma_heat_capacity.tst").read_bytes())
    assert len(results.rows) == 4
    assert not results.findings  # which compares each with the report's own figure
