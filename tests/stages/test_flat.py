"""Shading is planted on a wall at 18 °C, which a flat must bring back."""

import numpy as np
import pytest

from irpipe import InputError
from tests.studies import codes, row, run_study, write_grid

Y, X = np.mgrid[-1:1:24j, -1:1:32j]
SHADING = -0.4 * ((X - 0.3) ** 2 + Y**2)
SHADING -= SHADING.mean()


def study(folder, card, **frames):
    write_grid(folder / "frames" / "wall.csv", 18 + SHADING)
    write_grid(folder / "flat" / "card.csv", card)
    regions = {"corner": {"box": [0, 0, 3, 3]}, "centre": {"box": [14, 10, 18, 14]}}
    return {"specimens": {"wall": {"frames": {"path": "frames", "flat": "flat"} | frames, "regions": regions}}}


@pytest.mark.parametrize("paths", [{}, {"path": "*/*.csv"}], ids=["apart", "card among the frames"])
def test_the_pattern_goes_and_the_level_stays(tmp_path, paths):
    results = run_study(tmp_path, study(tmp_path, 19 + SHADING, **paths))
    assert [row(results, "temperature", part).value for part in ("corner", "centre")] == pytest.approx(
        [18, 18], abs=0.01
    )
    assert "flat_not_uniform" not in codes(results)


def test_a_thumb_on_the_card_is_noticed(tmp_path):
    card = 19 + SHADING
    card[10:13, 5:8] += 1
    assert "flat_not_uniform" in codes(run_study(tmp_path, study(tmp_path, card)), "warning")


@pytest.mark.parametrize(
    ("card", "frames", "words"),
    [
        (19 + SHADING[:20], {}, "another size or camera"),
        (19 + SHADING, {"flat": "frames"}, "these are the frames of the wall"),
        (19 + SHADING, {"flat": "nowhere"}, "no file at"),
    ],
)
def test_a_flat_that_cannot_be_one_is_refused(tmp_path, card, frames, words):
    with pytest.raises(InputError, match=rf"frames\.flat: .*{words}"):
        run_study(tmp_path, study(tmp_path, card, **frames))


def test_a_flat_turns_with_an_upright_picture(tmp_path, reference_data):
    """A picture that is its own flat comes out even only if both are turned alike."""
    picture = reference_data / "files/flir/c3_portrait.jpg"
    (tmp_path / "card.jpg").write_bytes(picture.read_bytes())
    frames = {"path": str(picture), "flat": "card.jpg", "upright": True}
    regions = {"low": {"point": [30, 75]}, "middle": {"point": [30, 45]}, "high": {"point": [5, 5]}}
    results = run_study(tmp_path, {"specimens": {"wall": {"frames": frames, "regions": regions}}})
    assert np.ptp([row(results, "temperature", part).value for part in regions]) < 0.01


def test_a_cluster_gives_the_same_digits(tmp_path):
    distributed = pytest.importorskip("distributed")
    shaded = study(tmp_path, 19 + SHADING)
    for number in range(30):
        write_grid(tmp_path / "frames" / f"{number}.csv", 18 + SHADING + number / 70)
    with distributed.LocalCluster(
        n_workers=2, processes=False, protocol="tcp", host="127.0.0.1", dashboard_address=None
    ) as cluster:
        remote = run_study(tmp_path, shaded, scheduler=cluster.scheduler_address)
    assert remote.to_json() == run_study(tmp_path, shaded).to_json()
