import numpy as np
import pytest

import irpipe
from irpipe.readers.cameras import CameraSettings
from simulation.flir_writer import Planck
from tests.readers.cameras import builders as build
from tests.readers.cameras.builders import WALL

COUNTS = np.rint(Planck().signal(WALL) - Planck().o).astype(np.uint16)
NOMINAL = Planck(r1=366_545, r2=1, b=1428, o=342)


def warned(findings):
    return [finding.code for finding in findings if finding.severity == "warning"]


@pytest.mark.parametrize(
    ("data", "code"),
    [
        (build.flir(planck=NOMINAL), "camera_uncalibrated"),
        (build.flir(WALL + 80), "temperatures_implausible"),
        (build.tiff((WALL - 90).astype("f4")), "temperatures_implausible"),
        (build.tiff(np.full((4, 4), np.nan, "f4")), "temperatures_implausible"),
        (build.flir(COUNTS, emissivity=0.05, reflected_temperature=60), "settings_implausible"),
        (build.flir(COUNTS, emissivity=0.1, reflected_temperature=0), "settings_implausible"),
    ],
    ids=range(6),
)
def test_what_cannot_be_a_building_warns(opened, data, code):
    file = opened(data)
    assert warned(file[0].findings) == [code]
    with pytest.warns(UserWarning, match="sample.dat"):
        irpipe.read_frames(file.path)


def test_the_settings_that_are_used_are_judged(opened):
    bad = CameraSettings(0.05, 60)
    assert not opened(build.flir(COUNTS, **bad.known()))[0].findings_with(CameraSettings(0.9, 20))
    for data in (build.flir(), build.bmt()):
        assert warned(opened(data)[0].findings_with(bad)) == ["settings_implausible"]
