"""The templates, which escape everything that they are given."""

import re
from functools import cache
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup, escape

from irpipe.report import summary
from irpipe.report.head import data_address, particulars, report_settings
from irpipe.results import numbers, wording
from irpipe.results.glossary import QUANTITIES
from irpipe.results.stored import ResultSet

_INDEXED = re.compile(
    r"(?<![\w>])({})(?!\w)".format("|".join(one.symbol for one in QUANTITIES.values() if "_" in one.symbol))
)
_THE_POINT = re.compile(r"(?<=[Uu]se )\S+ = [−\d.]+|[\d.]+ % (lower|higher)")


def render(template: str, **context: Any) -> str:
    return _environment().get_template(template).render(context)


def render_page(template: str, results: ResultSet, logo: str, **context: Any) -> str:
    """A template that extends shell.html, which gives it the head, the style and the A4 page."""
    remarks = report_settings(results).remarks
    return render(template, results=results, logo=logo, particulars=particulars(results), remarks=remarks, **context)


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("irpipe.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals.update(numbers=numbers, wording=wording, summary=summary, data_address=data_address)
    environment.filters["prose"] = _prose
    return environment


def _prose(text: str, stressed: bool = False) -> Markup:
    """Messages put study keys between backticks, and write an index after an underscore."""
    marked = re.sub("`([^`]+)`", r"<code>\1</code>", str(escape(text)))
    marked = _INDEXED.sub(lambda symbol: symbol[0].replace("_", "<sub>") + "</sub>", marked)
    if stressed:
        marked = _THE_POINT.sub(lambda point: f'<b class="unit">{point[0]}</b>', marked)
    return Markup(marked.replace(" %", "\N{NO-BREAK SPACE}%"))
