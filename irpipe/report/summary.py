"""What the terminal, the notebook and the report's first page show: few enough lines to read."""

from dataclasses import dataclass, field

from irpipe.results import Result, numbers
from irpipe.results.comparison import Comparison, Difference
from irpipe.results.comparison.selection import repeats, series
from irpipe.results.findings import Finding

# More parts than this are shown as a strip of points, and their differences only in comparison.csv.
LONG_SERIES = 10
_MOST_REPEATS = 3
_MOST_DIFFERENCES = 24


@dataclass
class Footnotes:
    """Numbers each distinct remark once."""

    texts: list[str] = field(default_factory=list)

    def marks(self, remarks: list[str]) -> str:
        self.texts += [remark for remark in dict.fromkeys(remarks) if remark not in self.texts]
        return ",".join(str(number) for number in sorted(self.texts.index(remark) + 1 for remark in remarks))


@dataclass(frozen=True)
class Answer:
    """One line: a result, or, if `is_folded`, the range of many parts of which `row` is the first."""

    row: Result
    part: str
    numbers: numbers.Rounded
    note: str = ""
    is_folded: bool = False

    @property
    def tag(self) -> str:
        return _tag(self.note)

    @property
    def footnotes(self) -> list[str]:
        return [self.note] if self.note and not self.tag else []


def _tag(note: str | None) -> str:
    """A note of one word, such as a panel's state, stands in the line."""
    return note if note and note.isalpha() else ""


def answer(row: Result) -> Answer:
    return Answer(row, row.part or "", numbers.rounded(row), row.note or "")


def answers(rows: list[Result], most_parts: int) -> dict[str, list[Answer]]:
    """By specimen, with each quantity's methods together and the survey's corrections last."""
    quantities = list(dict.fromkeys(row.quantity for row in sorted(rows, key=lambda row: row.method == "correction")))
    found: dict[str, list[Answer]] = {row.specimen: [] for row in rows}
    for group in sorted(series(rows), key=lambda group: _order(group[0], quantities)):
        repeated = repeats(group)
        parts = [row for row in group if row.part is not None]
        is_long = len(parts) > (_MOST_REPEATS if repeated else most_parts)
        # A range would hide the verdicts on a folder of panels.
        folded = parts if is_long and (repeated or not any(_tag(row.note) for row in parts)) else []
        shown = [row for row in group if row.part is None] + ([] if folded else parts)
        found[group[0].specimen] += [answer(row) for row in shown]
        if folded:
            span, unit = numbers.span(folded)
            line = Answer(folded[0], f"{len(folded)} values", numbers.Rounded(span, "", "", unit), is_folded=True)
            found[group[0].specimen].append(line)
    return found


def _order(row: Result, quantities: list[str]) -> tuple[bool, int, bool]:
    beside = "U" if row.quantity == "U_av" and "U" in quantities else row.quantity
    return row.method == "correction", quantities.index(beside), beside != row.quantity


def by_quantity(lines: list[Answer]) -> list[list[Answer]]:
    groups: dict[str, list[Answer]] = {}
    for line in lines:
        groups.setdefault(line.row.quantity, []).append(line)
    return list(groups.values())


def leading_differences(comparison: Comparison) -> tuple[list[Difference], int]:
    """The differences worth a line, and how many are left out."""
    differences = comparison.differences or [
        one for one in comparison.others if comparison.rows.index(one.base) < comparison.rows.index(one.row)
    ]
    in_long_series = {row for group in series(comparison.rows) if len(group) > LONG_SERIES for row in group}
    brief = [one for one in differences if not in_long_series & {one.row, one.base}]
    shown = []
    for between in ("runs", "methods", "specimens"):
        shown += [one for one in brief if one.between == between][:_MOST_DIFFERENCES]
    return shown, len(differences) - len(shown)


def warnings_first(findings: list[Finding]) -> list[Finding]:
    return sorted(findings, key=lambda finding: finding.severity != "warning")
