"""Each figure as PNG and SVG, with the numbers behind it as CSV."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from matplotlib.figure import Figure

from irpipe.report.figures.chart import draw_chart
from irpipe.report.figures.data import write_chart_data
from irpipe.report.figures.side_by_side import draw_comparison, plotted_table
from irpipe.report.figures.style import house_style, save
from irpipe.report.tables import write_csv
from irpipe.report.text import FileNames
from irpipe.results import wording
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


class Gallery(Mapping[str, Figure]):
    """A run's figures by name, each drawn when it is asked for."""

    def __init__(self, comparisons: list[Comparison], charts: Sequence[Chart]) -> None:
        names = FileNames()
        methods = list(dict.fromkeys(row.method for comparison in comparisons for row in comparison.rows))
        self._drawers: dict[str, Callable[[], Figure]] = {}
        for one in comparisons:
            self._drawers[names.claim("comparison", one.quantity)] = partial(draw_comparison, one, methods)
        for chart in charts:
            if chart.panels:
                self._drawers[names.claim(chart.specimen, chart.method, chart.name)] = partial(draw_chart, chart)

    def __getitem__(self, name: str) -> Figure:
        with house_style():
            return self._drawers[name]()

    def __iter__(self) -> Iterator[str]:
        return iter(self._drawers)

    def __len__(self) -> int:
        return len(self._drawers)

    def __repr__(self) -> str:
        return f"<Figures: {', '.join(self)}>"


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
