import re

import pandas as pd
import pytest

from irpipe import read_results
from irpipe.report import write_report
from irpipe.report.terminal import print_results
from irpipe.results.findings import Finding
from tests.report.builders import many_runs, results, row, section, stud_wall

FINDINGS = [Finding("seen", "info", "A remark."), Finding("fault", "warning", "A fault in `offset`.", "Ts")]


def page_of(run, folder, charts=()):
    write_report(run, charts, {}, folder)
    return (folder / "report.html").read_text(encoding="utf-8")


def test_a_run_writes_its_tables_and_a_page_that_needs_no_other_file(tmp_path):
    run = results(row("hfm_average", 0.5, 0.05), row("ir", 0.6, 0.05), findings=FINDINGS, inputs={"log.csv": "ab12"})
    page = page_of(run, tmp_path, [section()])
    assert read_results(tmp_path).rows == run.rows
    assert pd.read_csv(tmp_path / "results.csv").columns.tolist() == run.table.columns.tolist()
    for stem in ("comparison_U", "section"):
        assert {path.suffix for path in tmp_path.glob(f"figures/{stem}.*")} == {".png", ".svg", ".csv"}
    assert all(link.startswith(("data:", "#")) for link in re.findall('(?:src|href)="([^"]*)', page))
    order = ["0.450 to 0.550", "A fault in <code>offset", "A remark.", "+20.0 %", "A section", "flux plate 80", "ab12"]
    places = [page.index(text) for text in order]
    assert places == sorted(places)


def test_comparison_csv_has_every_pair_and_says_what_a_percentage_is_of(tmp_path):
    page = page_of(stud_wall(), tmp_path)
    table = pd.read_csv(tmp_path / "comparison.csv")
    assert len(table) == 12
    expected = 100 * (table["value"] / table["reference_value"] - 1)
    assert table["percent_of_reference"].tolist() == pytest.approx(expected.tolist())
    assert set(table[table["against_reference"]]["reference_method"]) == {"NumA"}
    assert "+12.7 %" in page


def test_a_difference_of_u_av_is_not_passed_off_as_one_of_u():
    rows = [row("ir", 1, 0.1, quantity, specimen) for specimen in "ab" for quantity in ("U", "U_av")]
    lines = re.findall(r"<tr>\s*<td[^>]*>([^<]*)</td>\s*<td[^>]*>b</td>", results(*rows)._repr_html_())
    assert lines == ["thermography", "thermography, U_av"]


def test_an_audit_has_findings_and_no_results(tmp_path, capsys):
    run = results(findings=FINDINGS)
    assert re.findall("<h2>(.*)</h2>", page_of(run, tmp_path)) == ["Findings", "Provenance"]
    print_results(run)
    printed = capsys.readouterr().out
    assert printed.index("A fault") < printed.index("A remark")


def test_hundreds_of_rows_leave_the_first_page_short(tmp_path):
    run = many_runs()
    run.inputs = {f"frame_{index}.jpg": "0" * 64 for index in range(2000)}
    first_page, rest = page_of(run, tmp_path).split('id="findings"')
    assert first_page.count("<tr") < 20
    assert "54 values" in first_page
    assert "P27" in rest
    assert "<details><summary>SHA-256 of 2000 input files" in rest


def test_numbers_are_whole_at_80_columns(capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    name = "a method with a name that goes on and on and on"
    print_results(results(row(name, 0.03871, 0.00512, "psi", part=name), row("other", 0.05, 0.005, "psi")))
    printed = capsys.readouterr().out
    assert max(map(len, printed.splitlines())) <= 80
    assert re.search(r"0\.0387 +0\.0336 to 0\.0438 +W/\(m K\)", printed)


def test_a_notebook_shows_answers_comparison_and_findings():
    shown = results(row("a", 0.5, 0.05), row("b", 0.6, 0.05), findings=FINDINGS)._repr_html_()
    assert all(text in shown for text in ("0.450 to 0.550", "+20.0 %", "A remark."))
