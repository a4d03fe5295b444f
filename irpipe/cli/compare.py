"""`irpipe compare`."""

from pathlib import Path
from typing import Annotated

import typer


def command(
    results: Annotated[
        list[Path], typer.Argument(metavar="RESULTS", help="Folders that `irpipe run` wrote, or their results.json.")
    ],
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="Also write a report, figures and tables.")] = None,
    reference: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="The run, specimen or method to compare against. [default: the first run]"),
    ] = None,
) -> None:
    """Compare several runs, such as a wall before and after retrofit. Each is named after its folder.

    \b
    Example:
      irpipe compare before/results after/results --out change --reference before
    """
    from irpipe.pipeline.compare import compare_runs
    from irpipe.report.terminal import print_results

    joined = compare_runs(results, out, reference)
    # Each run's notes were printed when it ran, and would bury the table.
    joined.findings = [finding for finding in joined.findings if finding.severity == "warning"]
    print_results(joined)
    if out:
        print(f"\nReport: {out / 'report.html'}")
