"""`irpipe info`."""

import json
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, Any

import typer

ScaleOption = Annotated[float | None, typer.Option(help="°C per count, for files that hold bare counts.")]
ScaleOffsetOption = Annotated[
    float | None, typer.Option(help="°C at count 0: -273.15 where the counts are in kelvin. By default 0.")
]
_UNITS = dict.fromkeys(("reflected_temperature", "air_temperature", "min", "mean", "max"), " °C") | {"distance": " m"}


def command(
    files: Annotated[list[str], typer.Argument(metavar="FILE", help="Camera, logger or instrument files, or folders.")],
    as_json: Annotated[bool, typer.Option("--json", help="Print a JSON list, with one object for each file.")] = False,
    scale: ScaleOption = None,
    scale_offset: ScaleOffsetOption = None,
    date_format: Annotated[
        str | None, typer.Option(help="For a log: day_first, month_first, or a pattern such as '%d/%m/%Y %H:%M'.")
    ] = None,
) -> None:
    """Say what each file holds.

    Time, settings and temperatures are those of a file's first frame. A file that cannot be read is reported, the
    others are still read, and the exit status is 2.

    \b
    Example:
      irpipe info frames/IR_0001.jpg logger.csv
      irpipe info --json counts.tiff --scale 0.04 --scale-offset -273.15
    """
    from irpipe.pipeline.describe import Hints, describe
    from irpipe.readers.cameras.folders import files_in
    from irpipe.readers.cameras.source import paired_scale

    hints = Hints(paired_scale(scale, scale_offset), date_format)
    descriptions = []
    # Scripts count on one JSON object for each argument.
    for file in files if as_json else [str(path) for name in files for path in files_in(Path(name)) or [Path(name)]]:
        descriptions.append(description := describe(file, hints))
        if "error" in description:
            print(f"irpipe: {description['error']}", file=sys.stderr, flush=True)
        elif not as_json:
            print(*map(_printable, _lines(description)), "", sep="\n", flush=True)
    if as_json:
        print(json.dumps(descriptions, indent=2, allow_nan=False))
    if any("error" in description for description in descriptions):
        raise typer.Exit(2)


def _lines(description: dict[str, Any]) -> Iterator[str]:
    yield description["path"]
    for key, value in description.items():
        if key == "findings":
            yield from (f"  {finding['severity']}: {finding['message']}" for finding in value)
        elif key == "channels":
            yield f"  {'channels':<23}{len(value)}, with their means"
            for channel in value:
                mean = "no values" if channel["mean"] is None else f"{channel['mean']:.6g} {channel['unit'] or ''}"
                yield f"    {channel['name']:<20} {mean}".rstrip()
        elif key == "orientation":
            yield from [f"  {key:<22} {value}: turned; `upright` sets it right"] if value != 1 else []
        elif key in ("runs", "set_points", "marks"):
            yield from [f"  {key.replace('_', ' '):<22} {len(value)}"] if value else []
            for entry in value:
                yield "    " + ", ".join(
                    f"{name.replace('_', ' ')} {_worded(name, item)}" for name, item in entry.items()
                )
        elif key != "path" and (value is not None or key in ("time", "emissivity")):
            yield f"  {key.replace('_', ' '):<22} {_worded(key, value)}"


def _worded(key: str, value: Any) -> str:
    if value is None:
        return "not stored"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if key == "shape":
        return f"{value[0]} rows × {value[1]} columns"
    if key == "humidity":
        return f"{value * 100:.0f} %"
    if isinstance(value, float):
        return f"{value:.2f}{_UNITS[key]}" if key in _UNITS else f"{value:.4g}"
    return str(value)


def _printable(line: str) -> str:
    """Names come from files, and must not steer the terminal."""
    return "".join(character if character.isprintable() else " " for character in line)
