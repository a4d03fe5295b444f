import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from skimage.measure import profile_line

from irpipe import InputError
from irpipe.records.plane import WallPlane
from irpipe.settings.frames import FrameSettings
from irpipe.settings.regions import Region
from irpipe.stages.extract.weights import Extractor

SHAPE = (60, 80)
ROWS, COLUMNS = np.indices(SHAPE, dtype=np.float32)
RAMP = COLUMNS + 100 * ROWS


def extractor(frames=None, **region):
    plane = WallPlane.of(FrameSettings(path="", **(frames or {})), SHAPE)
    return Extractor.of({"it": Region(**region)}, plane)


@pytest.mark.parametrize(
    ("region", "x", "y"),
    [
        ({"box": [10, 20, 14, 22]}, 11.5, 20.5),
        ({"box": [0, 0, 80, 60]}, 39.5, 29.5),
        ({"point": [3.25, 7.5]}, 3.25, 7.5),
        ({"point": [79, 59]}, 79, 59),
        ({"polygon": [[20, 10.5], [29.5, 20], [20, 29.5], [10.5, 20]]}, 20, 20),
        ({"line": [[10, 10], [40, 50]], "width": 5}, 25, 30),
    ],
)
def test_the_mean_of_a_ramp_is_its_value_at_the_centroid(region, x, y):
    assert extractor(**region)(RAMP)[0][0] == pytest.approx(x + 100 * y, rel=1e-4)


@given(st.floats(0, 2 * np.pi), st.integers(1, 9))
def test_profiles_match_scikit_image(angle, width):
    image = np.random.default_rng(0).random(SHAPE, np.float32)
    end = [40 + 20.5 * np.cos(angle), 30 + 20.5 * np.sin(angle)]
    extract = extractor({"pixel_size": 0.01}, line=[[40, 30], end], width=width)
    line = extract.lines["it"]
    expected = profile_line(image, (30, 40), end[::-1], linewidth=width, order=1)
    assert extract(image)[0][line.rows] == pytest.approx(expected, abs=1e-4)
    assert line.positions[-1] == pytest.approx(0.205)


def test_missing_pixels_are_left_out_and_counted():
    image = np.where(COLUMNS < 11, np.nan, COLUMNS).astype(np.float32)
    values, coverage = extractor(box=[10, 0, 14, 5])(image)
    assert (values[0], coverage[0]) == pytest.approx((12, 0.75))


def test_an_oblique_view_has_true_lengths_and_weights_by_area():
    corners = [[10, 5], [70, 20], [70, 40], [10, 55]]
    frames = {"pixel_size": {"corners": corners, "width": 4, "height": 3}}
    assert extractor(frames, line=[corners[0], corners[2]]).lines["it"].positions[-1] == pytest.approx(5, rel=1e-5)
    # The diagonals cross at the rectangle's middle, x = 10 + 60 × 50 / 70; half of the wall lies beyond it.
    far_half = (COLUMNS > 10 + 60 * 50 / 70).astype(np.float32)
    assert extractor(frames, polygon=corners)(far_half)[0][0] == pytest.approx(0.5, abs=0.03)


def test_undistortion_follows_its_definition():
    plane = WallPlane.of(FrameSettings(path="", distortion={"k1": -0.1, "centre": [40, 30]}), SHAPE)
    assert plane.to_wall(np.array([40 + 25 * (1 - 0.1 * 0.5**2), 30])) == pytest.approx([65, 30])


@pytest.mark.parametrize(
    "region",
    [
        {"box": [70, 0, 81, 5]},
        {"point": [-1, 0]},
        {"line": [[0, 1], [50, 1]], "width": 7},
        {"line": [[0, 0], [1e9, 0]]},
    ],
)
def test_a_region_outside_the_frame_is_refused(region):
    with pytest.raises(InputError, match="80 pixels wide"):
        extractor(**region)
