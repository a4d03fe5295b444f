"""`irpipe convert`."""

import sys
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from irpipe.cli.info import ScaleOffsetOption, ScaleOption


class Target(StrEnum):
    CSV = "csv"
    TIFF = "tiff"
    NETCDF = "netcdf"
    PNG = "png"


def command(
    files: Annotated[list[Path], typer.Argument(metavar="FILE", help="Camera files, or folders of them.")],
    to: Annotated[Target, typer.Option(case_sensitive=False, help="The format to write.")],
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder to write into.")],
    emissivity: Annotated[float | None, typer.Option(help="In place of the file's own.")] = None,
    reflected_temperature: Annotated[float | None, typer.Option(help="°C, in place of the file's own.")] = None,
    distance: Annotated[float | None, typer.Option(help="m, in place of the file's own. FLIR only.")] = None,
    air_temperature: Annotated[float | None, typer.Option(help="°C, in place of the file's own. FLIR only.")] = None,
    humidity: Annotated[float | None, typer.Option(help="0 to 1, in place of the file's own. FLIR only.")] = None,
    recorded_emissivity: Annotated[
        float | None, typer.Option(help="What the camera was set to, for files that do not store it.")
    ] = None,
    recorded_reflected_temperature: Annotated[
        float | None, typer.Option(help="°C. What the camera was set to, for files that do not store it.")
    ] = None,
    scale: ScaleOption = None,
    scale_offset: ScaleOffsetOption = None,
    upright: Annotated[bool, typer.Option("--upright", help="Turn pictures as their EXIF orientation says.")] = False,
) -> None:
    """Write thermograms as temperatures in °C.

    Each file gives STEM.csv, STEM.tiff or STEM.png, or STEM_0000 onwards for a sequence; NetCDF gives one STEM.nc.
    A file that cannot be read is reported, the others are still converted, and the exit status is 2.

    \b
    Example:
      irpipe convert frames/*.jpg --to csv --out grids
      irpipe convert wall.seq --to netcdf --out grids --emissivity 0.93 --reflected-temperature 18
    """
    from rich.console import Console
    from rich.progress import Progress

    from irpipe.pipeline.convert import Conversion, convert
    from irpipe.readers.cameras import CameraSettings
    from irpipe.readers.cameras.source import paired_scale

    conversion = Conversion(
        to.value,
        out,
        CameraSettings(emissivity, reflected_temperature, distance, air_temperature, humidity),
        CameraSettings(recorded_emissivity, recorded_reflected_temperature),
        paired_scale(scale, scale_offset),
        upright,
    )
    failed = False
    console = Console(stderr=True)
    with Progress(
        console=console, transient=True, disable=not console.is_terminal, redirect_stdout=sys.stdout.isatty()
    ) as bar:
        task = bar.add_task("Converting", total=1)
        for outcome in convert(files, conversion, lambda share: bar.update(task, completed=share)):
            for finding in outcome.findings:
                print(f"{finding.severity}: {finding.message}", file=sys.stderr)
            if outcome.error:
                failed = True
                print(f"irpipe: {outcome.error}", file=sys.stderr)
            elif written := outcome.written:
                print(f"{outcome.source} → {written[0]}" + (f" … {written[-1].name}" if len(written) > 1 else ""))
    if failed:
        raise typer.Exit(2)
