"""`report.html`: one file that needs nothing else, on screen or on paper."""

from base64 import b64encode
from io import StringIO
from typing import Any

from ruamel.yaml import YAML

from irpipe.report.figures import Drawing
from irpipe.report.html import render
from irpipe.report.summary import answer, answers
from irpipe.results import Result
from irpipe.results.comparison import Comparison, Difference
from irpipe.results.stored import ResultSet

_MOST_PARTS = 8
_MATRIX_SIZES = range(3, 7)
_SECTION_TITLES = {"correction": "thermogram and corrections", "audit": "audit"}


def report_html(
    results: ResultSet, comparisons: list[Comparison], compared: list[Drawing], charted: list[Drawing]
) -> str:
    # A survey's corrections are the answer only where no method gives one.
    answered = {row.specimen for row in results.rows if row.method != "correction"}
    surveyed = [row for row in results.rows if row.method == "correction" and row.specimen in answered]
    by_specimen = answers([row for row in results.rows if row not in surveyed], _MOST_PARTS)
    conditions = answers(surveyed, len(surveyed))
    lines = [line for own in by_specimen.values() for line in own]
    return render(
        "report.html",
        results=results,
        answers=by_specimen,
        conditions=conditions,
        comparisons=[(one, drawing, _matrices(one)) for one, drawing in zip(comparisons, compared, strict=True)],
        figures=_by_section(charted),
        budgets=[line for line in lines if line.row.budget and not line.is_folded],
        every_row=[answer(row) for row in results.rows] if any(line.is_folded for line in lines) else [],
        windows=_windows(results.rows),
        study=_as_yaml(results.study),
        embedded=lambda drawing: f"data:image/svg+xml;base64,{b64encode(drawing.svg).decode()}",
    )


def _matrices(comparison: Comparison) -> list[tuple[list[Result], dict[tuple[Result, Result], Difference]]]:
    """Every pair of a specimen's values, where three or more methods give the quantity."""
    cells = {(one.row, one.base): one for one in (*comparison.differences, *comparison.others)}
    specimens: dict[str, list[Result]] = {}
    for row in comparison.rows:
        specimens.setdefault(row.specimen, []).append(row)
    return [
        (rows, cells)
        for rows in specimens.values()
        if len(rows) in _MATRIX_SIZES and len({row.method for row in rows}) >= 3 and comparison.others
    ]


def _by_section(drawings: list[Drawing]) -> dict[str, list[Drawing]]:
    sections: dict[str, list[Drawing]] = {}
    for drawing in drawings:
        method = _SECTION_TITLES.get(drawing.method or "", drawing.method)
        sections.setdefault(": ".join(filter(None, (drawing.specimen, method))), []).append(drawing)
    return sections


def _windows(rows: list[Result]) -> list[dict[str, Any]]:
    """For each method: the period that it covers, and every channel that it used."""
    methods: dict[tuple[str, str], list[Result]] = {}
    for row in rows:
        methods.setdefault((row.specimen, row.method), []).append(row)
    return [
        {
            "row": own[0],
            "start": min((row.start for row in own if row.start), default="").replace("T", " "),
            "end": max((row.end for row in own if row.end), default="").replace("T", " "),
            "channels": ", ".join(dict.fromkeys(channel for row in own for channel in row.depends_on)),
        }
        for own in methods.values()
    ]


def _as_yaml(study: dict[str, Any]) -> str:
    writer, text = YAML(typ="safe", pure=True), StringIO()
    writer.representer.sort_base_mapping_type_on_output = False
    writer.default_flow_style, writer.width = None, 100
    writer.dump(study, text)
    return text.getvalue()
