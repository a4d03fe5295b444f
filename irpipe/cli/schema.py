"""`irpipe schema`."""

import json
from typing import Annotated

import typer


def command(
    section: Annotated[bool, typer.Option("--section", help="That of a section file instead.")] = False,
) -> None:
    """Print the JSON Schema of the study file, with which an editor completes and checks its keys.

    \b
    Example:
      irpipe schema > study.schema.json
    """
    from irpipe.pipeline.schema import section_schema, study_schema

    print(json.dumps(section_schema() if section else study_schema(), indent=1))
