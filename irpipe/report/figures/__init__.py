"""Each figure as PNG and SVG, with the numbers behind it as CSV."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from irpipe.report import wording
from irpipe.report.figures.chart import draw_chart
from irpipe.report.figures.data import write_chart_data
from irpipe.report.figures.side_by_side import draw_comparison, plotted_table
from irpipe.report.figures.style import house_style, save
from irpipe.report.tables import write_csv
from irpipe.report.text import FileNames
from irpipe.results.charts import Chart
from irpipe.results.comparison import Comparison


@dataclass(frozen=True)
class Drawing:
    """A figure that has been written as `name`.png, .svg and .csv."""

    name: str
    title: str
    caption: str
    svg: bytes
    specimen: str | None = None
    method: str | None = None


def write_figures(
    comparisons: list[Comparison], charts: Sequence[Chart], folder: Path
) -> tuple[list[Drawing], list[Drawing]]:
    """The drawings of the comparisons, one for each, and of the charts that have something to show."""
    folder.mkdir()
    names = FileNames()
    methods = list(dict.fromkeys(row.method for comparison in comparisons for row in comparison.rows))
    with house_style():
        compared = [_comparison(comparison, methods, folder, names) for comparison in comparisons]
        charted = [_chart(chart, folder, names) for chart in charts if chart.panels]
    return compared, charted


def _comparison(comparison: Comparison, methods: list[str], folder: Path, names: FileNames) -> Drawing:
    name = names.claim("comparison", comparison.quantity)
    write_csv(folder / f"{name}.csv", plotted_table(comparison), "utf-8-sig")
    return Drawing(
        name, wording.heading(comparison.quantity), "", save(draw_comparison(comparison, methods), folder / name)
    )


def _chart(chart: Chart, folder: Path, names: FileNames) -> Drawing:
    name = names.claim(chart.specimen, chart.method, chart.name)
    write_chart_data(chart, folder / name, names)
    svg = save(draw_chart(chart), folder / name)
    return Drawing(name, chart.title, chart.caption, svg, chart.specimen, chart.method)
