"""Results as a program or a notebook gets them."""

from pathlib import Path

from irpipe.results.stored import ResultSet, read_stored


class Results(ResultSet):
    """A whole run. `table` holds the numbers, `findings` what was noticed, and `inputs` each file's SHA-256."""

    def _repr_html_(self) -> str:
        from irpipe.report.notebook import notebook_html

        return notebook_html(self)


def read_results(path: str | Path) -> Results:
    """Open a `results.json`, or the folder that holds one."""
    return Results(**vars(read_stored(path)))
