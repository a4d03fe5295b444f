"""The templates, which escape everything that they are given."""

import re
from functools import cache
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup, escape

from irpipe.report.summary import Footnotes, by_quantity, leading_differences, warnings_first
from irpipe.results import numbers, wording


def render(template: str, **context: Any) -> str:
    return _environment().get_template(template).render(context)


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("irpipe.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals.update(
        numbers=numbers,
        wording=wording,
        Footnotes=Footnotes,
        by_quantity=by_quantity,
        leading_differences=leading_differences,
        warnings_first=warnings_first,
    )
    environment.filters["prose"] = _prose
    return environment


def _prose(text: str) -> Markup:
    """Messages put study keys between backticks."""
    return Markup(re.sub("`([^`]+)`", r"<code>\1</code>", str(escape(text))))
