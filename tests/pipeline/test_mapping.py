"""A study given as a mapping, and its figures, as a notebook uses them."""

from datetime import datetime
from pathlib import Path

import numpy as np
import pytest

import irpipe
from tests.studies import flat_wall, row, run_study


def test_a_mapping_takes_numpy_tuples_paths_and_dates(tmp_path):
    window = (datetime(2025, 2, 11, 10, 15), np.datetime64("2025-02-11T11:15", "ns"))
    study = flat_wall(tmp_path, {"h": np.float32(8), "window": window}, path=Path("frames"))
    study["logs"] = (tmp_path / "log.csv",)
    study["specimens"]["wall"]["regions"]["spot"]["box"] = np.array([2, 2, 8, 8])
    results = irpipe.run(study, root=tmp_path)
    assert row(results, "U").value == pytest.approx(0.8)
    assert sorted(results.inputs) == ["frames/IR_20250211_103000.csv", "frames/IR_20250211_110000.csv", "log.csv"]


@pytest.mark.parametrize("mistake", [{"regoin": "spot"}, {"region": "spoot"}, {"h": True}])
def test_a_mapping_is_refused_in_the_words_of_a_file(tmp_path, mistake):
    study = flat_wall(tmp_path, mistake)
    with pytest.raises(irpipe.InputError) as of_file:
        run_study(tmp_path, study)
    with pytest.raises(irpipe.InputError) as of_mapping:
        irpipe.run(study, root=tmp_path)
    assert str(of_mapping.value) == "study, specimens" + str(of_file.value).partition(", specimens")[2]


def test_what_is_no_study_is_refused(tmp_path):
    endless = {}
    endless["specimens"] = endless
    for study, root, cause in [
        (endless, tmp_path, "past the limit"),
        ({}, tmp_path / "absent", "there is no folder"),
        ([], None, "a list is not a study"),
        ("study.yaml", tmp_path, "Leave `root` out"),
    ]:
        with pytest.raises(irpipe.InputError, match=cause):
            irpipe.run(study, root=root)


def test_figures_have_the_names_of_their_files(tmp_path):
    results = irpipe.run(flat_wall(tmp_path), tmp_path / "out", root=tmp_path)
    assert set(results.figures) == {path.stem for path in (tmp_path / "out" / "figures").glob("*.png")}
    assert results.figures["wall_correction_thermogram"]._repr_png_().startswith(b"\x89PNG")
