"""Real files against their makers' exports. The project may not hold them, so these tests need the reference data."""

import json

import numpy as np
import pytest

from irpipe.errors import InputError
from irpipe.readers.cameras import open_frames


def entries(reference_data, kind):
    listed = json.loads((reference_data / "files/files.json").read_text(encoding="utf-8"))
    found = [(reference_data / "files" / entry["path"], entry[kind]) for entry in listed if kind in entry]
    assert found
    return found


def test_listed_pixels(reference_data):
    for path, expected in entries(reference_data, "frames"):
        rows, columns, values = zip(*expected["pixels"], strict=True)
        read = open_frames(path)[0].temperature()[rows, columns]
        np.testing.assert_allclose(read, np.array(values, float), atol=expected["abs"], rtol=0, err_msg=path.name)


def test_listed_refusals(reference_data):
    for path, words in entries(reference_data, "refused"):
        with pytest.raises(InputError, match="(?i)" + "|".join(words)):
            open_frames(path)


@pytest.mark.parametrize(
    ("camera_file", "export", "worst"),
    [
        ("flir/e40bx_with_flirtools_csv.jpg", "text/flir_tools.csv", 0.0006),
        ("tiff/imagej_float32.tif", "text/flir_tools.csv", 0.0012),
        ("fluke/wall.is2", "text/smartview_utf16_fahrenheit.txt", 0.035),
    ],
)
def test_every_pixel_against_the_makers_export(reference_data, camera_file, export, worst):
    ours, theirs = (open_frames(reference_data / "files" / name)[0].temperature() for name in (camera_file, export))
    np.testing.assert_allclose(ours, theirs, atol=worst, rtol=0)
