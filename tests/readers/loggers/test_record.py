import pandas as pd
import pytest

import irpipe
from irpipe import InputError
from tests.readers.tables.files import write


def part(folder, name, rows, header="Time,T (°C)"):
    return write(folder, "\n".join([header, *rows, ""]), name=name)


def test_overlapping_files_in_any_order_make_one_record(tmp_path):
    part(tmp_path, "a.csv", ["2025-02-13 10:10,35.6", "2025-02-13 10:20,37.4"], "Time,t (°F)")
    part(tmp_path, "b.csv", ["2025-02-13 10:00,1", "2025-02-13 10:10,2"])
    for path in (tmp_path / "*.csv", [tmp_path / "b.csv", str(tmp_path / "a.csv")]):
        table = irpipe.read_log(path, timezone="UTC")
        assert list(table.iloc[:, 0]) == pytest.approx([1, 2, 3])
        assert (list(table.attrs["units"].values()), str(table.index.tz)) == (["°C"], "UTC")


def test_conflicts_and_empty_files_become_warnings(tmp_path):
    part(tmp_path, "a.csv", ["2025-02-13 10:00,1"])
    part(tmp_path, "b.csv", ["2025-02-13 10:00,2"])
    part(tmp_path, "c.csv", [])
    with pytest.warns(UserWarning) as caught:
        assert list(irpipe.read_log(tmp_path / "?.csv")["T"]) == [1]
    assert ["different readings" in str(caught[0].message), "c.csv" in str(caught[1].message)] == [True, True]


def test_one_file_settles_the_date_order_of_the_others(tmp_path):
    for day in (12, 13):
        part(tmp_path, f"{day}.csv", [f"{day}/02/2025 10:00,1"])
    assert irpipe.read_log(tmp_path / "*.csv").index[0] == pd.Timestamp("2025-02-12 10:00")


def test_files_without_times_follow_their_numbers(tmp_path):
    for number in (10, 2):
        part(tmp_path, f"log{number}.csv", [f"{number},0"], "a,b")
    assert irpipe.read_log(tmp_path / "log*")["a"].to_dict() == {0: 2, 1: 10}


def test_brackets_in_a_files_name_are_no_glob(tmp_path):
    assert len(irpipe.read_log(part(tmp_path, "wall [1].csv", ["10:00,1"]))) == 1


@pytest.mark.parametrize(
    ("first", "second", "cause"),
    [
        ("Time,q (mV)\n2025-02-13 10:00,1", "Time,q (W/m2)\n2025-02-13 10:10,1", "is in W/m² here"),
        ("Time,q\n2025-02-13 10:00,1", "Time,q\n10:10,1", "not one record"),
        ("Time,q\n2025-02-13 10:00,1", "Time,q\n2025-02-13 10:10Z,1", "only one has a time zone"),
        ("Time (s),q\n0,1", "Time (s),q\n0,2", "each with its `start`"),
    ],
)
def test_unlike_files_are_not_joined(tmp_path, first, second, cause):
    with pytest.raises(InputError, match=cause):
        irpipe.read_log([write(tmp_path, first, name="a.csv"), write(tmp_path, second, name="b.csv")])


@pytest.mark.parametrize(
    ("name", "keys", "cause"),
    [
        ("none.csv", {}, "no such file"),
        ("*.dat", {}, "no file matches"),
        ("", {}, "folder"),
        ("a.csv", {}, "no rows"),
        ("a.csv", {"timezone": "Rome"}, "not a time zone"),
        ("a.csv", {"date_format": "dmy"}, "day_first"),
        ("a.csv", {"encoding": "zip"}, "not a text encoding"),
        ("a.csv", {"start": 5}, "date and time"),
        ("a.csv", {"start": "2025-02-10 20.45"}, "start"),
        ("a.csv", {"missing": 9.9e37}, "no rows"),
        ("a.csv", {"shet": "A"}, "Did you mean 'sheet'"),
    ],
)
def test_bad_arguments_name_the_cause(tmp_path, name, keys, cause):
    part(tmp_path, "a.csv", [])
    with pytest.raises(InputError, match=cause):
        irpipe.read_log(tmp_path / name, **keys)


def test_one_file_settles_dates_with_dots_for_the_others(tmp_path):
    part(tmp_path, "a.csv", ["25.01.14 23:00,1", "25.01.14 23:30,1", "25.01.15 00:00,1"])
    part(tmp_path, "b.csv", ["25.01.16 10:00,1"])
    assert irpipe.read_log(tmp_path / "*.csv").index[-1] == pd.Timestamp("2025-01-16 10:00")
