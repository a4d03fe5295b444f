from datetime import datetime, time

import pandas as pd
import pytest

from irpipe import InputError
from irpipe.readers.loggers import open_log
from irpipe.settings.logs import LogSettings
from tests.readers.tables.files import codes, write, write_workbook


def read(folder, stamps, label="Time", **keys):
    text = f"{label};T (°C)\n" + "".join(f"{stamp};{row}.5\n" for row, stamp in enumerate(stamps))
    return open_log(write(folder, text), LogSettings(path="", **keys))


@pytest.mark.parametrize(
    ("label", "first", "second"),
    [
        ("Time", "2025-02-13T12:50", "2025-02-13T13:00"),
        ("Time", "13/02/2025 12:50", "13/02/2025 13:00"),
        ("Time", "2/13/2025 12:50 PM", "2/13/2025 1:00 PM"),
        ("Time", "Thu, 13 Feb 2025 12:50:00", "Thu, 13 Feb 2025 13:00:00"),
        ("Time", "February 13, 2025 12:50 p.m.", "February 13, 2025 1:00 p.m."),
        ("Time", "13-FEB-25 12.50.00", "13-FEB-25 13.00.00"),
        ("Time", "2025年2月13日 12:50", "2025年2月13日 13:00"),
        ("Time", "45701.53472", "45701.54167"),
        ("Time", "20250213125000", "20250213130000"),
        ("Date;Time", "13.02.2025;12:50", "13.02.2025;13:00"),
        ("Time;Date", "12:50;13.02.2025", "13:00;13.02.2025"),
        ("Elapsed;Date;Time", "00:00;13.02.2025;12:50", "00:10;13.02.2025;13:00"),
        ("Date;Time;AM/PM", "2025-02-13;12:50;PM", "2025-02-13;1:00;PM"),
        ("Date;Time", "45701;12:50", "45701;13:00"),
        ("Date;Time", "45701;0.534722", "45701;0.541667"),
        ("Date;Time", "2025-02-13;0.534722", "2025-02-13;0.541667"),
        ("Year;Month;Day;Hour;Minute", "2025;2;13;12;50", "2025;2;13;13;0"),
        ("Local;Time (UTC)", "2025-02-13 12:50;2025-02-13 11:50", "2025-02-13 13:00;2025-02-13 12:00"),
    ],
)
def test_ways_to_write_a_stamp(tmp_path, label, first, second):
    table = read(tmp_path, [first, second], label).table
    assert list(table.index) == [pd.Timestamp("2025-02-13 12:50"), pd.Timestamp("2025-02-13 13:00")]
    assert table.to_dict("list") == {"T": [0.5, 1.5]}


def test_midnight_on_a_twelve_hour_clock_and_without_a_time(tmp_path):
    for midnight in ("2/14/2025 12:00 AM", "2/14/2025", "2/13/2025 24:00"):
        assert read(tmp_path, ["2/13/2025 11:50 PM", midnight]).table.index[1] == pd.Timestamp("2025-02-14")


def test_a_workbooks_dates_and_times(tmp_path):
    rows = [["Date", "Time", "T"], [datetime(2025, 2, 1), time(23, 50), 1], [datetime(2025, 2, 2), time(0, 0), 2]]
    table = open_log(write_workbook(tmp_path, {"Notes": [["wall A"]], "Data": rows})).table
    assert list(table.index) == [pd.Timestamp("2025-02-01 23:50"), pd.Timestamp("2025-02-02")]


@pytest.mark.parametrize(
    ("stamps", "start"),
    [
        (["12/02/2025 10:00", "13/02/2025 10:00"], "2025-02-12 10:00"),
        (["01/02/2025 23:00", "01/02/2025 23:30", "02/02/2025 00:00"], "2025-02-01 23:00"),
        (["01/02/2025 23:00", "01/02/2025 23:30", "01/03/2025 00:00"], "2025-01-02 23:00"),
        (["10/08/18 23:00", "10/08/18 23:30", "10/08/19 00:00"], "2010-08-18 23:00"),
        (["02/02/2025 10:00", "02/02/2025 11:00"], "2025-02-02 10:00"),
        (["01.02.25 10:00", "01.02.25 11:00"], "2025-02-01 10:00"),
    ],
)
def test_the_whole_column_settles_the_order(tmp_path, stamps, start):
    assert read(tmp_path, stamps).table.index[0] == pd.Timestamp(start)


@pytest.mark.parametrize(
    "stamps",
    [
        ["01/02/2025 10:00", "01/02/2025 11:00"],
        ["01/02/2025", "02/02/2025", "03/02/2025"],
        ["01/02/2025 10:00", "01/02/2025 11:00", "05/02/2025 10:00", "05/02/2025 11:00"],
    ],
)
def test_ambiguous_dates_are_refused_until_settled(tmp_path, stamps):
    with pytest.raises(InputError, match=r"line 2.*ambiguous.*date_format"):
        read(tmp_path, stamps)
    assert read(tmp_path, stamps, date_format="month_first").table.index[0].day == 2
    assert read(tmp_path, stamps, "Date (dd/mm/yyyy)").table.index[0].day == 1


def test_a_pattern_reads_what_nothing_else_does(tmp_path):
    stamps = ["2025-044 1250h", "2025-044 1300h"]
    with pytest.raises(InputError, match="date_format"):
        read(tmp_path, stamps)
    assert read(tmp_path, stamps, date_format="%Y-%j %H%Mh").table.index[0] == pd.Timestamp("2025-02-13 12:50")
    for pattern in ("%d/%m/%Y", "%d/%m/%Y %H:%M"):
        log = read(tmp_path, ["01/02/2025;10:00", "01/02/2025;11:00"], "Date;Time", date_format=pattern)
        assert log.table.index[1] == pd.Timestamp("2025-02-01 11:00")


@pytest.mark.parametrize(
    ("stamps", "keys", "cause"),
    [
        (["13/02/2025 10:00"], {"date_format": "month_first"}, "not a possible date"),
        (["13/02/2025 10:00"], {"date_format": "%Y-%m-%d"}, "does not fit"),
        (["13/02/2025 10:00"], {"date_format": "%Q"}, "not a valid pattern"),
        (["13/02/2025 10:00"], {"time_column": "Tme"}, "Did you mean 'Time'"),
        (["13/02/2025 10:00"], {"start": "2025-01-01"}, "dates of its own"),
        (["13/02/2025 10:00", "02/14/2025 10:00"], {}, "not a possible date"),
        (["59:50.0", "00:00.0"], {}, "only minutes and seconds"),
        (["12:40", "12:50", "01:00"], {}, "12-hour clock"),
        (["2025-02-13 10:00Z", "2025-02-13 10:10"], {}, "time zone"),
        (["2025-03-30 01:30", "2025-03-30 02:30"], {"timezone": "Europe/Rome"}, "Etc/GMT-1"),
    ],
)
def test_times_that_cannot_be_trusted_are_refused(tmp_path, stamps, keys, cause):
    with pytest.raises(InputError, match=cause):
        read(tmp_path, stamps, **keys)


@pytest.mark.parametrize(
    ("label", "stamps", "clock", "seconds"),
    [
        ("Time", ["23:50", "00:00", "00:10"], "time_of_day", [85800, 86400, 87000]),
        ("Time", ["00:10", "00:00", "23:50"], "time_of_day", [85800, 86400, 87000]),
        ("Time", ["08:00", "20:00", "08:00"], "time_of_day", [28800, 72000, 115200]),
        ("Time", ["23:00:00", "25:00:00"], "elapsed", [82800, 90000]),
        ("Time", ["0 days 23:00:00", "1 days 00:00:00"], "elapsed", [82800, 86400]),
        ("Time (mm:ss)", ["00:30", "01:00"], "elapsed", [30, 60]),
        ("Time (min)", ["0", "1.5"], "elapsed", [0, 90]),
        ("t / s", ["45000", "45000.5"], "elapsed", [45000, 45000.5]),
        ("elapsed_h", ["0", "2"], "elapsed", [0, 7200]),
        ("Date;Time (s)", ["2025-02-13;0", "2025-02-13;5"], "elapsed", [0, 5]),
    ],
)
def test_logs_without_dates(tmp_path, label, stamps, clock, seconds):
    log = read(tmp_path, stamps, label)
    assert (log.clock, list(log.table.index.total_seconds())) == (clock, seconds)
    assert not codes(log, "warning")


def test_elapsed_time_without_a_unit_is_flagged(tmp_path):
    assert codes(read(tmp_path, ["0", "10"])) == ["log_time_unit"]
    assert read(tmp_path, ["0", "10"], units={"time": "min"}).table.index[1] == pd.Timedelta("10min")


def test_a_log_without_times_is_indexed_by_row(tmp_path):
    log = read(tmp_path, ["1", "2"], "Block")
    assert (log.clock, list(log.table.index), list(log.table)) == ("rows", [0, 1], ["Block", "T"])


def test_start_and_clock_offset(tmp_path):
    keys = {"start": "2025-02-13 09:00", "timezone": "Europe/Rome", "clock_offset": -30}
    elapsed, of_day = read(tmp_path, ["0", "60"], "Time (s)", **keys), read(tmp_path, ["23:00", "01:00"], **keys)
    assert (elapsed.clock, elapsed.table.index[1]) == ("calendar", pd.Timestamp("2025-02-13 08:00:30Z"))
    assert of_day.table.index[1] == pd.Timestamp("2025-02-13 23:59:30Z")


@pytest.mark.parametrize("step", ["10min", "1h"])
@pytest.mark.parametrize("day", ["2025-03-30", "2025-10-26"])
@pytest.mark.parametrize("direction", [1, -1])
def test_daylight_saving_is_resolved_from_the_row_order(tmp_path, day, step, direction):
    true = pd.date_range(day, f"{day} 06:00", freq=step, tz="Europe/Rome")
    table = read(tmp_path, true[::direction].strftime("%Y-%m-%d %H:%M"), timezone="Europe/Rome").table
    assert list(table.index) == list(true)
    assert list(table["T"]) == [row + 0.5 for row in range(len(true))][::direction]


def test_daylight_saving_in_doubt_is_flagged(tmp_path):
    twice = pd.date_range("2025-10-26", periods=30, freq="10min", tz="Europe/Rome").strftime("%Y-%m-%d %H:%M")
    assert "set `timezone`" in read(tmp_path, twice).findings[0].message
    once = pd.date_range("2025-10-26", periods=30, freq="10min").strftime("%Y-%m-%d %H:%M")
    assert codes(read(tmp_path, once, timezone="Europe/Rome"), "warning") == ["log_daylight_saving"]


@pytest.mark.parametrize(
    ("label", "stamps"),
    [
        ("Time", ["2025-10-26T02:50+02:00", "2025-10-26T02:00+01:00"]),
        ("Time", ["2025-10-26 02:50 CEST", "2025-10-26 02:00 CET"]),
        ("Time (UTC)", ["2025-10-26 00:50", "2025-10-26 01:00"]),
        ("Time", ["1761439800000", "1761440400000"]),
        ("Timestamp;TZ", ["2025/10/26 02:50;+0200", "2025/10/26 02:00;+01:00"]),
        ("Timestamp;TZ", ["2025/10/26 02:50;Europe/Paris", "2025/10/26 02:00;Europe/Paris"]),
    ],
)
def test_a_zone_in_the_file_wins_over_the_setting(tmp_path, label, stamps):
    index = read(tmp_path, stamps, label, timezone="America/New_York").table.index
    assert list(index) == [pd.Timestamp("2025-10-26 00:50Z"), pd.Timestamp("2025-10-26 01:00Z")]


def test_unordered_and_repeated_stamps(tmp_path):
    log = read(tmp_path, [f"2025-02-13 10:0{minute}" for minute in (0, 2, 1, 2, 3)])
    assert list(log.table["T"]) == [0.5, 2.5, 1.5, 4.5]
    assert codes(log, "warning") == ["log_reordered", "log_conflict"]


def test_a_row_without_a_time_is_reported(tmp_path):
    log = read(tmp_path, ["2025-02-13 10:00", "2025-0", "2025-02-13 10:75", "2025-02-13 10:30"])
    assert list(log.table["T"]) == [0.5, 3.5]
    assert "line 3" in log.findings[0].message


def test_an_unknown_word_for_the_afternoon_is_refused(tmp_path):
    with pytest.raises(InputError, match="date_format"):
        read(tmp_path, ["2025-02-13;10:00 xy.", "2025-02-13;11:00 xy."], "Date;Time")


def test_millis_are_elapsed_time(tmp_path):
    log = read(tmp_path, ["1999", "9999"], "millis")
    assert (list(log.table.index.total_seconds()), codes(log)) == ([1.999, 9.999], [])


def test_unix_time_that_starts_like_a_date(tmp_path):
    index = read(tmp_path, [1901010100 + 45 * row for row in range(20)]).table.index
    assert (index[0], index[1] - index[0]) == (pd.Timestamp(1901010100, unit="s", tz="UTC"), pd.Timedelta("45s"))


def test_a_column_called_hr_beside_daily_dates_may_be_humidity(tmp_path):
    assert list(read(tmp_path, ["2025-02-13;85", "2025-02-14;67"], "Date;HR").table) == ["HR", "T"]
