import numpy as np
import pytest

from irpipe import InputError
from irpipe.readers.loggers import open_log
from irpipe.settings.logs import LogSettings
from tests.readers.tables.files import codes, write


def read(folder, label, cells, above="", **keys):
    text = f"{above}Time;{label}\n" + "".join(f"10:{minute:02};{cell}\n" for minute, cell in enumerate(cells))
    return open_log(write(folder, text), LogSettings(path="", **keys))


@pytest.mark.parametrize(
    ("label", "cell", "unit", "value"),
    [
        ("T (°F)", "212", "°C", 100),
        ("T", "212 °F", "°C", 100),
        ("T;Unit", "212;Degree F", "°C", 100),
        ("T [K]", "293.15", "°C", 20),
        ("rise (K)", "1.5", "K", 1.5),
        ("T1-T2 (K)", "1.5", "K", 1.5),
        ("ΔT (°F)", "9", "K", 5),
        ("dT_wall (degF)", "9", "K", 5),
        ("RTD 1 (F)", "32", "°C", 0),
        ("q (w/m^2)", "9", "W/m²", 9),
    ],
)
def test_temperatures_are_converted_and_differences_are_not_shifted(tmp_path, label, cell, unit, value):
    log = read(tmp_path, label, [cell, cell])
    assert (list(log.units.values()), log.table.iloc[0, 0]) == ([unit], pytest.approx(value))


@pytest.mark.parametrize(
    "fault", ["OverRange", "over range", "NAN", "7999", "-7999", "9.9E+37", "-9999", "inf", "#N/A", ""]
)
def test_faults_are_missing(tmp_path, fault):
    log = read(tmp_path, "q", [fault, "1.5", fault])
    np.testing.assert_array_equal(log.table["q"], [np.nan, 1.5, np.nan])
    assert "log_missing" in codes(log, "info")


def test_a_counter_may_pass_a_fault_value(tmp_path):
    assert list(read(tmp_path, "n", [7998, 7999, 8000]).table["n"]) == [7998, 7999, 8000]


def test_impossible_temperatures_are_masked(tmp_path):
    log = read(tmp_path, "T (°C)", ["-300", "20", "21 375"])
    assert (log.table["T"].count(), codes(log, "warning")) == (1, ["log_fault_values"])


def test_keys_for_units_fault_values_and_names(tmp_path):
    log = read(tmp_path, "Wall T", ["85", "50"], units={"wallt": "degF"}, missing=85, prefix="north ")
    np.testing.assert_allclose(log.table["north Wall T"], [np.nan, 10])
    with pytest.raises(InputError, match="Did you mean 'Wall T'"):
        read(tmp_path, "Wall T", ["1"], units={"Wal T": "K"})


def test_a_unit_in_the_title_is_not_passed_over(tmp_path):
    assert read(tmp_path, "T1", ["50", "71"], above="Unit;°F\n").table["T1"].iloc[0] == 10
    assert codes(read(tmp_path, "T1", ["70", "71"], above="All in °F\n"), "warning") == ["log_unit_missing"]


def test_repeated_names_are_numbered(tmp_path):
    log = read(tmp_path, "T (°C);t (°F);T #2", ["1;32;3"])
    assert (log.table.iloc[0].to_dict(), codes(log)) == ({"T": 1, "t #3": 0, "T #2": 3}, ["log_repeated_names"])


def test_odd_names_stay_as_they_are(tmp_path):
    names = ["=1+1", "../x", "<b>", r"$\x$"]
    assert list(read(tmp_path, ";".join(f"{name} (°C)" for name in names), ["1;2;3;4"]).table) == names


def test_a_column_of_words_is_no_channel_but_one_of_faults_is(tmp_path):
    log = read(tmp_path, "note;dead;T", ["door open;OverRange;1", "ok;OverRange;2"])
    assert (list(log.table), codes(log)) == (["dead", "T"], ["log_text_columns", "log_missing"])


@pytest.mark.parametrize(
    ("label", "cells", "faults"),
    [
        ("T (°C)", [85, 20.25, 20.5, -127, -127, 20, -270], [0, 3, 4, 6]),
        ("T", [20.25, 85, 20.5, -6999, -127], [1, 3, 4]),
        ("T (°F)", [68, 185, 69, -196.6, 70], [1, 3]),
        ("T (°C)", [-127, -127], [0, 1]),
        ("Boiler (°C)", [30, 85, *range(31, 85, 2), 85, 87], [1]),
        ("T (°F)", [60, 85, 60.5, 61], []),
        ("RH (%)", [50, 85, 51, 52], []),
        ("Battery", [85, 85], []),
        ("q", [20, -127, 21, -140, 22, 85, 23, 90], []),
        ("Energy", [4999, 6999, 8999, 10999], []),
    ],
)
def test_fault_values_are_masked_only_where_they_are_faults(tmp_path, label, cells, faults):
    assert list(np.flatnonzero(read(tmp_path, label, cells).table.isna())) == faults


def test_m_for_missing_is_not_metres(tmp_path):
    log = read(tmp_path, "wind;gust;T;Flag", ["9;M;M;M", "8;M;1.5;M"])
    assert (set(log.units.values()), log.table["T"].mean(), codes(log, "warning")) == ({""}, 1.5, [])
