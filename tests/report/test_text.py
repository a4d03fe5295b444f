"""Text stays text, wherever it is shown."""

import csv
import zipfile
from html import escape
from xml.etree import ElementTree

import pytest
import xarray as xr
from hypothesis import given
from hypothesis import strategies as st
from python_calamine import CalamineWorkbook

from irpipe.report import write_report
from irpipe.report.notebook import notebook_html
from irpipe.report.terminal import print_results
from irpipe.report.text import FileNames
from irpipe.results.findings import Finding
from tests.report.builders import every_layer, results, row

NAMES = [
    "=1+1",
    "../x",
    "<b>x",
    r"$\x$",
    "[red]",
    "[/red]",
    "_a",
    "外壁",
    "{=A1}",
    "<r>&</r>",
    "a\x1b[2Jb",
    "long" * 200,
]


@pytest.fixture(scope="module")
def run():
    rows = [row(name, 1, 0.1, "<i>$", specimen=NAMES[0], note=name, depends_on=(name, "<b>x")) for name in NAMES]
    findings = [Finding("code", "warning", f"`{name}`", name, specimen=name) for name in NAMES]
    return results(*rows, findings=findings, title="</title><b>x", study={"<b>x": 1}, inputs={"<b>x": "0"})


@pytest.fixture(scope="module")
def folder(run, tmp_path_factory):
    folder = tmp_path_factory.mktemp("text") / "out"
    folder.mkdir()
    maps = {name: xr.DataArray([index], name="U") for index, name in enumerate(("../x", "x", "X"))}
    write_report(run, [every_layer("=../$\\x$ <b>x\x00外壁")], maps, folder)
    return folder


def test_files_stay_in_their_folders_and_do_not_collide(folder):
    assert list(folder.parent.iterdir()) == [folder]
    assert {path.name for path in folder.iterdir() if path.is_dir()} == {"figures", "maps"}
    assert sorted(xr.load_dataarray(path, engine="h5netcdf").item() for path in folder.glob("maps/*")) == [0, 1, 2]


def test_no_csv_cell_is_a_formula(folder):
    cells = set()
    for path in folder.rglob("*.csv"):
        cells.update(*csv.reader(path.read_text(encoding="utf-8-sig").splitlines()))
    assert "'=1+1" in cells
    assert not any(cell.startswith("=") for cell in cells)


def test_the_workbook_holds_the_names_and_no_formula(folder):
    with zipfile.ZipFile(folder / "results.xlsx") as book:
        assert not any(b"<f" + end in book.read("xl/worksheets/sheet1.xml") for end in (b">", b" "))
    lines = CalamineWorkbook.from_path(folder / "results.xlsx").get_sheet_by_name("Results").to_python()
    assert [line[1].strip() for line in lines[1:]] == [name.replace("\x1b", " ") for name in NAMES]


def test_html_is_escaped(run, folder):
    for page in ((folder / "report.html").read_text(encoding="utf-8"), notebook_html(run)):
        assert "<b>x" not in page
        assert "<i>$" not in page
        assert escape("<b>x") in page


def test_plot_labels_are_shown_as_typed(folder):
    texts = {text for path in folder.glob("figures/*.svg") for text in ElementTree.parse(path).getroot().itertext()}
    assert set(NAMES[:10]) <= texts


def test_the_terminal_obeys_neither_markup_nor_escapes(run, capsys):
    print_results(run, verbose=True)
    printed = capsys.readouterr().out
    assert all(name in printed for name in NAMES[:10])
    assert "\x1b" not in printed


@given(st.lists(st.text("aA_2 ./\\:*\0é外ß／") | st.sampled_from(["a", "A", "a_2", "a/", "NUL", "..", "外" * 300])))
def test_file_names_are_portable_and_distinct(texts):
    names = FileNames()
    stems = [names.claim(text) for text in texts]
    assert len({stem.casefold() for stem in stems}) == len(texts)
    for stem in stems:
        assert 0 < len(stem.encode()) < 110
        assert not set(stem) & set('./\\:*?"<>| \0')
        assert stem.casefold() != "nul"
