"""`irpipe compare`."""

from pathlib import Path
from typing import Annotated

import typer

from irpipe.cli.run import Verbose


def command(
    results: Annotated[
        list[Path], typer.Argument(metavar="RESULTS", help="Folders that `irpipe run` wrote, or their results.json.")
    ],
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="Also write a report, figures and tables.")] = None,
    reference: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="The run, specimen or method to compare against. [default: the first run]"),
    ] = None,
    verbose: Verbose = False,
) -> None:
    """Compare several runs, such as a wall before and after retrofit. Each is named after its folder.

    \b
    Example:
      irpipe compare before/results after/results --out change --reference before
    """
    from irpipe.pipeline.compare import compare_runs
    from irpipe.report.terminal import print_results

    print_results(compare_runs(results, out, reference), verbose, out)
