"""A sensor of the study as a signal: its channels or its typed reading, in the role's unit, with its error."""

from collections.abc import Callable
from dataclasses import replace
from typing import Literal

import numpy as np

from irpipe.errors import SettingError
from irpipe.physics.arrays import Array, Values
from irpipe.records.logbook import Logbook
from irpipe.records.signal import Signal, side_by_side
from irpipe.results.uncertainty import Errors
from irpipe.settings.sensors import Sensor
from irpipe.settings.uncertainty import UncertaintySettings

Kind = Literal["temperature", "flux", "wind", "humidity"]
Key = tuple[str | int, ...]

THERMOMETER = 0.3  # K, the standard uncertainty of a typed temperature
HYGROMETER = 3.0  # % of relative humidity

_KINDS: dict[str, Kind] = {
    "heat_flux": "flux",
    "heat_flux_outside": "flux",
    "wind_speed": "wind",
    "humidity_inside": "humidity",
}
_MICROVOLTS = {"µV": 1.0, "mV": 1e3, "V": 1e6}
_UNITS: dict[Kind, dict[str, float]] = {
    "temperature": {"°C": 1.0},
    "flux": {"W/m²": 1.0, "kW/m²": 1e3},
    "wind": {"m/s": 1.0, "km/h": 1 / 3.6, "mph": 0.44704, "kn": 0.514444, "knots": 0.514444},
    "humidity": {"%": 1.0},
}
_PLAUSIBLE = {"temperature": (-90, 150), "flux": (-5000, 5000), "wind": (0, 60), "humidity": (1.01, 100)}


def kind_of(role: str) -> Kind:
    return _KINDS.get(role, "temperature")


def sensor_signal(
    sensor: Sensor, role: str, logbook: Logbook, uncertainty: UncertaintySettings, *key: str | int
) -> Signal:
    """In °C, W/m², m/s or %. Several channels are averaged."""
    kind = kind_of(role)
    unit = next(iter(_UNITS[kind]))
    if sensor.value is None:
        signal = _logged(sensor, kind, logbook, key)
    else:
        signal = Signal.of_one_reading(f"{role} (typed: {sensor.value:g})", unit, sensor.value)
    _check_plausible(signal.values, signal.label, kind, key)
    name = signal.label if sensor.value is None else f"for {role}"
    return replace(signal, error=_error(sensor, kind, name, uncertainty))


def _logged(sensor: Sensor, kind: Kind, logbook: Logbook, key: Key) -> Signal:
    channels = {name: logbook.channel(name, *key) for name in sensor.channel}
    table = side_by_side(channels)
    values = np.mean([table[name] * _factor(channels[name], sensor, kind, key) for name in channels], axis=0)
    names = tuple(channel.label for channel in channels.values())
    lone_row = table.clock.kind == "rows" and len(values) == 1
    return Signal(names, next(iter(_UNITS[kind])), table.clock, table.seconds, values, timeless=lone_row)


def _error(
    sensor: Sensor, kind: Kind, name: str, uncertainty: UncertaintySettings
) -> Callable[[Errors], tuple[Values, Values]]:
    instrument, usual = {
        "temperature": ("thermocouple", uncertainty.thermocouple)
        if sensor.value is None
        else ("thermometer", THERMOMETER),
        "flux": ("flux plate", uncertainty.heat_flux),
        "wind": ("anemometer", 0.0),
        "humidity": ("hygrometer", HYGROMETER),
    }[kind]
    label, size = f"{instrument} {name}", usual if sensor.uncertainty is None else sensor.uncertainty
    return lambda errors: (errors.factor(label, size), 0.0) if kind == "flux" else (1.0, errors.shift(label, size))


def _factor(channel: Signal, sensor: Sensor, kind: Kind, key: Key) -> float:
    name, unit, scale = channel.label, channel.unit, sensor.scale or 1.0
    if sensor.sensitivity:
        if kind != "flux" or unit not in _MICROVOLTS:
            raise SettingError(
                f"`sensitivity` is for a flux plate logged in µV, mV or V, and '{name}' is in "
                f"{unit or 'no stated unit'}. State its unit with the log's `units`, or use `scale`.",
                *key,
            )
        return scale * _MICROVOLTS[unit] / sensor.sensitivity
    if kind == "humidity" and ("%" in unit or unit.casefold() == "rh"):  # %RH, % r.F. and many more
        return scale
    if unit in _UNITS[kind] or not unit or abs(scale) != 1:
        return scale * _UNITS[kind].get(unit, 1.0)
    cure = "Give the plate's `sensitivity` in µV per W/m²" if kind == "flux" else "Name another channel"
    wanted = next(iter(_UNITS[kind]))
    raise SettingError(
        f"'{name}' is in {unit}, not {wanted}. {cure}, or correct the unit with the log's `units`.", *key
    )


def _check_plausible(values: Array, label: str, kind: Kind, key: Key) -> None:
    if not np.isfinite(values).any():
        return
    typical, (low, high) = float(np.nanmedian(values)), _PLAUSIBLE[kind]
    if not low <= typical <= high:
        raise SettingError(
            f"channel '{label}' reads about {typical:.4g}, which is no {kind} in {next(iter(_UNITS[kind]))} at a wall. "
            "State its unit with the log's `units`, or name another channel.",
            *key,
        )
