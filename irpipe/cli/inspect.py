"""`irpipe inspect`."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from irpipe.cli.run import Scheduler, Verbose, run_study


class Side(StrEnum):
    inside = "inside"
    outside = "outside"


Text = Annotated[str, typer.Option(metavar="TEXT", show_default=False, help="For the head of the report.")]


def command(
    pictures: Annotated[list[Path], typer.Argument(metavar="FILE_OR_FOLDER...", help="The camera's own files.")],
    inside: Annotated[float | None, typer.Option(metavar="°C", help="The room's air.")] = None,
    outside: Annotated[float | None, typer.Option(metavar="°C", help="The outdoor air.")] = None,
    humidity: Annotated[float | None, typer.Option(metavar="%", help="The room's relative humidity.")] = None,
    out: Annotated[Path, typer.Option(metavar="DIR", help="Where to write.")] = Path("inspection"),
    limit: Annotated[float, typer.Option(metavar="F", help="The least f_Rsi: 0.70 in Germany, 0.75 in the UK.")] = 0.7,
    side: Annotated[Side, typer.Option(help="Where the pictures were taken from.")] = Side.inside,
    emissivity: Annotated[float | None, typer.Option(metavar="E", help="In place of the camera's setting.")] = None,
    title: Text = "Thermal inspection",
    client: Text = "",
    address: Text = "",
    author: Text = "",
    scheduler: Scheduler = None,
    verbose: Verbose = False,
) -> None:
    """Judge each picture of a walk through a house for mould.

    The report ranks them and gives each a page. DIR/study.yaml repeats the run, and takes your remarks.

    \b
    Example:
      irpipe inspect pictures --inside 21 --outside 2 --humidity 55 --out report
    """
    from irpipe.pipeline.inspection.draft import Visit
    from irpipe.pipeline.inspection.folder import drafted

    typed = {"air_inside": inside, "air_outside": outside, "humidity_inside": humidity}
    readings = {role: value for role, value in typed.items() if value is not None}
    head = {"client": client, "address": address, "author": author}
    with drafted(pictures, out, Visit(readings, limit, side.value, emissivity, title, head)) as study:
        run_study(study, out, None, False, scheduler, verbose, audit_only=False)
    typer.echo(f"\nTo add remarks or leave a window out, edit {study}. Then: irpipe run {study} --out {out}")
