"""What a notebook shows for `Results`."""

from irpipe.report.html import render
from irpipe.report.summary import answers
from irpipe.results.comparison import compare
from irpipe.results.stored import ResultSet

_MOST_PARTS = 12


def notebook_html(results: ResultSet) -> str:
    by_specimen = answers(results.rows, _MOST_PARTS)
    return render("notebook.html", results=results, answers=by_specimen, comparisons=compare(results))
