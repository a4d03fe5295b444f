"""`irpipe pick`."""

from contextlib import suppress
from pathlib import Path
from typing import Annotated

import typer

from irpipe.cli.progress import progress_bar


def command(
    study: Annotated[Path, typer.Argument(metavar="STUDY", help="A study file, or a folder of images and logs.")],
    port: Annotated[int, typer.Option(min=0, max=65535, help="The port on this machine; by default any free one.")] = 0,
    browser: Annotated[bool, typer.Option(help="Open the page, or only print its address.")] = True,
) -> None:
    """Set up a study in the browser, with its answer in view. A folder without a study.yaml gets a draft.

    \b
    Example:
      irpipe pick survey
    """
    import threading
    import webbrowser

    from irpipe.picker.server import Picker

    if study.is_dir():
        folder, study = study, study / "study.yaml"
        if not study.exists():
            _draft(folder)
    with Picker(study, port) as picker, suppress(KeyboardInterrupt):
        print(f"Open {picker.url}\nEach change there is saved to {study}. Press Ctrl+C here to stop.", flush=True)
        if browser:
            # A text browser would block until it closes, and never get an answer.
            threading.Thread(target=webbrowser.open, args=[picker.url], daemon=True).start()
        picker.serve_forever()


def _draft(folder: Path) -> None:
    from irpipe.pipeline.init import init_study
    from irpipe.stages.extract.workers import Workers

    with progress_bar() as progress:
        _, found = init_study(folder, Workers(progress=progress))
    print(*found, "", sep="\n")
