"""The templates, which escape everything that they are given."""

from functools import cache
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from irpipe.report import numbers, wording
from irpipe.report.summary import Footnotes, leading_differences, warnings_first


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
        leading_differences=leading_differences,
        warnings_first=warnings_first,
    )
    return environment
