import io

import numpy as np
import pytest
from PIL import Image

from irpipe.errors import InputError
from irpipe.readers.cameras import CameraSettings, NotAThermogram
from tests.readers.cameras import builders as build
from tests.readers.cameras.builders import SAMPLES, TIME, WALL

FROM_A_DESCRIPTION = {"testo_890.bmt", "fluke_rex.is2", "infiray.jpg"}


def codes(file):
    return [finding.code for finding in file.findings + file[0].findings]


@pytest.mark.parametrize("name", SAMPLES)
def test_each_format_is_recognised_by_content_and_gives_the_wall(opened, name):
    data, step = SAMPLES[name]
    file = opened(data)
    assert (len(file), file[0].shape, file[0].temperature().dtype) == (1, WALL.shape, np.float32)
    np.testing.assert_allclose(file[0].temperature(), WALL, atol=step, rtol=0)
    assert codes(file) == ["format_unverified"] * (name in FROM_A_DESCRIPTION)


@pytest.mark.parametrize(
    ("name", "camera", "time", "emissivity", "reflected"),
    [
        ("flir_raw.jpg", "Simulated", TIME, 0.9, 5),
        ("testo_872.bmt", "testo 872", TIME, 0.9, 5),
        ("testo_882.bmt", "testo 882", TIME, 0.9, 5),
        ("testo_890.bmt", None, None, None, None),
        ("fluke.is2", "Fluke Ti400", TIME, 0.9, 5),
        ("fluke_older.is2", "Fluke Ti25", None, 0.9, 5),
        ("infratec.irb", "VARIOCAM", TIME, 1, 5),
        ("infiray.irg", None, None, 0.9, None),
        ("infiray.jpg", None, TIME, 0.9, None),
        ("hti.jpg", "HT-04D", TIME, 0.9, None),
    ],
)
def test_camera_time_and_settings(opened, name, camera, time, emissivity, reflected):
    frame = opened(SAMPLES[name][0])[0]
    assert (frame.camera, frame.time) == (camera, time)
    assert (frame.settings.emissivity, frame.settings.reflected_temperature) == (emissivity, reflected)


@pytest.mark.parametrize("name", ["testo_872.bmt", "testo_882.bmt", "fluke.is2", "infiray.irg", "hti.jpg"])
def test_the_photo_is_kept(opened, name):
    assert Image.open(io.BytesIO(opened(SAMPLES[name][0])[0].photo)).size == (32, 24)


def test_the_older_fluke_photo_is_big_endian_rgb565(opened):
    assert Image.open(io.BytesIO(opened(build.fluke_older())[0].photo)).getpixel((0, 0)) == (248, 0, 0)


def test_testo_records_come_in_any_order(opened):
    np.testing.assert_allclose(opened(build.bmt(reverse=True))[0].temperature(), WALL, atol=1e-5)


def test_testo_pixels_out_of_range_are_not_read_as_zero(opened):
    wall = WALL.astype("<f4")
    wall[0, :3] = 0.0, -25.0, 0.0
    wall.view("<u4")[0, 2] = 0x82
    file = opened(build.bmt(wall))
    np.testing.assert_array_equal(file[0].temperature()[0, :3], [0, -25, np.nan])
    assert codes(file) == ["pixels_masked", "pixels_out_of_range"]


def test_testo_pixels_above_450_degrees_do_not_wrap(opened):
    np.testing.assert_allclose(opened(build.tofo(WALL + 600))[0].temperature(), WALL + 600, atol=0.009)


def test_an_edited_testo_emissivity_is_pointed_out(opened):
    assert codes(opened(build.tofo(original_emissivity=0.95))) == ["format_unverified"]


def test_testo_890_with_a_false_length_a_doubled_grid_and_a_trailer(opened):
    settings = build.bmt_record(5, np.array([0] * 14 + [0.93, 0, 0, 18.0], "<f8").tobytes())
    doubled = build.bmt_record(108, build.sized_grid(np.kron(WALL, np.ones((2, 2)))))
    frame = opened(build.bmt_with(settings, build.bmt_record(28, build.sized_grid(), 12), doubled) + bytes(16))[0]
    np.testing.assert_allclose(frame.temperature(), WALL, atol=1e-5)
    assert frame.settings == CameraSettings(0.93, 18)


def test_fluke_transmission_is_applied_and_pointed_out(opened):
    file = opened(build.archive(build.fluke_members(transmission=0.8)))
    np.testing.assert_allclose(file[0].temperature(), WALL, atol=0.014)
    assert codes(file) == ["format_unverified"]


def test_fluke_tenths_below_zero(opened):
    file = opened(build.archive(build.fluke_rex_members(WALL - 20)))
    np.testing.assert_allclose(file[0].temperature(), WALL - 20, atol=0.051)


def test_infratec_filler_at_the_cold_end_of_the_table_is_no_temperature(opened):
    temperatures = opened(build.irb(np.where(WALL.min() == WALL, -50.0, WALL)))[0].temperature()
    assert np.argwhere(np.isnan(temperatures)).tolist() == [[0, 0]]


@pytest.mark.parametrize("variant", [{"flag": 1}, {"magic": b"\xb0\x0b"}, {"magic": b"\x04\xa0"}])
def test_irg_in_tenths_of_a_kelvin(opened, variant):
    file = opened(build.irg(per_kelvin=10, **variant))
    np.testing.assert_allclose(file[0].temperature(), WALL, atol=0.051)
    assert codes(file) == ["format_unverified"]


@pytest.mark.parametrize(("wall", "declared"), [(np.kron(WALL, np.ones((8, 8))), (0, 0)), (WALL, WALL.shape)])
def test_infiray_pictures_lie_as_the_sensor_does(opened, wall, declared):
    np.testing.assert_allclose(opened(build.infiray_jpeg(wall, declared))[0].temperature(), wall, atol=0.008)


def test_a_vevor_irg_has_its_time_in_its_name_and_its_settings(opened):
    data = bytearray(build.irg(magic=b"\xba\xab", per_kelvin=10))
    data[34:46] = np.array([2_781_500, 2_931_500, 20_000], "<u4").tobytes()
    file = opened(bytes(data), "250211113015.irg")
    assert (file[0].time, file[0].settings, codes(file)) == (TIME, CameraSettings(0.9, 5, 2, 20), [])
    assert file[0].photo == build.picture()


def test_a_phone_app_may_store_only_the_time_of_saving(opened):
    tags = Image.Exif()
    tags[0x0132] = f"{TIME:%Y-%m-%d %H:%M:%S}"
    assert opened(build.infiray_jpeg(tags=tags))[0].time == TIME
    assert opened(build.infiray_jpeg(tags=Image.Exif()), "P2L_250211_113015_499.jpg")[0].time == TIME


def test_a_seek_file_is_refused_by_its_suffix_even_without_an_end(opened):
    with pytest.raises(InputError, match="Seek"):
        opened(build.picture()[:-2], "img.hir")


def test_a_text_grid_is_a_frame_and_a_log_is_not(opened):
    grid = "\n".join(",".join(f"{value:.2f}" for value in row) for row in WALL) + "\n"
    np.testing.assert_allclose(opened(grid.encode())[0].temperature(), WALL, atol=1e-5)
    with pytest.raises(NotAThermogram):
        opened(b"time,Ta,Ts\n2025-02-11 11:00,20.1,18.2\n2025-02-11 11:01,20.2,18.3\n")


REFUSED = {
    "DJI": build.jpeg_with((0xE3, bytes(60_000)), exif=build.exif("DJI")),
    "HIKMICRO Analyzer": build.picture() + b"HDRI" + bytes(8) + np.array([256, 192], "<u4").tobytes() + bytes(99),
    "DJI radiometric": build.jpeg_with((0xE4, bytes(60_000)), exif=build.exif("DJI"))[:-2],
    "Bosch": build.jpeg_with((0xEF, bytes(40_000))),
    "Seek": build.picture(exif=build.exif("Seek Thermal")) + bytes(40_000),
    "HIKMICRO radiometric": build.jpeg_with((0xE3, b"SDMP" + bytes(99))),
    "UNI-T": build.picture("BMP") + bytes(range(256)) * 9,
    "SmartView": build.fluke_older(pixel_block=0x10),
    "compressed.*IRBIS": build.irb(compression=1),
    "sequence.*IRBIS": build.irb(images=2),
    "another scale": build.irg(per_kelvin=10),
    "--scale": build.tiff(np.full((4, 4), 7300, "u2")),
    "IRSoft": build.bmt_with(build.bmt_record(7, bytes(80))),
    "NetCDF-4": b"CDF\x01" + bytes(60),
}


@pytest.mark.parametrize("cure", REFUSED)
def test_a_refusal_names_the_file_and_what_to_do(opened, cure):
    with pytest.raises(InputError, match=f"sample.dat.*{cure}") as refusal:
        opened(REFUSED[cure])
    assert not isinstance(refusal.value, NotAThermogram)


STRAYS = {
    **{kind: build.picture(kind) for kind in ("JPEG", "PNG", "BMP", "TIFF", "GIF")},
    "grey TIFF": build.picture("TIFF", mode="L"),
    "16-bit PNG": build.picture("PNG", mode="I;16"),
    "FLIR photo": build.picture(exif=build.exif("FLIR Systems AB")),
    "DJI photo": build.picture(exif=build.exif("DJI")),
    "two joined photos": build.picture() * 2,
    "Thumbs.db": bytes(range(256)) + bytes(99),
    "empty": b"",
}


@pytest.mark.parametrize("kind", STRAYS)
def test_a_picture_is_never_read_as_temperatures(opened, kind):
    with pytest.raises(NotAThermogram, match=r"sample\.dat"):
        opened(STRAYS[kind], scale=(0.1, 0))


def test_a_bare_preview_under_a_cameras_suffix_is_a_loss_and_not_a_stray(opened):
    with pytest.raises(InputError, match="damaged") as refusal:
        opened(build.picture(), "IR000123.BMT")
    assert not isinstance(refusal.value, NotAThermogram)
