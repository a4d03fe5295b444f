import numpy as np
import pytest
from scipy.ndimage import gaussian_filter

from irpipe.physics.cold_spots import coldest_pixel, despeckled, has_sharp_edge, without_false_cold

ROWS, COLUMNS = np.indices((60, 80))


def dip(depth, width, row=30, column=40):
    return 19 - depth * np.exp(-(np.hypot(ROWS - row, COLUMNS - column) ** 2) / (2 * width**2))


@pytest.mark.parametrize("seed", range(25))
def test_dead_pixels_rows_and_clusters_never_become_the_coldest_point(seed):
    random = np.random.default_rng(seed)
    picture = dip(5, 6) + random.normal(0, 0.04, ROWS.shape)
    size, top, left = random.integers(1, 5), random.integers(0, 10), random.integers(0, 77)
    picture[top : top + size, left : left + size] = random.uniform(-30, 10)
    picture[random.integers(45, 60)] = 3
    picture[40, 0] = picture[20, 79] = 0
    picture[39, 1] = np.nan
    kept, _ = without_false_cold(despeckled(picture), floor=-50)
    assert np.nanmin(kept) == pytest.approx(14, abs=0.2)


@pytest.mark.parametrize("width", [1.2, 2, 5])
def test_a_small_real_cold_spot_is_kept(width):
    kept, rejected = without_false_cold(despeckled(dip(6, width)), floor=0)
    assert not rejected
    assert np.hypot(*np.subtract(coldest_pixel(kept), (30, 40))) < 1.5


def test_only_a_patch_colder_than_outdoors_is_dropped_as_a_reflection():
    patch = gaussian_filter(((abs(ROWS - 10) < 5) & (abs(COLUMNS - 10) < 5)).astype(float), 0.8)
    assert np.nanmin(without_false_cold(dip(5, 6) - 30 * patch, floor=0)[0]) == pytest.approx(14, abs=0.01)
    assert np.nanmin(without_false_cold(dip(5, 6) - 10 * patch, floor=0)[0]) == pytest.approx(9, abs=0.01)


def test_glass_has_a_sharp_edge_and_a_bridge_has_none():
    glass = 19 - 8 * gaussian_filter((COLUMNS > 55).astype(float), 0.8)
    bridge = 19 - 8 * np.exp(-abs(COLUMNS - 40) / 6)
    assert has_sharp_edge(glass, coldest_pixel(glass))
    assert not has_sharp_edge(bridge, coldest_pixel(bridge))
