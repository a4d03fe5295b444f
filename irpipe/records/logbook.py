"""All the channels of a study's logs, looked up by name."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd

from irpipe.errors import SettingError, suggest
from irpipe.physics.arrays import Array
from irpipe.readers.loggers import channel_key, join_logs, open_record
from irpipe.records.clock import Clock, seconds_of
from irpipe.records.inputs import Inputs
from irpipe.records.signal import Signal
from irpipe.results.findings import Finding
from irpipe.settings.logs import LogSettings


@dataclass(frozen=True)
class Logbook:
    """`logs` holds each log's channels. Those logged on the same rows share one array of times."""

    logs: Sequence[Sequence[Signal]] = ()
    findings: Sequence[Finding] = ()

    def channel(self, name: str, *key: str | int) -> Signal:
        everything = [signal for log in self.logs for signal in log]
        typed = f" If it is a reading, write {{value: {name}}}." if re.fullmatch(r"[-+]?\d+(\.\d*)?", name) else ""
        if not everything:
            cure = f"{typed} For a channel, add" if typed else " Add"
            raise SettingError(f"'{name}' names a channel, and the study has no log.{cure} `logs: [FILE]`.", *key)
        found = [signal for signal in everything if signal.label == name]
        found = found or [signal for signal in everything if channel_key(name) in _spellings(signal)]
        if not found:
            names = dict.fromkeys(signal.label for signal in everything)
            raise SettingError(f"no log has a channel '{name}'.{typed} {suggest(name, names)}", *key)
        if len(found) > 1:
            raise SettingError(
                f"{len(found)} channels are called '{name}'. If they are different sensors, give each log a `prefix`. "
                "If they are one record, give its files as one glob.",
                *key,
            )
        return found[0]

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
        signals = [Signal((name,), record.units[name], clock, seconds, data.to_numpy()) for name, data in columns]
        channels.append(
            list(map(_on_its_own_rows, signals)) if record.staggered and clock.kind == "calendar" else signals
        )
    return Logbook(channels, [finding for record in records for finding in record.findings])


def _on_its_own_rows(signal: Signal) -> Signal:
    logged = np.isfinite(signal.values)
    return replace(signal, seconds=signal.seconds[logged], values=signal.values[logged]) if logged.any() else signal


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
