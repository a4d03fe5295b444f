"""`irpipe init`."""

from pathlib import Path
from typing import Annotated

import typer

from irpipe.cli.progress import progress_bar


def command(folder: Annotated[Path, typer.Argument(metavar="FOLDER", help="Holds the images and logs.")]) -> None:
    """Draft FOLDER/study.yaml from the images and logs there. It never overwrites.

    \b
    Example:
      irpipe init survey
    """
    from irpipe.pipeline.init import init_study
    from irpipe.stages.extract.workers import Workers

    with progress_bar() as progress:
        study, found = init_study(folder, Workers(progress=progress))
    print(*found, sep="\n")
    print(f"\nWrote {study}. `irpipe run` it as it is, or first check it with `irpipe pick`.")
