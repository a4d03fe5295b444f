import io

import numpy as np
import pytest
import tifffile

from irpipe.errors import InputError
from tests.readers.cameras.builders import TIME, WALL, libtiff, tiff

SINGLE = WALL.astype("f4")
CENTIKELVIN, IN_CENTIKELVIN = np.rint((WALL + 273.15) * 100).astype("u2"), (0.01, -273.15)
VARIANTS = {
    "big-endian": tiff(byteorder=">"),
    "double": tiff(WALL),
    "BigTIFF": tiff(bigtiff=True, compression="zlib"),
    "tiled": tiff(tile=(16, 16)),
    "tiled, big-endian, Deflate": tiff(WALL, tile=(16, 16), compression="zlib", byteorder=">"),
    "LZMA": tiff(compression="lzma"),
    "PackBits": libtiff(compression="packbits"),
    "LZW, predictor": libtiff(compression="tiff_lzw", tiffinfo={317: 3}),
    "Deflate, predictor": libtiff(compression="tiff_adobe_deflate", tiffinfo={317: 3}),
    "LZW, an orientation": libtiff(compression="tiff_lzw", tiffinfo={274: 3}),
    "after a colour preview": libtiff(np.zeros((8, 8, 3), "u1"), SINGLE),
}


@pytest.mark.parametrize("variant", VARIANTS)
def test_every_packing_gives_the_same_wall(opened, variant):
    (frame,) = opened(VARIANTS[variant])
    np.testing.assert_allclose(frame.temperature(), WALL, atol=1e-5)


def test_a_packing_that_would_come_out_swapped_is_refused(opened):
    with pytest.raises(InputError, match="LZW or Deflate"):
        opened(tiff(compression="lzma", byteorder=">"))[0].temperature()


@pytest.mark.parametrize(
    "options",
    [
        {"photometric": "rgb", "planarconfig": "separate"},
        {"photometric": "rgb", "planarconfig": "separate", "compression": "zlib", "rowsperstrip": 7},
        {"photometric": "minisblack", "truncate": True},
    ],
)
def test_stacks_that_tifffile_lists_as_one_page(opened, options):
    stack = np.array([SINGLE + n for n in range(3)])
    np.testing.assert_array_equal([frame.temperature() for frame in opened(tiff(stack, **options))], stack)


def imagej_stack(pages):
    buffer = io.BytesIO()
    tifffile.imwrite(buffer, np.array(pages), imagej=True, truncate=True)
    return buffer.getvalue()


@pytest.mark.parametrize(
    "stack",
    [lambda pages: tiff(*pages), lambda pages: libtiff(*pages, compression="tiff_lzw"), imagej_stack],
)
def test_pages_are_frames_and_a_cut_keeps_the_whole_ones(opened, stack):
    data = stack([SINGLE + n for n in range(4)])
    whole = opened(data)
    assert not whole.findings
    np.testing.assert_allclose([frame.temperature() for frame in whole], [WALL + n for n in range(4)], atol=1e-5)
    cut = opened(data[: len(data) * 5 // 8])
    assert (len(cut), [finding.code for finding in cut.findings]) == (2, ["sequence_cut_short"])
    np.testing.assert_allclose(cut[1].temperature(), WALL + 1, atol=1e-5)


@pytest.mark.parametrize(
    ("data", "scale"),
    [
        (tiff(CENTIKELVIN), IN_CENTIKELVIN),
        (tiff(CENTIKELVIN, compression="zlib", predictor=True, byteorder=">"), IN_CENTIKELVIN),
        (libtiff(CENTIKELVIN, compression="tiff_lzw"), IN_CENTIKELVIN),
        (tiff(np.rint(WALL * 100 - 2000).astype("i2")), (0.01, 20)),
        (tiff(WALL + 273.15), (1, -273.15)),
        (tiff(), IN_CENTIKELVIN),
    ],
    ids=["unsigned", "predictor", "LZW", "signed", "kelvin", "already in degrees"],
)
def test_a_scale_turns_counts_into_degrees(opened, data, scale):
    np.testing.assert_allclose(opened(data, scale=scale)[0].temperature(), WALL, atol=1e-4)


def test_a_scale_that_gives_no_earthly_temperature_is_refused(opened):
    with pytest.raises(InputError, match="Check the scale"):
        opened(tiff(CENTIKELVIN), scale=(0.001, -273.15))[0].temperature()


def test_counts_stored_as_floats_are_refused_and_kelvin_is_questioned(opened):
    with pytest.raises(InputError, match="--scale"):
        opened(tiff(CENTIKELVIN.astype("f4")))[0].temperature()
    assert [finding.code for finding in opened(tiff(WALL + 273.15))[0].findings] == ["unit_assumed"]


def test_markers_for_no_data_are_masked(opened):
    wall = SINGLE.copy()
    wall[0, :5] = -273.15, -9999, np.inf, 3e38, -99
    frame = opened(tiff(wall, extratags=[(42113, "s", 0, "-99")]))[0]
    assert np.isnan(frame.temperature()).sum() == frame.findings[0].value == 5


def test_saturated_counts_are_masked(opened):
    counts = CENTIKELVIN.copy()
    counts[0, :2] = 0, 65535
    assert np.isnan(opened(tiff(counts), scale=IN_CENTIKELVIN)[0].temperature()).sum() == 2


def test_the_time_at_which_an_editor_saved_is_not_the_capture_time(opened):
    assert opened(tiff(datetime=TIME))[0].time == TIME
    assert opened(tiff(datetime=TIME, software="GIMP 2.10"))[0].time is None
