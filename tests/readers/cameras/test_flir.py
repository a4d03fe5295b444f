import struct
import sys
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta, timezone

import cv2
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from irpipe.errors import InputError
from irpipe.readers.cameras import CameraSettings, open_frames
from simulation.flir_writer import Planck, flir_jpeg
from tests.readers.cameras.builders import TIME, WALL, fff, flir, picture

CAMERA_RECORD = 64 + 4 * 32


@given(
    emissivity=st.floats(0.5, 1),
    reflected_temperature=st.floats(-30, 60),
    distance=st.floats(0, 100),
    air_temperature=st.floats(-10, 35),
    humidity=st.floats(0, 1),
    window_transmission=st.floats(0.7, 1),
    window_temperature=st.floats(0, 40),
    planck=st.sampled_from([Planck(), Planck(f=2.5, o=500), Planck(b=1375.5, f=1.35, o=-7000)]),
    payload=st.sampled_from(["raw", "png", "jpeg-ls"]),
    order=st.sampled_from("<>"),
)
def test_the_reader_inverts_the_radiometric_equation(tmp_path_factory, **settings):
    path = tmp_path_factory.getbasetemp() / "inverted.jpg"
    path.write_bytes(flir(**settings))
    np.testing.assert_allclose(open_frames(path)[0].temperature(), WALL, atol=0.012)


def test_a_count_gives_the_closed_form(opened):
    frame = opened(flir(np.full((4, 4), 16_000, np.uint16), emissivity=1, distance=0))[0]
    kelvin = 1400 / np.log(16_000 / 0.0107421875 / (16_000 - 4000) + 1)
    np.testing.assert_allclose(frame.temperature(), kelvin - 273.15, atol=1e-5)


def test_overrides_give_what_the_camera_would_have_with_those_settings(opened):
    right = {
        "emissivity": 0.7,
        "reflected_temperature": 30.0,
        "distance": 25.0,
        "air_temperature": 2.0,
        "humidity": 0.9,
    }
    counts = np.frombuffer(fff(**right)[-2 * WALL.size :], np.uint16).reshape(WALL.shape)
    np.testing.assert_allclose(opened(flir(counts))[0].temperature(CameraSettings(**right)), WALL, atol=0.006)


def test_air_beyond_the_model_is_refused(opened):
    with pytest.raises(InputError, match="no usable transmission"):
        opened(flir())[0].temperature(CameraSettings(distance=50_000, air_temperature=35, humidity=1))


def test_a_png_in_standard_byte_order_is_read_too(opened):
    block = fff()
    counts = np.frombuffer(block[-2 * WALL.size :], np.uint16).reshape(WALL.shape)
    png = cv2.imencode(".png", counts)[1].tobytes().ljust(2 * WALL.size, b"\0")
    np.testing.assert_allclose(opened(block[: -len(png)] + png)[0].temperature(), WALL, atol=0.004)


@pytest.mark.parametrize("minutes", [None, 60, 330, -420])
def test_time_has_a_zone_only_where_the_file_does(opened, minutes):
    time = TIME.replace(microsecond=640_000, tzinfo=minutes and timezone(timedelta(minutes=minutes)))
    assert opened(flir(time=time))[0].time.isoformat() == time.isoformat()


def test_humidity_stored_as_a_percentage(opened):
    block = bytearray(fff())
    struct.pack_into("<f", block, CAMERA_RECORD + 0x3C, 50)
    assert opened(block)[0].settings.humidity == 0.5


def test_saturated_pixels_are_masked_and_uncalibrated_ones_flagged(opened):
    wall = WALL.copy()
    wall[0, :3] = -35, 400, -70
    block = bytearray(fff(wall, emissivity=1, distance=0))
    struct.pack_into("<HH", block, CAMERA_RECORD + 0x310, int(Planck().signal(-60)) + 4000, 65535)
    frame = opened(block)[0]
    np.testing.assert_allclose(frame.temperature()[0, :3], [-35, np.nan, np.nan], atol=0.01)
    assert np.isnan(frame.radiance(frame.response)).sum() == 2
    assert [(each.code, each.value) for each in frame.findings] == [("pixels_masked", 2), ("pixels_out_of_range", 1)]


def test_pieces_padding_and_the_photo(opened):
    wall = np.kron(WALL, np.ones((8, 8)))
    data = flir_jpeg(fff(wall, photo=picture()), picture())
    first, second = data.index(b"FLIR\0\1\0") - 4, data.index(b"FLIR\0\1\1") - 4
    frame = opened(data[:second] + b"\xff" * 14 + data[second:])[0]
    np.testing.assert_allclose(frame.temperature(), wall, atol=0.004)
    assert frame.photo == picture()
    with pytest.raises(InputError, match="pieces"):
        opened(data[:first] + data[second:])


def blocks(count):
    """Frames that differ in length, time and settings."""
    return [
        fff(
            WALL + n,
            time=TIME + timedelta(seconds=n * n),
            emissivity=1 - n / 100,
            photo=picture() + bytes(n),
            order="<",
        )
        for n in range(count)
    ]


def test_each_frame_of_a_sequence_has_its_own_time_and_settings(opened):
    file = opened(b"".join(blocks(12)))
    assert (file.format, len(file), file.findings) == ("FLIR SEQ", 12, ())
    assert [(frame.time - TIME).seconds for frame in file] == [n * n for n in range(12)]
    assert file[-1].settings.emissivity == 0.89
    with ThreadPoolExecutor(4) as pool:
        rises = list(pool.map(lambda n: (file[n].temperature() - WALL).mean(), range(12)))
    np.testing.assert_allclose(rises, range(12), atol=0.001)


@pytest.mark.parametrize("kept", [2, 70, 3000, -2])
def test_a_sequence_cut_short_keeps_its_whole_frames(opened, kept):
    file = opened(b"".join(blocks(2)) + fff()[:kept])
    assert [(each.code, each.value) for each in file.findings] == [("sequence_cut_short", 2)]
    np.testing.assert_allclose(file[-1].temperature(), WALL + 1, atol=0.004)


def test_the_last_frame_of_a_csq_may_lack_its_padding(opened):
    last = bytearray(fff(payload="jpeg-ls"))
    struct.pack_into(">I", last, 64 + 32 + 16, struct.unpack_from(">I", last, 64 + 32 + 16)[0] + 4)
    file = opened(fff(payload="jpeg-ls") + last)
    assert (file.format, len(file), file.findings) == ("FLIR CSQ", 2, ())
    np.testing.assert_allclose(file[1].temperature(), WALL, atol=0.004)


def test_a_missing_jpeg_ls_decoder_is_named(opened, monkeypatch):
    frame = opened(fff(payload="jpeg-ls"))[0]
    for package in ("jpeg_ls", "imagecodecs"):
        monkeypatch.setitem(sys.modules, package, None)
    with pytest.raises(InputError, match="pip install imagecodecs"):
        frame.temperature()
