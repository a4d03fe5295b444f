from pathlib import Path

import pandas as pd
import pytest
from typer.testing import CliRunner

from irpipe import InputError, read_results
from irpipe.cli import app
from irpipe.pipeline.compare import compare_runs, run_names
from irpipe.results.comparison import compare
from irpipe.results.findings import Finding
from tests.report.builders import results, row


@pytest.fixture
def saved(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def save(name, *rows, **fields):
        folder = Path(name, "results")
        folder.mkdir(parents=True)
        (folder / "results.json").write_text(results(*rows, **fields).to_json(), encoding="utf-8")
        return folder

    return save


def across(*folders, reference=None):
    comparisons = compare(compare_runs(list(folders), None, reference))
    differences = [one for comparison in comparisons for one in comparison.differences if one.between == "runs"]
    return [(one.row.specimen, one.base.specimen, round(one.percent)) for one in differences]


def test_a_wall_before_and_after_retrofit(saved):
    before = saved("before", row("ir", 1.2, 0.1, depends_on=("Ta",)), findings=[Finding("a", "warning", "Damp.")])
    after = saved("after", row("ir", 0.3, 0.03, depends_on=("Ta",)))
    done = CliRunner().invoke(app, ["compare", str(before), str(after / "results.json"), "--out", "change"])
    assert done.exit_code == 0
    assert "−75.0 %" in done.stdout
    assert "Damp." in done.stdout
    assert "Not independent" not in done.stdout
    line = pd.read_csv("change/comparison.csv").iloc[0]
    assert line[["specimen", "reference_specimen", "verdict"]].tolist() == ["after: wall", "before: wall", "differ"]
    (again,) = compare(read_results("change"))
    assert again.differences[0].between == "runs"


def test_each_specimen_meets_itself_in_the_reference_run(saved):
    first = saved("1", row("ir", 1.0, specimen="plain"), row("ir", 0.5, specimen="filled"))
    second = saved("2", row("ir", 0.4, specimen="filled"), row("ir", 1.25, specimen="plain"))
    assert across(first, second) == [("2: filled", "1: filled", -20), ("2: plain", "1: plain", 25)]
    assert across(first, second, reference="2") == [("1: plain", "2: plain", -20), ("1: filled", "2: filled", 25)]


def test_runs_that_name_things_differently_are_still_compared(saved):
    folders = saved("a", row("hfm_average", 1.0, specimen="old")), saved("b", row("ir", 0.5, specimen="new"))
    assert across(*folders) == [("b: new", "a: old", -50)]


def test_runs_with_nothing_in_common_say_so(saved):
    joined = compare_runs([saved("a", row("ir", 1)), saved("b", row("tps", 1, quantity="lambda"))], None, None)
    assert [finding.code for finding in joined.findings] == ["nothing_to_compare"]


@pytest.mark.parametrize(
    ("paths", "names"),
    [
        (["x/a/results.json", "x/b/results.json"], ["a", "b"]),
        (["a/out/results.json", "b/out/results.json"], ["a", "b"]),
        (["a/out/results.json", "b/out/results.json", "c.json"], ["a/out", "b/out", "x/c"]),
    ],
)
def test_runs_are_named_by_what_tells_their_paths_apart(paths, names):
    assert run_names([Path("/x", path) for path in paths]) == names


def test_bad_input_is_refused_and_changes_nothing(saved):
    first, second, audit = saved("a", row("ir", 1)), saved("b", row("ir", 2)), saved("audit")
    kept = (first / "results.json").read_bytes()
    for paths, out, reference, message in [
        ([first, first / "results.json"], None, None, "given twice"),
        ([first, Path("absent")], None, None, "cannot be read"),
        ([first, audit], None, None, "no results"),
        ([first, second], None, "wal", "Did you mean 'wall'"),
        ([first, second], first, None, "holds the results of a run"),
    ]:
        with pytest.raises(InputError, match=message):
            compare_runs(paths, out, reference)
    assert (first / "results.json").read_bytes() == kept


def test_a_faulty_channel_casts_no_doubt_on_its_namesake_in_another_run(saved):
    stuck = Finding("sensor_stuck", "warning", "Frozen.", "Ta")
    first = saved("a", row("ir", 1.0, 0.1, depends_on=("Ta",)), findings=[stuck])
    joined = compare_runs([first, saved("b", row("ir", 0.5, 0.05, depends_on=("Ta",)))], None, None)
    assert [one.is_doubtful for one in joined.conclusions if one.topic == "value"] == [True, False]
    assert "Compared with a: wall, U is 50 % lower in b: wall" in joined.conclusions[2].text
