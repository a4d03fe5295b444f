import shutil

import pytest

import irpipe
from tests.studies import row
from tools.manual_figures import PAGE, run_page


def test_the_page_goes_from_a_folder_to_the_u_of_a_run(tmp_path, monkeypatch):
    shutil.copytree(PAGE.parents[1] / "sample_images" / "brick_wall", tmp_path / "sample_images" / "brick_wall")
    monkeypatch.chdir(tmp_path)
    made = run_page()
    assert made["u_value"] == pytest.approx(row(made["results"], "U").value, rel=0.005)


def test_tiffs_that_are_timed_by_their_names(reference_data):
    """The camera of this simulated wall reads about 1.2 K too warm."""
    case = reference_data / "cases" / "wall_chamber"
    wall = irpipe.correct(
        irpipe.align(irpipe.read_frames(case / "frames")),
        emissivity=0.94,
        reflected_temperature={"foil": {"box": [7, 7, 12, 12]}},
        recorded_with={"emissivity": 0.95, "reflected_temperature": 20},
        offset=1.2,
    )
    means = irpipe.extract(wall, {"centre": {"box": [73, 53, 87, 67]}})
    table = irpipe.fuse(means, irpipe.read_log(case / "logger.csv"))
    assert len(table) == 13
    assert (table.centre - table.Ts_A).mean() == pytest.approx(0, abs=0.1)
    across = irpipe.profile(wall, {"line": [[90, 60], [90, 102]], "width": 7}, pixel_size=0.006)
    assert across.mean("time").idxmin() == pytest.approx(0.126, abs=0.012)
