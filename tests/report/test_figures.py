from itertools import combinations

import matplotlib
import numpy as np
import pandas as pd
import pytest
from matplotlib.colors import to_rgb

from irpipe.report.figures import write_figures
from irpipe.report.figures.chart import draw_chart
from irpipe.report.figures.fields import colour_range
from irpipe.report.figures.style import house_style
from irpipe.results.charts import Chart, Curve, Outline, Panel, Raster
from tests.report.builders import long_series, section


def drawn(*layers, **options):
    with house_style():
        figure = draw_chart(Chart("a", "A", [Panel("x", "y", list(layers), **options)]))
        figure.canvas.draw()
    return figure


def is_colour(figure, point, entry):
    """Whether the picture at `point` has the colour of that entry of the legend."""
    x, y = figure.axes[0].transData.transform(point).astype(int)
    shown = np.asarray(figure.canvas.buffer_rgba())[-y, x, :3] / 255
    return np.allclose(shown, to_rgb(figure.legends[0].legend_handles[entry].get_facecolor()), atol=0.01)


def test_thinning_keeps_the_spike_and_the_gap():
    x, y = drawn(*long_series().panels[0].layers).axes[0].lines[0].get_data()
    assert len(x) < 5000
    assert np.nanmax(y) == 50
    assert np.isnan(y).sum() == 1


@pytest.mark.parametrize(
    ("edges", "first_row_at", "is_on_top"),
    [(None, 0, True), ([0, 1, 2], 0.5, False), ([0, 1, 5], 0.9, False), ([5, 1, 0], 1.2, False)],
)
def test_a_raster_lies_the_way_its_edges_run(edges, first_row_at, is_on_top):
    figure = drawn(Raster("m", [[0, 1], [1, 1]], None if edges is None else [0, 1, 2], edges, ("a", "b")))
    assert is_colour(figure, (0.2, first_row_at), 0)
    assert is_colour(figure, (1.3, first_row_at), 1)
    axes = figure.axes[0]
    assert (axes.get_ylim()[1] == (-0.5 if edges is None else edges[0])) == is_on_top


def test_foil_does_not_wash_out_the_wall():
    wall = np.linspace(20, 22, 1000)
    assert colour_range(wall) == (20, 22)
    assert colour_range(np.append(wall, [-40] * 10))[0] > 18


def test_names_of_crowded_regions_do_not_overlap():
    box = np.array([[0, 0], [4, 0], [4, 4], [0, 4]])
    outlines = [Outline(f"region {index}", box + np.array(divmod(index, 3)) * 5 + 50) for index in range(9)]
    texts = drawn(Raster("T (°C)", np.zeros((120, 160))), *outlines).axes[0].texts
    assert len(texts) == 9
    assert not any(one.get_window_extent().overlaps(other.get_window_extent()) for one, other in combinations(texts, 2))


def test_a_leading_underscore_stays_in_the_legend_and_a_group_shares_its_colour():
    figure = drawn(Curve("_a", [1], [1], group="g"), Curve("b", [1], [2], group="g"), Curve("c", [1], [3]))
    assert [text.get_text() for text in figure.legends[0].get_texts()] == ["_a", "b", "c"]
    first, second, third = (line.get_color() for line in figure.axes[0].lines)
    assert first == second != third


def test_log_axes_are_labelled_without_mathtext():
    axes = drawn(Curve("a", [1e-7, 1e-3], [0.5, 20]), log_x=True, log_y=True).axes[0]
    assert {"10⁻⁶", "0.001"} <= {label.get_text() for label in axes.get_xticklabels()}
    assert {"0.5", "2", "10"} <= {label.get_text() for label in axes.get_yticklabels()}


def test_the_tables_behind_figures_are_whole_and_the_users_settings_are_left_alone(tmp_path):
    folder = tmp_path / "figures"
    with matplotlib.rc_context({"text.usetex": True}):
        write_figures([], [long_series(6000), section()], folder)
        assert matplotlib.rcParams["text.usetex"]
    table = pd.read_csv(folder / "series.csv", parse_dates=["Time"])
    curve = long_series(6000).panels[0].layers[0]
    np.testing.assert_allclose(table["surface: Temperature (°C)"], curve.y)
    assert (table["Time"] == curve.x).all()
    materials = section().panels[0].layers[0]
    np.testing.assert_array_equal(np.loadtxt(folder / "section.csv", delimiter=","), materials.values)
    assert pd.read_csv(folder / "section_lines.csv")["Material: x (m), column edges"].tolist() == list(materials.x)
    assert "<image" in (folder / "section.svg").read_text(encoding="utf-8")


def test_a_time_axis_is_dated_by_its_data_not_by_the_next_midnight():
    times = pd.date_range("2025-02-13 00:00", "2025-02-13 23:50", freq="10min").to_numpy()
    axis = drawn(Curve("a", times, np.arange(len(times)))).axes[0].xaxis
    assert axis.get_offset_text().get_text() == "13 Feb 2025"


@pytest.mark.parametrize("count", [3, 12, 200])
def test_names_along_x_do_not_overlap(count):
    names = tuple(f"$panel_{index}$" for index in range(count))
    labels = drawn(Curve("a", range(1, count + 1), np.ones(count), "points"), x_names=names).axes[0].get_xticklabels()
    assert labels[0].get_text() == names[0]
    boxes = [label.get_window_extent() for label in labels]
    assert not any(one.overlaps(other) for one, other in combinations(boxes, 2))


def test_the_table_behind_named_points_has_their_names_and_both_ends(tmp_path):
    curve = Curve("aged", [2], [5], "points", ([4], [7]))
    write_figures([], [Chart("a", "A", [Panel("Panel", "y", [curve], x_names=("A", "B"))])], tmp_path / "figures")
    assert pd.read_csv(tmp_path / "figures" / "a.csv").to_numpy().tolist() == [["B", 5, 4, 7]]
