"""From 16-bit counts to radiance and temperature. A table of all 65,536 counts is exact, and is kept for reuse."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from irpipe.physics.arrays import Array
from irpipe.physics.atmosphere import Atmosphere
from irpipe.physics.radiometry import Response, emitted_signal
from irpipe.readers.cameras.camera_settings import CameraSettings


@dataclass(frozen=True)
class Calibration:
    """The measured signal is count + `offset`. A count outside `usable`, ends included, is a saturated pixel."""

    response: Response
    offset: float = 0.0
    window_transmission: float = 1.0
    window_temperature: float = 20.0
    atmosphere: Atmosphere | None = None
    usable: tuple[int, int] = (1, 65534)

    def air_transmission(self, settings: CameraSettings) -> float:
        distance, air_temperature, humidity = settings.distance, settings.air_temperature, settings.humidity
        if self.atmosphere is None or distance is None or air_temperature is None or humidity is None:
            return 1.0
        try:
            return self.atmosphere.transmission(distance, air_temperature, humidity)
        except (OverflowError, ValueError):
            return float("nan")


@lru_cache(maxsize=32)
def radiance_table(calibration: Calibration, settings: CameraSettings, response: Response) -> Array:
    radiance = _leaving_radiance(calibration, settings)
    temperature = calibration.response.temperature(radiance)
    if response != calibration.response:
        radiance = response.signal(temperature)
    return _single(np.where(np.isnan(temperature), np.nan, radiance))


@lru_cache(maxsize=32)
def temperature_table(calibration: Calibration, settings: CameraSettings) -> Array:
    signal, response = _leaving_radiance(calibration, settings), calibration.response
    if settings.emissivity is not None and settings.reflected_temperature is not None:
        signal = emitted_signal(signal, settings.emissivity, response.signal(settings.reflected_temperature))
    return _single(response.temperature(signal))


def _leaving_radiance(calibration: Calibration, settings: CameraSettings) -> Array:
    signal = np.arange(65536.0) + calibration.offset
    signal[: calibration.usable[0]] = signal[calibration.usable[1] + 1 :] = np.nan
    for transmission, temperature in (
        (calibration.window_transmission, calibration.window_temperature),
        (calibration.air_transmission(settings), settings.air_temperature),
    ):
        if transmission != 1 and temperature is not None:
            signal = emitted_signal(signal, transmission, calibration.response.signal(temperature))
    return signal


def _single(table: Array) -> Array:
    return np.where(np.abs(table) < 1e30, table, np.nan).astype(np.float32)
