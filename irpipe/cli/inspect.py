"""`irpipe inspect`."""

import re
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from irpipe.cli.run import Scheduler, Verbose, run_study


class Side(StrEnum):
    inside = "inside"
    outside = "outside"


_WRITTEN_UNITS = {"°C": "°?[Cc]?", "%": "%"}
Text = Annotated[str, typer.Option(metavar="TEXT", show_default=False, help="For the head of the report.")]


def _number(unit: str, help: str) -> Any:
    """An option that takes a number as people write it: 21,5 or −2 °C."""

    suffix = _WRITTEN_UNITS.get(unit, "")

    def parse(text: str | float) -> float:
        bare = re.sub(r"\s", "", str(text)).replace(",", ".").replace("−", "-")
        try:
            return float(re.sub(f"{suffix}$", "", bare))
        except ValueError:
            raise typer.BadParameter(f"'{text}' is no number" + (f" in {unit}." if suffix else ".")) from None

    return typer.Option(metavar=unit, help=help, parser=parse)


def _as_argument(path: Path) -> str:
    """Double quotes serve in the shells of every system."""
    return str(path) if re.fullmatch(r"[\w./\\:-]+", str(path)) else f'"{path}"'


def command(
    pictures: Annotated[list[Path], typer.Argument(metavar="FILE_OR_FOLDER...", help="The camera's own files.")],
    inside: Annotated[float | None, _number("°C", "The room's air.")] = None,
    outside: Annotated[float | None, _number("°C", "The outdoor air.")] = None,
    humidity: Annotated[float | None, _number("%", "The room's relative humidity.")] = None,
    out: Annotated[Path, typer.Option(metavar="DIR", help="Where to write.")] = Path("inspection"),
    limit: Annotated[float, _number("F", "The least f_Rsi: 0.70 in Germany, 0.75 in the UK.")] = 0.7,
    side: Annotated[Side, typer.Option(help="Where the pictures were taken from.")] = Side.inside,
    emissivity: Annotated[float | None, _number("E", "In place of the camera's setting.")] = None,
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
    typer.echo(f"\nTo add remarks or leave a window out: irpipe pick {_as_argument(out)}")
