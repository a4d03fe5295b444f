from datetime import datetime

import numpy as np
import pytest

from irpipe import InputError
from tests.readers.tables.grids import FAHRENHEIT, IMAGE, rows


def video(*images):
    frames = (
        f"time:2025/02/11 12:45:4{number}.205\r\n" + rows(image, end=",\r\n") + "\r\n"
        for number, image in enumerate(images)
    )
    return ("Temperature Unit :,Fahrenheit Degree\r\n\r\nImage\r\n\r\n" + "".join(frames)).encode("utf-8-sig")


@pytest.mark.parametrize("count", [1, 3])
def test_each_frame_has_its_time_and_the_files_unit(opened, count):
    file = opened(video(*(FAHRENHEIT + 1.8 * number for number in range(count))))
    assert len(file) == count
    for number, frame in enumerate(file):
        assert (frame.time, frame.findings) == (datetime(2025, 2, 11, 12, 45, 40 + number, 205_000), ())
        np.testing.assert_allclose(frame.temperature(), IMAGE + number, atol=1e-4)


@pytest.mark.parametrize("lost", [9, 30, 150])
def test_a_recording_cut_short_keeps_its_whole_frames(opened, lost):
    file = opened(video(FAHRENHEIT, FAHRENHEIT, FAHRENHEIT)[:-lost])
    assert (len(file), [finding.code for finding in file.findings]) == (2, ["sequence_cut_short"])


def test_a_frame_of_another_size_is_refused(opened):
    with pytest.raises(InputError, match="frame 1 has 10 × 5"):
        opened(video(FAHRENHEIT, FAHRENHEIT[1:], FAHRENHEIT))[1].temperature()
