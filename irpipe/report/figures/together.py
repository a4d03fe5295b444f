"""The pictures of compared walls side by side, on one colour scale."""

from collections.abc import Sequence
from dataclasses import replace

from irpipe.report.figures.fields import colour_range
from irpipe.report.figures.series import plain
from irpipe.results.charts import Chart, Panel, Raster

METHOD = "comparison"
_TITLES = {"thermogram": "Thermograms on one scale", "u_map": "U of each pixel, on one scale"}
_MOST_PICTURES = 6


def together(charts: Sequence[Chart]) -> list[Chart]:
    found = []
    for name, title in _TITLES.items():
        pictures = [chart for chart in charts if chart.name == name and isinstance(chart.panels[0].layers[0], Raster)]
        if 1 < len(pictures) == len({chart.specimen for chart in pictures}) <= _MOST_PICTURES:
            found.append(_joined(name, title, pictures))
    return found


def _joined(name: str, title: str, charts: list[Chart]) -> Chart:
    rasters = [layer for chart in charts for layer in chart.panels[0].layers[:1] if isinstance(layer, Raster)]
    lows, highs = zip(*(colour_range(plain(raster.values)) for raster in rasters), strict=True)
    panels = [
        Panel(
            "", "", [replace(raster, limits=(min(lows), max(highs))), *chart.panels[0].layers[1:]], str(chart.specimen)
        )
        for chart, raster in zip(charts, rasters, strict=True)
    ]
    captions = {chart.caption for chart in charts}
    each = " ".join(f"{chart.specimen}: {chart.caption}" for chart in charts if chart.caption)
    return Chart(name, title, panels, captions.pop() if len(captions) == 1 else each, method=METHOD)
