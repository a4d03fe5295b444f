"""The results in the terminal. Every cell is `Text`, so that a name such as `[red]` is not markup."""

import os

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from irpipe.report.summary import Answer, Footnotes, answers, leading_differences, warnings_first
from irpipe.report.text import printable, shortened
from irpipe.results import numbers, wording
from irpipe.results.comparison import Comparison, compare
from irpipe.results.findings import Finding
from irpipe.results.stored import ResultSet

_MOST_PARTS = 30
_LONGEST_NAME = 48
# A pipe has no width, and a row that stays on one line can be searched.
_PIPED_WIDTH = 100
_VERDICT_STYLES = {"agree": "green", "differ": "bold yellow"}


def print_results(results: ResultSet) -> None:
    console = Console(highlight=False)
    if not console.is_terminal and "COLUMNS" not in os.environ:
        console.width = max(console.width, _PIPED_WIDTH)
    console.print(Text(printable(results.title), "bold"))
    for specimen, lines in answers(results.rows, _MOST_PARTS).items():
        _print_answers(console, specimen, lines)
    _print_comparisons(console, compare(results))
    _print_findings(console, results.findings)


def _print_answers(console: Console, specimen: str, lines: list[Answer]) -> None:
    table = _table(("Quantity", "Method"), ("Value", "95 % interval"), ("Unit",))
    notes = Footnotes()
    for line in lines:
        value, _, interval, unit = line.numbers
        marks = notes.marks(line.footnotes)
        table.add_row(
            _name(_qualified(line.row.quantity, line.part)),
            _name(line.row.method),
            Text(value, "" if line.is_folded else "bold"),
            Text(interval),
            Text.assemble(printable(unit), (line.tag and f"  {line.tag}", "bold"), _marks(marks)),
        )
    _print_section(console, specimen, table, notes)
    if any(line.is_folded for line in lines):
        console.print(Text("Long series are shown as a range. results.csv has every value.", "dim"))


def _print_comparisons(console: Console, comparisons: list[Comparison]) -> None:
    table = _table(("Quantity", "Of", "Against"), ("Difference", "Margin"), ("Verdict",))
    notes = Footnotes()
    left_out = 0
    for comparison in comparisons:
        differences, more = leading_differences(comparison)
        left_out += more
        for one in differences:
            quantity = one.row.quantity if one.row.quantity == one.base.quantity else comparison.quantity
            table.add_row(
                _name(_qualified(quantity, wording.common_ground(one))),
                _name(wording.distinction(one.row, one.base)),
                _name(wording.distinction(one.base, one.row)),
                Text(printable(numbers.change(one))),
                Text(printable(numbers.margin(one))),
                Text.assemble(
                    (wording.VERDICTS[one.verdict], _VERDICT_STYLES.get(one.verdict, "")),
                    _marks(notes.marks(wording.remarks(one))),
                ),
            )
    if table.rows:
        _print_section(console, "Comparison", table, notes)
    if left_out:
        console.print(Text(f"{left_out} further differences are in comparison.csv.", "dim"))


def _print_findings(console: Console, findings: list[Finding]) -> None:
    console.print(Text("\nFindings", "bold") if findings else "", end="\n" if findings else "")
    passed = [finding for finding in findings if finding.code == "criterion_passed"]
    for finding in warnings_first([finding for finding in findings if finding not in passed]):
        about = ", ".join(shortened(name, _LONGEST_NAME) for name in (finding.specimen, finding.subject) if name)
        style = "bold yellow" if finding.severity == "warning" else "cyan"
        console.print(Text.assemble((finding.severity, style), " ", printable(finding.code), about and f" ({about})"))
        _print_paragraph(console, "  ", finding.message)
    if passed:
        console.print(Text(f"{len(passed)} of the flux plates' criteria passed; the report lists them.", "dim"))


def _table(names: tuple[str, ...], figures: tuple[str, ...], closing: tuple[str, ...]) -> Table:
    """Names wrap when the terminal is narrow; numbers are never cut."""
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, 1, 0, 0), header_style="dim")
    for header in names:
        table.add_column(header, overflow="fold")
    for header in figures:
        table.add_column(header, justify="right", no_wrap=True)
    for header in closing:
        table.add_column(header, no_wrap=True)
    return table


def _print_section(console: Console, title: str, table: Table, notes: Footnotes) -> None:
    console.print(Text(f"\n{printable(title)}", "bold"))
    console.print(table)
    for number, note in enumerate(notes.texts, 1):
        _print_paragraph(console, f"[{number}] ", note)


def _print_paragraph(console: Console, lead: str, text: str) -> None:
    """Wrapped under its own start; in a pipe it stays one line."""
    lines = [Text(printable(text))]
    if console.is_terminal:
        lines = list(lines[0].wrap(console, max(20, console.width - len(lead))))
    for index, line in enumerate(lines):
        line.rstrip()
        console.print(Text.assemble((" " * len(lead) if index else lead, "dim"), line), soft_wrap=True)


def _qualified(quantity: str, detail: str) -> str:
    return wording.symbol(quantity) + (f" ({detail})" if detail else "")


def _name(text: str) -> Text:
    return Text(shortened(text, _LONGEST_NAME))


def _marks(marks: str) -> Text:
    return Text(f" [{marks}]" if marks else "", "dim")
