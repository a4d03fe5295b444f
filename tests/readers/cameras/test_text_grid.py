import json
from datetime import datetime

import numpy as np
import pytest

from irpipe import InputError
from irpipe.readers.cameras.text_grid import NotAGrid, read_grid
from tests.readers.loggers.samples import SAMPLES
from tests.readers.tables.files import codes, write, write_workbook
from tests.readers.tables.grids import FAHRENHEIT, GRIDS, IMAGE, numbers, rows


@pytest.mark.parametrize("layout", GRIDS)
def test_each_layout_gives_the_same_image(tmp_path, layout):
    name, encoding, text = GRIDS[layout]
    grid = read_grid(write(tmp_path, text, encoding))
    np.testing.assert_allclose(grid.temperatures, IMAGE, atol=1e-4)
    assert (grid.format, grid.temperatures.dtype, grid.findings) == (name, np.float32, ())


def test_settings_in_the_header(tmp_path):
    hikmicro, flir, bare = (read_grid(write(tmp_path, GRIDS[name][2])) for name in ("HIKMICRO", "FLIR Tools", "bare"))
    assert hikmicro[2:6] == (datetime(2025, 2, 13, 9), "M30", 0.93, 20)
    assert flir[2:6] == (None, None, 0.93, 20)
    assert bare[2:6] == (None, None, None, None)


def test_a_workbook_with_the_unit_in_the_sheets_name(tmp_path):
    cells = FAHRENHEIT.tolist()
    cells[0][0], cells[2][3] = "---", "hot"
    grid = read_grid(write_workbook(tmp_path, {"IR 1 °F": cells}))
    assert np.argwhere(np.isnan(grid.temperatures)).tolist() == [[0, 0], [2, 3]]
    np.testing.assert_allclose(grid.temperatures[3:], IMAGE[3:], atol=1e-5)
    assert "row 3: 'hot'" in grid.findings[0].message


@pytest.mark.parametrize("shape", [(2, 2), (3, 4), (300, 25)])
def test_small_even_and_masked_images_come_back_whole(tmp_path, shape):
    image = np.arange(np.prod(shape), dtype=float).reshape(shape) / (1 if shape[0] < 10 else 100)
    masked = np.where(np.arange(shape[0])[:, None] < 0.9 * shape[0] - 1, np.nan, image)
    for expected in (image, masked):
        np.testing.assert_allclose(read_grid(write(tmp_path, rows(expected))).temperatures, expected, atol=1e-4)


def test_counts_need_a_scale(tmp_path):
    path = write(tmp_path, rows((IMAGE + 273.15) * 100, form="{:.0f}", end="\r"))
    with pytest.raises(InputError, match=r"raw counts.*--scale.*frames\.scale"):
        read_grid(path)
    np.testing.assert_allclose(read_grid(path, (0.01, -273.15)).temperatures, IMAGE, atol=1e-4)
    grid = read_grid(write(tmp_path, rows()), (0.01, -273.15))
    assert (grid.temperatures[0, 0], codes(grid)) == (pytest.approx(IMAGE[0, 0]), ["scale_ignored"])


@pytest.mark.parametrize(
    ("text", "code"),
    [
        (rows(IMAGE + 66), "unit_assumed"),
        (rows(np.where(IMAGE > 10, -9999, IMAGE)), "pixels_masked"),
        (rows(np.zeros((100, 160))), "grid_cut_short"),
        (rows(np.zeros((240, 160))), "frames_joined"),
        ("Line 1:," + rows(IMAGE[:1]) + rows(), "rows_skipped"),
        (rows() + "Maximum 21.5 at x 3\n", "rows_skipped"),
        (rows(IMAGE[:2]) + "\n" + rows(), "rows_skipped"),
        ("Unit: Réaumur\n" + rows(), "unit_assumed"),
        ("Date: 02/03/2025 10:00:00\n" + rows(), "time_unread"),
    ],
    ids=["fahrenheit", "out of range", "few rows", "two frames", "above", "below", "blank", "unit", "time"],
)
def test_doubts_are_flagged(tmp_path, text, code):
    assert codes(read_grid(write(tmp_path, text)), "warning") == [code]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (rows()[:-20], "line 6.*cut short"),
        (rows()[:-2], "line 6.*cut short"),
        (rows(IMAGE[:1, :5]) + rows(), "line 1"),
        (rows() + rows(IMAGE[:1, :4]) + rows(), "line 7: this row has 4 cells"),
        ("10,7\n" + rows(), "declares 10 × 7"),
        (numbers(1, ",") + rows(first=1).replace("\n4,", "\n5,"), "row numbers break off"),
        (numbers(1, ",") + rows(IMAGE[:, :9], first=1), "11 wide"),
        (rows() + "Total," + rows(IMAGE[:1, 1:]), "not part of the image"),
        (f"Frame 1,{rows(IMAGE[:1])}Frame 2,{rows(IMAGE[:1])}", "second frame"),
        (rows() + "\n" + rows(), "line 8: a second frame"),
        ("Units = Radiance (W/cm^2-sr)\n" + rows(), "not temperatures"),
    ],
    ids=lambda value: value[:12],
)
def test_a_damaged_grid_is_refused_as_a_grid(tmp_path, text, cause):
    with pytest.raises(InputError, match=cause) as caught:
        read_grid(write(tmp_path, text))
    assert not isinstance(caught.value, NotAGrid)


@pytest.mark.parametrize(
    "text",
    [
        *(sample[3] for sample in SAMPLES.values()),
        "",
        "Wall A, 2 m from the door.\nTaken at 3, 4 and 5.\n",
        "regions:\n  foil: {box: [7, 7, 12, 12]}\n  brick: {box: [59, 39, 101, 81]}\n",
        "Time (s),Rise (K)\n0.2,1.0\n0.4,1.3\n",
        rows(np.tile(IMAGE[:, :2], (5, 1))),
        ",".join(f"T{number}" for number in range(10)) + "\n" + rows(),
        "Time" + numbers(101, ",") + rows(first=0),
        rows(np.column_stack([np.arange(6) * 60, IMAGE])),
        rows(np.tile(IMAGE, (9, 1))),
        rows(np.tile(IMAGE, (2, 1)) * (np.arange(10) != 4)),
        rows(end=",OK\n"),
        b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR",
    ],
    ids=lambda value: repr(value[:12]),
)
def test_other_files_are_not_grids(tmp_path, text):
    with pytest.raises(NotAGrid):
        read_grid(write(tmp_path, text))


def test_a_row_of_empty_cells_keeps_its_place(tmp_path):
    image = read_grid(write(tmp_path, rows(IMAGE[:2]) + "," * 9 + "\n" + rows(IMAGE[3:]))).temperatures
    assert np.isnan(image[2]).all()
    np.testing.assert_allclose(image[3:], IMAGE[3:], atol=1e-4)


@pytest.mark.parametrize("shape", [(20, 12), (300, 32), (30, 100), (500, 80)])
@pytest.mark.parametrize("clock", [False, True])
def test_a_bare_log_is_no_image_and_a_picture_of_its_size_is(tmp_path, shape, clock):
    random = np.random.default_rng(2)
    y, x = np.indices(shape)
    noise = random.normal(0, 0.03, shape)
    log = random.normal(18, 2, shape[1]) + np.sin(y / 50) + noise
    if clock:
        log[:, 0] = 1.7e9 + np.cumsum(random.integers(58, 63, shape[0]))
    with pytest.raises(NotAGrid):
        read_grid(write(tmp_path, rows(log)))
    stud = 18 - 1.5 * np.exp(-(((x - shape[1] / 2) / (shape[1] / 4)) ** 2)) + noise
    assert read_grid(write(tmp_path, rows(stud))).temperatures.shape == shape


def test_real_exports(reference_data):
    entries = json.loads((reference_data / "files/files.json").read_text())
    entries = [entry for entry in entries if entry["path"].startswith("text/") and "frames" in entry]
    assert entries
    for entry in entries:
        image = read_grid(reference_data / "files" / entry["path"]).temperatures
        assert list(image.shape) == entry["frames"]["shape"]
        for row, column, value in entry["frames"]["pixels"]:
            assert image[row, column] == pytest.approx(value, abs=1e-3)
