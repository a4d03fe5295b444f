"""`irpipe run`."""

from contextlib import ExitStack
from pathlib import Path
from typing import Annotated

import typer

from irpipe.cli.progress import progress_bar

StudyArgument = Annotated[Path, typer.Argument(metavar="STUDY", help="The study file.")]
Images = Annotated[Path | None, typer.Option(metavar="DIR", help="Use these images instead of the study's.")]
Strict = Annotated[bool, typer.Option("--strict", help="Exit with 1 if there is a warning.")]
Verbose = Annotated[bool, typer.Option("--verbose", "-v", help="Also print every table and note.")]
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
    verbose: Verbose = False,
) -> None:
    """Run a study: print the answer, then write the tables, figures and report.

    \b
    Example:
      irpipe run study.yaml --out results
    """
    beside = (study if study.is_dir() else study.parent) / "results"
    run_study(study, out or beside, images, strict, scheduler, verbose, audit_only=False)


def run_study(
    study: Path,
    out: Path | None,
    images: Path | None,
    strict: bool,
    scheduler: str | None,
    verbose: bool,
    audit_only: bool,
) -> None:
    from irpipe.pipeline.results import Results
    from irpipe.pipeline.run import execute
    from irpipe.report.terminal import print_results
    from irpipe.stages.extract.workers import Workers

    def announce(results: Results) -> None:
        bars.close()
        print_results(results, verbose, out)
        if out:
            bars.enter_context(progress_bar("Writing the report"))

    try:
        with ExitStack() as bars:
            workers = Workers(scheduler, bars.enter_context(progress_bar()))
            results = execute(study, out, images, workers, audit_only, announce)
    except KeyboardInterrupt:
        typer.echo("irpipe: interrupted. Results are only ever replaced whole.", err=True)
        raise typer.Exit(130) from None
    if strict and any(finding.severity == "warning" for finding in results.findings):
        typer.echo("irpipe: there are warnings, and --strict is set.", err=True)
        raise typer.Exit(1)
