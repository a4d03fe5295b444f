"""`irpipe example`."""

from pathlib import Path
from typing import Annotated

import typer


def command(
    name: Annotated[str | None, typer.Argument(metavar="[NAME]", help="Leave it out to list the examples.")] = None,
    folder: Annotated[Path | None, typer.Argument(metavar="[DIR]", help="Where to put it; by default ./NAME.")] = None,
) -> None:
    """Copy out a bundled example, as DIR/study.yaml with its data.

    \b
    Example:
      irpipe example brick_wall demo
    """
    from irpipe.pipeline.examples import copy_example, list_examples

    if name is None:
        for example, summary in list_examples().items():
            print(f"{example:<17}{summary}")
    else:
        study = copy_example(name, folder or Path(name))
        print(f"Wrote {study}. Run it with:\n  irpipe run {study}")
