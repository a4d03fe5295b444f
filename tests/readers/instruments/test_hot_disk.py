import json
import zipfile
from dataclasses import replace
from io import BytesIO

import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from irpipe.errors import InputError
from irpipe.readers.instruments.hot_disk import describe_hot_disk, is_hot_disk, read_hot_disk
from simulation.hot_disk_writer import Run, write_export

TIMES = np.arange(1, 21) / 2
RUN = Run("glass", TIMES, np.sqrt(TIMES), 0.15, 0.006403, 1.4, "(5-18,tc)")
ROWS = [
    RUN,
    "Average(3:3)",
    "StandardDeviation(3:3)",
    replace(RUN, power=2.0, power_unit="W", conductivity=np.nan, rises=np.where(TIMES == 1, np.nan, TIMES)),
]


@pytest.fixture(scope="module")
def export(tmp_path_factory):
    return write_export(tmp_path_factory.mktemp("hot_disk") / "export.dat", ROWS)


def edited(export, folder, change):
    workbook = openpyxl.load_workbook(BytesIO(export.read_bytes()))
    change(workbook)
    workbook.save(folder / "edited.xlsx")
    return folder / "edited.xlsx"


def test_runs_are_joined_past_statistic_rows_with_units_from_the_formats(export):
    found = read_hot_disk(export)
    assert [(run.name, run.power, run.conductivity) for run in found.runs] == [
        ("glass", 0.15, 1.4),
        ("glass #2", 2, None),
    ]
    assert (found.runs[0].radius, found.runs[0].points) == (pytest.approx(0.006403), (5, 18))
    assert found.runs[1].curve.rises[:3] == pytest.approx([0.5, np.nan, 1.5], nan_ok=True)
    assert [(finding.code, finding.value) for finding in found.findings] == [("rows_skipped", 1)]


def test_it_is_recognised_by_content_and_described_in_strict_json(export, tmp_path):
    openpyxl.Workbook().save(tmp_path / "other.xlsx")
    (tmp_path / "cut.xlsx").write_bytes(export.read_bytes()[:300])
    assert [is_hot_disk(path) for path in (export, tmp_path / "other.xlsx", tmp_path / "cut.xlsx")] == [
        True,
        False,
        False,
    ]
    described = json.loads(json.dumps(describe_hot_disk(export), allow_nan=False))
    assert [(run["points"], run["duration"]) for run in described["runs"]] == [(20, 10)] * 2


@pytest.mark.parametrize(
    ("number_format", "power"),
    [('0"W"', 150), (r"0.0\ \m\W", 0.15), ('[Red]0.0E+00_ "µW";-0', 150e-6), ("General", 0.15)],
)
def test_spellings_of_a_format(export, tmp_path, number_format, power):
    path = edited(export, tmp_path, lambda book: setattr(book["Parameters"]["D3"], "number_format", number_format))
    found = read_hot_disk(path)
    assert found.runs[0].power == pytest.approx(power)
    assert [finding.code for finding in found.findings[1:]] == ["unit_assumed"] * (number_format == "General")


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda book: setattr(book["Parameters"]["E3"], "number_format", '0" in"'), "row 3: 'Radius' is in in"),
        (lambda book: book.remove(book["T-t"]), "no sheet 'T-t'"),
        (lambda book: book["T-t"].delete_rows(5, 30), "holds no curve"),
    ],
)
def test_refusals_name_the_cause(export, tmp_path, change, cause):
    with pytest.raises(InputError, match=cause):
        read_hot_disk(edited(export, tmp_path, change))


def test_a_run_without_a_curve_is_reported(export, tmp_path):
    found = read_hot_disk(edited(export, tmp_path, lambda book: book["T-t"].delete_cols(8, 2)))
    assert ([run.name for run in found.runs], found.findings[0].code) == (["glass"], "run_skipped")


def with_member(export, path, index, change):
    """A copy with one part changed. Its checksums hold, so the damage reaches the parsers."""
    with zipfile.ZipFile(export) as sound, zipfile.ZipFile(path, "w") as copy:
        names = [name for name in sound.namelist() if name.startswith("xl/") and "theme" not in name]
        for name in sound.namelist():
            copy.writestr(name, change(sound.read(name)) if name == names[index % len(names)] else sound.read(name))
    return path


@given(st.integers(0, 20), st.floats(0, 1), st.integers(0, 60), st.sampled_from([b"", b"9", b"-", b"x", b"e999"]))
def test_damage_gives_runs_or_a_message_that_names_the_file(export, index, place, length, filling):
    def change(data):
        at = int(place * len(data))
        return data[:at] + filling + data[at + length :]

    path = with_member(export, export.with_name("damaged.xlsx"), index, change)
    try:
        assert json.loads(json.dumps(describe_hot_disk(path), allow_nan=False))["runs"]
    except InputError as error:
        assert path.name in str(error)
