"""All the channels of a study's logs, looked up by name."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd

from irpipe.errors import SettingError, suggest
from irpipe.physics.arrays import Array, Values
from irpipe.readers.loggers import channel_key, join_logs, open_record
from irpipe.records.clock import Clock, seconds_of
from irpipe.records.inputs import Inputs
from irpipe.records.signal import Signal, side_by_side
from irpipe.results.findings import Finding
from irpipe.results.uncertainty import Errors
from irpipe.settings.logs import LogSettings
from irpipe.settings.sensors import Sensor
from irpipe.settings.uncertainty import UncertaintySettings

Kind = Literal["temperature", "flux", "wind"]

_MICROVOLTS = {"µV": 1.0, "mV": 1e3, "V": 1e6}
_UNITS: dict[Kind, dict[str, float]] = {
    "temperature": {"°C": 1.0},
    "flux": {"W/m²": 1.0, "kW/m²": 1e3},
    "wind": {"m/s": 1.0, "km/h": 1 / 3.6, "mph": 0.44704, "kn": 0.514444, "knots": 0.514444},
}
_PLAUSIBLE = {"temperature": (-90, 150), "flux": (-5000, 5000), "wind": (0, 60)}


@dataclass(frozen=True)
class Logbook:
    """`logs` holds each log's channels. Signals of one log share one array of times."""

    logs: Sequence[Sequence[Signal]] = ()
    findings: Sequence[Finding] = ()

    def channel(self, name: str, *key: str | int) -> Signal:
        everything = [signal for log in self.logs for signal in log]
        if not everything:
            raise SettingError(f"channel '{name}' needs a log, and the study has none. Add `logs: [FILE]`.", *key)
        found = [signal for signal in everything if signal.label == name]
        found = found or [signal for signal in everything if channel_key(name) in _spellings(signal)]
        if not found:
            names = dict.fromkeys(signal.label for signal in everything)
            raise SettingError(f"no log has a channel '{name}'. {suggest(name, names)}", *key)
        if len(found) > 1:
            raise SettingError(
                f"{len(found)} channels are called '{name}'. If they are different sensors, give each log a `prefix`. "
                "If they are one record, give its files as one glob.",
                *key,
            )
        return found[0]

    def signal(self, sensor: Sensor, kind: Kind, uncertainty: UncertaintySettings, *key: str | int) -> Signal:
        """A sensor's channels averaged, in °C, W/m² or m/s, with its measurement error."""
        channels = {name: self.channel(name, *key) for name in sensor.channel}
        table = side_by_side(channels)
        values = np.mean([table[name] * _factor(channels[name], sensor, kind, key) for name in channels], axis=0)
        names = tuple(channel.label for channel in channels.values())
        _check_plausible(values, " + ".join(names), kind, key)

        def error(errors: Errors) -> tuple[Values, Values]:
            stated, label = sensor.uncertainty, " + ".join(names)
            if kind == "flux":
                return errors.factor(f"flux plate {label}", uncertainty.heat_flux if stated is None else stated), 0.0
            if kind == "wind":
                return 1.0, errors.shift(f"anemometer {label}", stated or 0.0)
            return 1.0, errors.shift(f"thermocouple {label}", uncertainty.thermocouple if stated is None else stated)

        return Signal(names, next(iter(_UNITS[kind])), table.clock, table.seconds, values, error)

    def without(self, flagged: Mapping[Signal, Array]) -> "Logbook":
        """A copy in which the flagged rows of each channel are missing."""

        def masked(signal: Signal) -> Signal:
            return (
                replace(signal, values=np.where(flagged[signal], np.nan, signal.values))
                if signal in flagged
                else signal
            )

        return replace(self, logs=[[masked(signal) for signal in log] for log in self.logs])


def open_logbook(entries: Sequence[LogSettings], timezone: str | None, inputs: Inputs) -> Logbook:
    logs = []
    for index, entry in enumerate(entries):
        settings = entry.model_copy(update={"timezone": entry.timezone or timezone})
        logs.append(open_record(inputs.files(entry.path, "logs", index), settings))
    # Entries with the same channels, one after the other in time, are one record in several files.
    records = logs[:1]
    for log in logs[1:]:
        earlier = next((index for index, record in enumerate(records) if _continues(record.table, log.table)), None)
        if earlier is None:
            records.append(log)
        else:
            records[earlier] = join_logs([records[earlier], log])
    channels = []
    for record in records:
        zone = getattr(record.table.index, "tz", None)
        clock = Clock(record.clock, ZoneInfo(timezone) if zone and timezone else zone)
        seconds = np.arange(1.0, len(record.table) + 1) if record.clock == "rows" else seconds_of(record.table.index)
        columns = record.table.items() if len(seconds) else ()
        channels.append(
            [Signal((name,), record.units[name], clock, seconds, data.to_numpy()) for name, data in columns]
        )
    return Logbook(channels, [finding for record in records for finding in record.findings])


def _continues(record: pd.DataFrame, log: pd.DataFrame) -> bool:
    dated = all(isinstance(table.index, pd.DatetimeIndex) for table in (record, log))
    if not dated or set(record.columns) != set(log.columns) or (record.index.tz is None) != (log.index.tz is None):
        return False
    shared = record.index.intersection(log.index)
    if len(shared) > 0:
        return bool(record.loc[shared].equals(log.loc[shared, record.columns]))
    return (
        record.empty
        or log.empty
        or not (record.index.min() <= log.index.max() and log.index.min() <= record.index.max())
    )


def _spellings(signal: Signal) -> tuple[str, str]:
    """Users copy a header with its unit as often as without."""
    return channel_key(signal.label), channel_key(f"{signal.label} ({signal.unit})")


def _factor(channel: Signal, sensor: Sensor, kind: Kind, key: tuple[str | int, ...]) -> float:
    name, unit, scale = channel.label, channel.unit, sensor.scale or 1.0
    if sensor.sensitivity:
        if kind != "flux" or unit not in _MICROVOLTS:
            raise SettingError(
                f"`sensitivity` is for a flux plate logged in µV, mV or V, and '{name}' is in "
                f"{unit or 'no stated unit'}. State its unit with the log's `units`, or use `scale`.",
                *key,
            )
        return scale * _MICROVOLTS[unit] / sensor.sensitivity
    if unit in _UNITS[kind] or not unit or abs(scale) != 1:
        return scale * _UNITS[kind].get(unit, 1.0)
    cure = "Give the plate's `sensitivity` in µV per W/m²" if kind == "flux" else "Name another channel"
    wanted = next(iter(_UNITS[kind]))
    raise SettingError(
        f"'{name}' is in {unit}, not {wanted}. {cure}, or correct the unit with the log's `units`.", *key
    )


def _check_plausible(values: Array, label: str, kind: Kind, key: tuple[str | int, ...]) -> None:
    if not np.isfinite(values).any():
        return
    typical, (low, high) = float(np.nanmedian(values)), _PLAUSIBLE[kind]
    if not low <= typical <= high:
        raise SettingError(
            f"channel '{label}' reads about {typical:.4g}, which is no {kind} in {next(iter(_UNITS[kind]))} at a wall. "
            "State its unit with the log's `units`, or name another channel.",
            *key,
        )
