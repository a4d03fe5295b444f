"""Everything the user sees of a run. It reads results and computes nothing."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from irpipe.report.text import FileNames
from irpipe.results.charts import Chart
from irpipe.results.comparison import Comparison, compare
from irpipe.results.stored import ResultSet

if TYPE_CHECKING:
    import xarray as xr


def write_report(
    results: ResultSet, charts: Sequence[Chart], maps: Mapping[str, "xr.DataArray"], folder: Path, logo: str = ""
) -> None:
    """Fill an empty folder with the tables, figures, maps and report of a run. `logo` is a data address."""
    from irpipe.report.figures import Gallery
    from irpipe.report.head import report_settings
    from irpipe.report.page import report_html

    comparisons = compare(results)
    write_data(results, comparisons, maps, folder)
    drawings = Gallery(comparisons, charts, report_settings(results).figures).write(folder / "figures")
    page = report_html(results, comparisons, drawings, logo)
    (folder / "report.html").write_text(page, encoding="utf-8", errors="replace")


def write_data(
    results: ResultSet, comparisons: list[Comparison], maps: Mapping[str, "xr.DataArray"], folder: Path
) -> None:
    """Every file but the figures and the page."""
    from irpipe.report.tables import comparison_table, results_table, write_csv
    from irpipe.report.workbook import write_workbook

    (folder / "results.json").write_text(results.to_json(), encoding="utf-8", errors="replace")
    write_csv(folder / "results.csv", results_table(results))
    write_csv(folder / "comparison.csv", comparison_table(comparisons))
    write_workbook(folder / "results.xlsx", results, comparisons)
    names = FileNames()
    for key, array in maps.items():
        from irpipe.report.maps import write_map

        (folder / "maps").mkdir(exist_ok=True)
        write_map(folder / "maps" / f"{names.claim(key)}.nc", array)
