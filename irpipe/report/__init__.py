"""Everything the user sees of a run. It reads results and computes nothing."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from irpipe.report.text import FileNames
from irpipe.results.charts import Chart
from irpipe.results.comparison import compare
from irpipe.results.stored import ResultSet

if TYPE_CHECKING:
    import xarray as xr


def write_report(results: ResultSet, charts: Sequence[Chart], maps: Mapping[str, "xr.DataArray"], folder: Path) -> None:
    """Fill an empty folder with the tables, figures, maps and report of a run."""
    from irpipe.report.figures import write_figures
    from irpipe.report.page import report_html
    from irpipe.report.tables import comparison_table, results_table, write_csv
    from irpipe.report.workbook import write_workbook

    comparisons = compare(results)
    (folder / "results.json").write_text(results.to_json(), encoding="utf-8", errors="replace")
    write_csv(folder / "results.csv", results_table(results))
    write_csv(folder / "comparison.csv", comparison_table(comparisons))
    write_workbook(folder / "results.xlsx", results, comparisons)
    compared, charted = write_figures(comparisons, charts, folder / "figures")
    page = report_html(results, comparisons, compared, charted)
    (folder / "report.html").write_text(page, encoding="utf-8", errors="replace")
    names = FileNames()
    for key, array in maps.items():
        (folder / "maps").mkdir(exist_ok=True)
        array.to_netcdf(folder / "maps" / f"{names.claim(key)}.nc", engine="h5netcdf")
