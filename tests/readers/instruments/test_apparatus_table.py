import pytest

from irpipe.errors import InputError
from irpipe.readers.instruments.apparatus_table import read_apparatus_table


def read(folder, text, columns=None, calibration=None):
    (folder / "run.csv").write_text(text, encoding="utf-8")
    return read_apparatus_table(folder / "run.csv", columns or {}, calibration, 3)


def test_blocks_are_grouped_with_the_approach_to_their_set_point(tmp_path):
    rows = ["12,21,5", *["5,25,30"] * 4, "20,40,9", "33,53,20", *["35,55,33"] * 3]
    run = read(tmp_path, "\n".join(["Tupper,Tlower,q", *rows, ""]))
    assert [(len(p.fluxes), p.mean_temperature, p.flux[0]) for p in run.set_points] == [(5, 15, 30), (5, 45, 33)]


def test_a_set_point_column_separates_repeats(tmp_path):
    run = read(tmp_path, "Setpoint,T hot,T cold,Flux\n" + "1,25,5,30\n" * 3 + "2,25,5,31\n" * 3)
    assert [point.flux[0] for point in run.set_points] == [30, 31]


def test_named_columns_units_and_calibration(tmp_path):
    text = "A (°F);B (K);C (mV);D (mV)\n77;278,15;-2,0;1,0\n"
    columns = {"temperature_upper": "A", "temperature_lower": "B", "flux_upper": "C", "flux_lower": "D (mV)"}
    (point,) = read(tmp_path, text, columns, (0.01, 0.02)).set_points
    assert [*point.plates, *point.flux] == pytest.approx([25, 5, 20, 20])
    with pytest.raises(InputError, match="calibration"):
        read(tmp_path, text, columns)
    with pytest.raises(InputError, match="columns"):
        read(tmp_path, text)


def test_columns_and_rows_that_give_no_result_are_reported(tmp_path):
    rows = ["20,0,22,21"] * 3 + ["30,10,23,22"] + ["40,20,24,23"] * 3
    (tmp_path / "run.csv").write_text("\n".join(["T upper,T lower,Flux,Q2", *rows, ""]))
    findings = read_apparatus_table(tmp_path / "run.csv", {}, None, 3).findings
    assert [(each.code, each.severity) for each in findings] == [
        ("columns_unused", "warning"),
        ("rows_skipped", "warning"),
    ]
    assert "line 5" in findings[1].message
