from datetime import timedelta, timezone
from pathlib import Path

import numpy as np
import pytest
from PIL import Image
from typer.testing import CliRunner

from irpipe.cli import app
from irpipe.errors import InputError
from irpipe.readers.cameras import CameraSettings, open_frames
from simulation.flir_writer import flir_jpeg
from tests.readers.cameras.builders import TIME, WALL, bmt, exif, fff, flir, picture, tiff


@pytest.fixture
def convert(tmp_path, monkeypatch):
    """Write these files, and convert them into `out`."""
    monkeypatch.chdir(tmp_path)

    def run(files, *flags, to="csv", out="out", arguments=None):
        for name, data in files.items():
            Path(name).parent.mkdir(exist_ok=True)
            Path(name).write_bytes(data)
        line = ["convert", *(arguments or files), "--to", to, "--out", out, *flags]
        return CliRunner().invoke(app, line, catch_exceptions=False)

    return run


def written():
    return sorted(path.name for path in Path("out").iterdir())


def grid(name):
    return np.loadtxt(Path("out", name), delimiter=",")


def test_csv_is_a_bare_grid_and_a_sequence_is_numbered(convert):
    holed = np.where(WALL > 27, np.nan, WALL)
    assert convert({"one.jpg": flir(holed), "two.seq": fff() + fff(WALL + 1)}).exit_code == 0
    assert written() == ["one.csv", "two_0000.csv", "two_0001.csv"]
    np.testing.assert_allclose(grid("one.csv"), holed, atol=0.004)
    np.testing.assert_allclose(grid("two_0001.csv"), WALL + 1, atol=0.004)


@pytest.mark.parametrize("to", ["tiff", "netcdf"])
def test_own_output_reads_back_whole(convert, to):
    times = [TIME.replace(microsecond=123_000, tzinfo=timezone(timedelta(hours=-3.5))), TIME, None]
    sequence = b"".join(fff(np.where(WALL > 27, np.nan, WALL), time=time) for time in times)
    convert({"wall.seq": sequence}, "--emissivity", "0.8", to=to)
    frames = [frame for name in written() for frame in open_frames(Path("out", name))]
    for frame, original, time in zip(frames, open_frames("wall.seq"), times, strict=True):
        assert str(frame.time) == str(time)
        assert (frame.camera, frame.settings) == ("Simulated", CameraSettings(0.8, 5, 1, 20, 0.5))
        np.testing.assert_array_equal(frame.temperature(), original.temperature(CameraSettings(0.8)))


@pytest.mark.parametrize("to", ["csv", "tiff", "netcdf", "png"])
def test_no_position_reaches_any_output(convert, to):
    located = picture(exif=exif("FLIR", gps=True))
    assert b"SECRET-PLACE" in located
    assert convert({"$^$.jpg": flir_jpeg(fff(photo=located), located)}, to=to).exit_code == 0
    (output,) = Path("out").iterdir()
    assert not any(trace in output.read_bytes() for trace in (b"SECRET-PLACE", b"Exif\0"))
    if to in ("tiff", "png"):
        with Image.open(output) as image:
            assert 0x8825 not in image.getexif()


def test_a_bad_file_does_not_stop_the_rest_or_harm_earlier_output(convert):
    convert({"a.seq": fff() * 2})
    done = convert({"a.seq": fff(WALL + 5) + fff(emissivity=1e-9), "b.png": picture("PNG"), "c.bmt": bmt()})
    assert done.exit_code == 2
    assert "a.seq, frame 1" in done.stderr
    assert "b.png" in done.stderr
    assert written() == ["a_0000.csv", "a_0001.csv", "c.csv"]
    np.testing.assert_allclose(grid("a_0000.csv"), WALL, atol=0.004)


def test_inputs_that_share_a_stem_keep_apart(convert):
    convert({"a.jpg": flir(), "day2/A.bmt": bmt(WALL + 1), "a_2.bmt": bmt(WALL + 2)})
    rises = {name: round((grid(name) - WALL).mean()) for name in written()}
    assert rises == {"a.csv": 0, "A_3.csv": 1, "a_2.csv": 2}


def test_an_input_is_never_overwritten(convert):
    done = convert({"out/a.jpg": flir(WALL + 1), "out/a.tiff": tiff()}, to="tiff", out="out/../out")
    assert (done.exit_code, done.stderr.count("overwrite an input")) == (2, 2)
    assert Path("out/a.tiff").read_bytes() == tiff()


def test_a_folder_is_converted_without_its_strays(convert):
    done = convert({"in/a.jpg": flir(), "in/b.png": picture("PNG")}, arguments=["in"])
    assert (done.exit_code, written()) == (0, ["a.csv"])
    assert convert({"none/b.png": picture("PNG")}, arguments=["none"]).exit_code == 2


def test_a_grid_is_corrected_only_with_what_it_was_recorded_with(convert):
    assert "--recorded-emissivity" in convert({"a.tiff": tiff()}, "--emissivity", "0.7").stderr
    recorded = ["--recorded-emissivity", "0.9", "--recorded-reflected-temperature", "5"]
    assert convert({"a.tiff": tiff(), "b.bmt": bmt()}, "--emissivity", "0.7", *recorded).exit_code == 0
    np.testing.assert_allclose(grid("a.csv"), grid("b.csv"), atol=1e-4)
    assert (grid("a.csv") > WALL + 1).all()


def test_a_flag_that_changes_nothing_is_pointed_out(convert):
    done = convert({"a.bmt": bmt()}, "--distance", "20", "--recorded-emissivity", "0.5")
    assert "change nothing" in done.stderr
    assert "stores its own settings" in done.stderr


@pytest.mark.parametrize(
    "flags", ["--emissivity 95", "--humidity 50", "--distance nan", "--scale 0", "--scale-offset 1"]
)
def test_impossible_flags_are_refused_before_any_work(convert, flags):
    with pytest.raises(InputError, match=flags.split()[0].strip("-").replace("-", " ")):
        convert({"a.jpg": flir()}, *flags.split())
    assert not Path("out").exists()
