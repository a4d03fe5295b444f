"""The camera record of an FFF block: settings, calibration, model and time."""

from datetime import UTC, datetime, timedelta, timezone
from math import inf
from typing import NamedTuple

from irpipe.physics.arrays import ZERO_CELSIUS
from irpipe.physics.atmosphere import Atmosphere
from irpipe.physics.radiometry import PlanckResponse
from irpipe.readers.cameras.calibration import Calibration
from irpipe.readers.cameras.camera_settings import CameraSettings, stored_settings
from irpipe.readers.cameras.errors import Damaged
from irpipe.readers.cameras.flir.directory import byte_order
from irpipe.readers.cameras.source import Bytes, text, unpack

_WHAT = "camera record"


class CameraInfo(NamedTuple):
    settings: CameraSettings
    calibration: Calibration
    calibrated_range: tuple[float, float]
    model: str | None
    time: datetime | None

    @property
    def is_calibrated(self) -> bool:
        """Calibration gives each of FLIR's small cores an R and an O of its own, in place of these."""
        return self.calibration.response != PlanckResponse(366_545, 1428, 1) or abs(self.calibration.offset) != 342


def read_camera_info(record: Bytes) -> CameraInfo:
    order = byte_order(record, _WHAT)
    emissivity, distance, reflected, air, humidity = unpack(order + "4f12xf", record, 0x20, _WHAT)
    settings = stored_settings(
        emissivity=emissivity,
        reflected_temperature=reflected - ZERO_CELSIUS,
        distance=distance,
        air_temperature=air - ZERO_CELSIUS,
        humidity=humidity / 100 if humidity > 2 else min(humidity, 1.0),  # some software stores a percentage
    )
    highest, lowest = unpack(order + "2f", record, 0x90, _WHAT)
    calibrated = (lowest - ZERO_CELSIUS, highest - ZERO_CELSIUS)
    return CameraInfo(
        settings, _calibration(record, order, calibrated), calibrated, text(record[0xD4:0xF4]), _time(record, order)
    )


def _calibration(record: Bytes, order: str, calibrated: tuple[float, float]) -> Calibration:
    window, transmission = unpack(order + "2f", record, 0x30, _WHAT)
    r1, b, f = unpack(order + "3f", record, 0x58, _WHAT)
    alpha1, alpha2, beta1, beta2, x = unpack(order + "5f", record, 0x70, _WHAT)
    offset, r2, floor, ceiling = unpack(order + "ifHH", record, 0x308, _WHAT)
    if not (0 < r1 < inf and 0 < r2 < inf and 100 < b < 20_000 and abs(f) < 100):
        raise Damaged(f"its calibration is impossible (R1 = {r1:g}, R2 = {r2:g}, B = {b:g}, F = {f:g})")
    if not 0.001 < transmission <= 1 or (transmission < 1 and not 0 < window < 5000):
        raise Damaged(f"its window has a transmission of {transmission:g} at {window:g} K")
    atmosphere = Atmosphere(x, alpha1, alpha2, beta1, beta2)
    # Without a window its temperature has no effect, and one that drifts would defeat the reuse of tables.
    window_temperature = window - ZERO_CELSIUS if transmission < 1 else 20.0
    response = PlanckResponse(r1 / r2, b, f)
    # The counts at which the camera saturates. Limits inside its calibrated range cannot be those, and are not used.
    low, high = (float(response.signal(end)) - offset for end in calibrated)
    usable = (floor + 1 if floor <= low + 1 < high else 1, ceiling - 1 if low < high - 1 <= ceiling else 65534)
    return Calibration(response, offset, transmission, window_temperature, atmosphere, usable)


def _time(record: Bytes, order: str) -> datetime | None:
    seconds, milliseconds, minutes_west = unpack(order + "IIh", record, 0x384, _WHAT)
    if not seconds:
        return None
    time = datetime(1970, 1, 1, tzinfo=UTC) + timedelta(seconds=seconds, milliseconds=milliseconds & 0xFFFF)
    if minutes_west == 0 or abs(minutes_west) > 15 * 60:  # a zone of 0 may never have been set, so it is not UTC
        return time.replace(tzinfo=None)
    return time.astimezone(timezone(timedelta(minutes=-minutes_west)))
