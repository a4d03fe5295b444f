import numpy as np
import pytest
from scipy.integrate import quad

from irpipe.errors import InputError
from irpipe.physics.radiometry import BandResponse
from irpipe.readers.cameras import CameraSettings
from tests.readers.cameras.builders import SAMPLES, WALL, flir, tiff

BAND = BandResponse()


def band_radiance(celsius):
    """Planck's law over 7.5 to 14 µm, by quadrature."""
    return quad(
        lambda micron: 1.191042972e8 / micron**5 / np.expm1(14387.76877 / micron / (celsius + 273.15)), 7.5, 14
    )[0]


@pytest.mark.parametrize("name", ["flir_raw.jpg", "testo_882.bmt", "fluke.is2"])
def test_radiance_undoes_the_cameras_settings(opened, name):
    frame = opened(SAMPLES[name][0])[0]
    own = frame.response
    apparent = own.temperature(0.9 * own.signal(WALL) + 0.1 * own.signal(5.0))
    for response in (own, BAND, opened(flir())[0].response):
        np.testing.assert_allclose(response.temperature(frame.radiance(response)), apparent, atol=0.011)
    np.testing.assert_allclose(frame.temperature(CameraSettings(emissivity=1)), apparent, atol=0.011)


def test_finished_temperatures_are_corrected_once_not_twice(opened):
    frame = opened(SAMPLES["testo_882.bmt"][0])[0]
    corrected = frame.temperature(CameraSettings(0.6, 25.0))[0, 0]
    leaving = 0.9 * band_radiance(12) + 0.1 * band_radiance(5)
    assert 0.6 * band_radiance(float(corrected)) + 0.4 * band_radiance(25) == pytest.approx(leaving, rel=1e-5)


def test_a_file_without_settings_is_corrected_only_once_they_are_given(opened):
    frame = opened(tiff())[0]
    assert frame.radiance(BAND)[0, 0] == pytest.approx(band_radiance(12), rel=1e-5)
    for incomplete in (frame, frame.recorded_with(0.9, None)):
        with pytest.raises(InputError, match="--recorded-emissivity"):
            incomplete.temperature(CameraSettings(emissivity=0.8))
    leaving = 0.9 * band_radiance(12) + 0.1 * band_radiance(5)
    assert frame.recorded_with(0.9, 5).radiance(BAND)[0, 0] == pytest.approx(leaving, rel=1e-5)


def test_recorded_with_never_replaces_what_the_file_stores(opened):
    assert opened(SAMPLES["infiray.irg"][0])[0].recorded_with(0.5, 18).settings == CameraSettings(0.9, 18)


def test_changing_a_result_does_not_change_the_frame(opened):
    frame = opened(tiff())[0]
    frame.temperature()[:] = 0
    np.testing.assert_allclose(frame.temperature(), WALL, atol=1e-5)
