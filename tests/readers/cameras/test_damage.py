"""Truncated, mutated and oversized files. `fuzz/cameras.py` does the same with coverage guidance."""

import struct
import zlib

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from irpipe.errors import InputError
from irpipe.readers.cameras import CameraSettings, open_frames
from tests.readers.cameras import builders as build
from tests.readers.cameras.builders import SAMPLES, WALL

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


def read_everything(path):
    temperatures = []
    for frame in open_frames(path):
        temperatures.append(frame.temperature())
        frame.recorded_with(0.9, 5).temperature(CameraSettings(0.8, 10))
        assert frame.radiance(frame.response).shape == temperatures[-1].shape == frame.shape
        assert not np.isinf(temperatures[-1]).any()
        assert frame.upright().details.orientation == 1
        assert all(frame.path.name in finding.message for finding in frame.findings)
        assert frame.photo is None or isinstance(frame.photo, bytes)
    return temperatures


@pytest.mark.parametrize("name", SAMPLES)
def test_a_truncated_file_is_refused_by_name_unless_only_padding_was_lost(tmp_path, name):
    data, step = SAMPLES[name]
    path = tmp_path / name
    for length in sorted({*range(0, len(data), len(data) // 23), *range(1, 12), *range(len(data) - 5, len(data))}):
        path.write_bytes(data[:length])
        try:
            (temperatures,) = read_everything(path)
        except InputError as error:
            assert name in str(error)
        else:
            assert length > len(data) - 41
            np.testing.assert_allclose(temperatures, WALL, atol=step)


WORDS = st.sampled_from([b"\0\0\0\0", b"\xff\xff\xff\xff", b"\xff\xff\xff\x7f", b"\0\0\x80\x7f", b"\x7f\xc0\0\0"])


@settings(max_examples=500)
@given(
    name=st.sampled_from(list(SAMPLES)),
    random=st.randoms(),
    patches=st.lists(WORDS | st.binary(max_size=4), max_size=8),
)
def test_a_mutated_file_is_read_or_refused_by_name(tmp_path_factory, name, random, patches):
    data = bytearray(SAMPLES[name][0])
    for patch in patches:
        place = random.randrange(random.choice([256, 1200, len(data)])) % len(data)
        data[place : place + len(patch)] = patch
    path = tmp_path_factory.getbasetemp() / name
    path.write_bytes(data)
    try:
        assert read_everything(path)
    except InputError as error:
        assert name in str(error)


def patched(data, offset, layout, *values):
    data = bytearray(data)
    struct.pack_into(layout, data, offset, *values)
    return data


def tiff_tag(data, code, value):
    count = struct.unpack_from("<H", data, 8)[0]
    (entry,) = (at for at in range(10, 10 + 12 * count, 12) if struct.unpack_from("<H", data, at)[0] == code)
    return patched(data, entry + 2, "<HII", 4, 1, value)


def tiff_bomb():
    data, bomb = build.tiff(compression="zlib"), zlib.compress(bytes(2**24), 1)
    return tiff_tag(tiff_tag(data, 273, len(data)), 279, len(bomb)) + bomb


def zip_claiming(size):
    data = build.archive(build.fluke_members())
    return patched(data, data.index(b"PK\x01\x02") + 24, "<I", size)


CAMERA, PIXELS = 192, 192 + 2476
PNG = build.fff(payload="png")
INCONSISTENT = {
    "huge FLIR frame": (patched(build.fff(), PIXELS + 2, "<HH", 65535, 65535), "limit"),
    "narrower FLIR frame": (patched(build.fff(), PIXELS + 2, "<H", 31), "too long"),
    "FLIR directory": (patched(build.fff(), 0x1C, ">I", 2**32 - 1), "claims"),
    "FLIR emissivity": (patched(build.fff(), CAMERA + 0x20, "<f", 0), "emissivity is 0"),
    "FLIR constants": (patched(build.fff(), CAMERA + 0x30C, "<f", 0), "calibration"),
    "huge PNG": (patched(PNG, PNG.index(b"IHDR") + 4, ">II", 30_000, 30_000), "PNG"),
    "huge TIFF": (tiff_tag(build.tiff(), 256, 2**31), "limit"),
    "wider TIFF": (tiff_tag(build.tiff(), 256, 33), "number of bytes"),
    "narrower TIFF": (tiff_tag(build.tiff(), 256, 31), "number of bytes"),
    "TIFF bomb": (tiff_bomb(), "declared size"),
    "ZIP bomb": (zip_claiming(2**31), "limit"),
    "irg size": (patched(build.irg(), 8, "<H", 23), "do not fill"),
    "irb size": (patched(build.irb(), 128 + 4, "<H", 31), "do not fill"),
    "XML entities": (build.tofo().replace(b'<group name="Future">', b'<!ENTITY a "aaaaaaa">'), "plain list"),
}


@pytest.mark.parametrize("fault", INCONSISTENT)
def test_an_inconsistent_or_oversized_file_is_refused(opened, fault):
    data, cause = INCONSISTENT[fault]
    with pytest.raises(InputError, match=f"sample.dat.*{cause}"):
        opened(data)[0].temperature()


def test_a_tiff_whose_pages_form_a_loop_ends(opened):
    data = build.tiff()
    file = opened(patched(data, 10 + 12 * struct.unpack_from("<H", data, 8)[0], "<I", 8))
    assert (len(file), file.findings[0].code) == (1, "sequence_cut_short")


def test_a_file_past_the_limit_is_refused_unread(tmp_path):
    with (tmp_path / "huge.jpg").open("wb") as file:
        file.write(build.flir())
        file.truncate(257 * 2**20)
    with pytest.raises(InputError, match="limit of 256 MiB"):
        open_frames(tmp_path / "huge.jpg")
