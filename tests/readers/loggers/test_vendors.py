import json

import numpy as np
import pandas as pd
import pytest

from irpipe import InputError
from irpipe.readers.loggers import open_log
from tests.readers.loggers.samples import LABVIEW_HEAD, SAMPLES, labview_segment
from tests.readers.tables.files import codes, write


@pytest.mark.parametrize("sample", SAMPLES)
def test_each_layout_gives_the_same_record(tmp_path, sample):
    name, channel, encoding, text = SAMPLES[sample]
    log = open_log(write(tmp_path, text, encoding))
    assert (log.format, log.clock, log.units[channel]) == (name, "calendar", "°C")
    wall = log.table[channel].tz_localize(None).reindex(pd.date_range("2025-02-13 09:00", periods=3, freq="10min"))
    np.testing.assert_allclose(wall, [20, -5, np.nan])
    assert log.table.shape[1] <= 2, "counters, alarms and events are no channels"
    assert not codes(log, "warning")


@pytest.mark.parametrize(("sample", "hours"), [("HOBOware", 1), ("HOBOmobile", 1), ("PicoLog", 0)])
def test_the_files_zone_is_kept(tmp_path, sample, hours):
    log = open_log(write(tmp_path, SAMPLES[sample][3]))
    assert log.table.index[0].utcoffset() == pd.Timedelta(hours=hours)


def test_an_event_is_not_a_failed_reading(tmp_path):
    assert len(open_log(write(tmp_path, SAMPLES["HOBOware"][3])).table) == 3


def test_picolog_counts_from_the_start(tmp_path):
    log = open_log(write(tmp_path, '"","a Last (C)"\n"00:00:00","1"\n"00:00:10","2"\n'))
    assert (log.clock, log.table.index[1].total_seconds()) == ("elapsed", 10)


def test_milliseconds_in_their_own_column_or_after_a_colon(tmp_path):
    own = SAMPLES["Graphtec"][3].replace("09:00:00,0,", "09:00:00,250,")
    after_colon = SAMPLES["BenchLink"][3].replace("09:00:00:000", "09:00:00:250")
    for text in (own, after_colon):
        assert open_log(write(tmp_path, text)).table.index[0] == pd.Timestamp("2025-02-13 09:00:00.25")


def test_labview_channels_keep_their_own_times(tmp_path):
    header = "X0\t0\t\t0\t\n***End_of_Header***\nX_Value\ta\tX_Value\tb\tComment\n"
    table = open_log(write(tmp_path, f"{LABVIEW_HEAD}{header}0\t1\t0\t5\n1\t2\t2\t6\n")).table
    assert list(table.index.second) == [0, 1, 2]
    np.testing.assert_array_equal(table, [[1, 5], [2, np.nan], [np.nan, 6]])


def test_a_labview_gap_keeps_its_place_in_time(tmp_path):
    table = open_log(write(tmp_path, LABVIEW_HEAD + labview_segment("\t1\n\tNaN\n\t3\n"))).table
    assert table["wall"]["2025-02-13 09:20"] == 3


@pytest.mark.parametrize(
    ("start", "cure"),
    [(b"DTDT\0\0\0\0", "dump_dbd"), (b'"TOB1","a"\n', "CardConvert"), (b"\xd0\xcf\x11\xe0\0", "xlsx or CSV")],
)
def test_binary_formats_are_refused_with_the_cure(tmp_path, start, cure):
    with pytest.raises(InputError, match=cure):
        open_log(write(tmp_path, start))


def test_real_files(reference_data):
    entries = [entry for entry in json.loads((reference_data / "files/files.json").read_text()) if "log" in entry]
    assert entries
    for entry in entries:
        table, expected = open_log(reference_data / "files" / entry["path"]).table, entry["log"]
        start = pd.Timestamp(expected["start"])
        assert (table.index[0] if start.tz else table.index[0].tz_localize(None)) == start
        assert len(table) == expected.get("rows", len(table))
        for text, mean in expected["means"].items():
            assert table[next(name for name in table if text in name)].mean() == pytest.approx(mean, abs=1e-5)
