"""`irpipe run`."""

from pathlib import Path
from typing import Annotated

import typer

from irpipe.cli.progress import progress_bar

StudyArgument = Annotated[Path, typer.Argument(metavar="STUDY", help="The study file.")]
Images = Annotated[Path | None, typer.Option(metavar="DIR", help="Use these images instead of the study's.")]
Strict = Annotated[bool, typer.Option("--strict", help="Exit with 1 if there is a warning.")]
Scheduler = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Read frames on a dask cluster that shares the files.")
]


def command(
    study: StudyArgument,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Where to write. [default: results, beside the study]")
    ] = None,
    images: Images = None,
    strict: Strict = False,
    scheduler: Scheduler = None,
) -> None:
    """Run a study: print the results, and write them with figures and a report.

    \b
    Example:
      irpipe run study.yaml --out results
    """
    beside = (study if study.is_dir() else study.parent) / "results"
    run_study(study, out or beside, images, strict, scheduler, audit_only=False)


def run_study(
    study: Path, out: Path | None, images: Path | None, strict: bool, scheduler: str | None, audit_only: bool
) -> None:
    from irpipe.pipeline.run import execute
    from irpipe.report.terminal import print_results
    from irpipe.stages.extract.workers import Workers

    try:
        with progress_bar() as progress:
            results = execute(study, out, images, Workers(scheduler, progress), audit_only)
    except KeyboardInterrupt:
        typer.echo("irpipe: interrupted. Results are only ever replaced whole.", err=True)
        raise typer.Exit(130) from None
    print_results(results)
    warnings = sum(finding.severity == "warning" for finding in results.findings)
    verdict = f"{warnings} warning{'s' * (warnings > 1)}: see above." if warnings else "No warnings."
    print(f"\n{verdict}" + (f" The report is {out / 'report.html'}" if out else ""))
    if strict and warnings:
        typer.echo("irpipe: there are warnings, and --strict is set.", err=True)
        raise typer.Exit(1)
