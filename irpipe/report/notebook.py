"""What a notebook shows for `Results`."""

from irpipe.report.html import render
from irpipe.report.summary import answers, side_by_side
from irpipe.results.comparison import compare
from irpipe.results.stored import ResultSet

_MOST_PARTS = 12


def notebook_html(results: ResultSet) -> str:
    tables = side_by_side(answers(results.rows, _MOST_PARTS))
    return render("notebook.html", results=results, tables=tables, comparisons=compare(results))
