import json

import numpy as np
import pytest
from typer.testing import CliRunner

from irpipe.cli import app
from tests.readers.cameras.builders import WALL, flir, picture, tiff


@pytest.fixture
def info(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "wall.jpg").write_bytes(flir())
    (tmp_path / "photo.png").write_bytes(picture("PNG"))
    (tmp_path / "blank.tiff").write_bytes(tiff(np.full((3, 4), np.nan, "f4")))
    (tmp_path / "log.csv").write_text("Time,Ta (°F)\n01/02/2025 10:00,50\n01/02/2025 10:10,86\n", encoding="utf-8")
    return lambda *arguments: CliRunner().invoke(app, ["info", *arguments], catch_exceptions=False)


def test_json_has_an_entry_for_every_argument_and_exit_2_for_a_bad_one(info):
    done = info("--json", "photo.png", "wall.jpg", "absent.jpg", "blank.tiff")
    photo, wall, absent, blank = json.loads(done.stdout, parse_constant=pytest.fail)
    assert done.exit_code == 2
    assert photo.keys() == absent.keys() == {"path", "error"}
    assert "no temperatures" in photo["error"]
    expected = {"path": "wall.jpg", "frames": 1, "shape": [24, 32], "time": "2025-02-11T11:30:15", "emissivity": 0.9}
    assert {key: wall[key] for key in expected} == expected
    assert [wall["min"], wall["mean"], wall["max"]] == pytest.approx([WALL.min(), WALL.mean(), WALL.max()], abs=0.004)
    assert (blank["mean"], blank["time"], blank["missing_pixels"]) == (None, None, 12)


@pytest.mark.parametrize(("order", "day"), [("day_first", "2025-02-01"), ("month_first", "2025-01-02")])
def test_a_log(info, order, day):
    (log,) = json.loads(info("--json", "log.csv", "--date-format", order).stdout)
    assert (log["rows"], log["start"], log["end"]) == (2, f"{day}T10:00:00", f"{day}T10:10:00")
    assert log["channels"] == [{"name": "Ta", "unit": "°C", "mean": pytest.approx(20)}]


def test_a_bad_date_format_names_the_flag(info):
    assert "--date-format should be" in info("log.csv", "--date-format", "european").stderr


def test_plain_output(info):
    done = info("wall.jpg", "log.csv", "--date-format", "day_first")
    assert done.exit_code == 0
    assert all(words in done.stdout for words in ("FLIR JPEG", "24 rows × 32 columns", "12.00 °C", "20 °C"))


def test_a_folder_stands_for_its_files(info):
    assert {"wall.jpg", "blank.tiff"} <= set(info(".").stdout.split())
