"""`irpipe pick`."""

from contextlib import suppress
from typing import Annotated

import typer

from irpipe.cli.run import StudyArgument


def command(
    study: StudyArgument,
    port: Annotated[int, typer.Option(min=0, max=65535, help="The port on this machine; by default any free one.")] = 0,
    browser: Annotated[bool, typer.Option(help="Open the page, or only print its address.")] = True,
) -> None:
    """Draw a study's regions on its thermograms, in the browser. Saving keeps the file's comments.

    \b
    Example:
      irpipe pick study.yaml
    """
    import threading
    import webbrowser

    from irpipe.picker.server import Picker

    with Picker(study, port) as picker, suppress(KeyboardInterrupt):
        print(f"Open {picker.url}\nPress Save there, then Ctrl+C here.", flush=True)
        if browser:
            # A text browser would block until it closes, and never get an answer.
            threading.Thread(target=webbrowser.open, args=[picker.url], daemon=True).start()
        picker.serve_forever()
