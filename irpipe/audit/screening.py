"""Sensor faults on any log: spikes, a frozen value, a sensor off the wall, and gaps."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from irpipe.audit import faults
from irpipe.physics.arrays import Array
from irpipe.records.clock import duration_text, typical_step
from irpipe.records.logbook import Logbook
from irpipe.records.signal import LONG_GAP, Signal
from irpipe.results import Outcome, Result
from irpipe.results.charts import Chart, Curve, Layer, Panel
from irpipe.results.findings import Finding

Roles = Mapping[str, Signal]

_MEASURED_UNITS = ("°C", "W/m²")
_FEWEST_ROWS = 10
_ADVICE = {
    "sensor_spikes": ("jumps and returns", "Check its connector and keep its cable away from mains leads."),
    "sensor_stuck": ("is frozen", "Check the logger's input and the sensor's leads."),
    "sensor_detached": ("reads the air, not the wall,", "Fix it back with tape of the wall's emissivity."),
}


class Fault(NamedTuple):
    code: str
    channel: Signal
    rows: Array


@dataclass(frozen=True)
class Screening:
    logbook: Logbook
    faults: list[Fault]

    @property
    def flagged(self) -> dict[Signal, Array]:
        rows: dict[Signal, Array] = {}
        for fault in self.faults:
            rows[fault.channel] = rows.get(fault.channel, False) | fault.rows
        return rows

    def report(self, roles: Mapping[str, Roles], results: Sequence[Result], excluded: bool) -> Outcome:
        """A fault on a channel that nothing uses is only mentioned, unless the study is a bare list of logs."""
        users = {name: row.specimen for row in results for name in row.depends_on}
        users |= {
            name: specimen for specimen in roles for signal in roles[specimen].values() for name in signal.channels
        }
        outcome = Outcome()
        for fault in self.faults:
            label = fault.channel.label
            used = label in users or not roles
            if used or fault.channel.unit in _MEASURED_UNITS:
                outcome.findings.append(_finding(fault, used, excluded, users.get(label)))
                outcome.charts += [_chart(fault, users.get(label))] if used and len(outcome.charts) < 12 else []
        for log in self.logbook.logs:
            outcome.findings += _gaps([channel for channel in log if channel.label in users or not roles], users)
        return outcome


def screen_logs(logbook: Logbook, specimens: Iterable[Roles]) -> Screening:
    specimens = list(specimens)
    kinds = {name: signal.unit for roles in specimens for signal in roles.values() for name in signal.channels}
    found: list[Fault] = []
    for log in logbook.logs:
        channels = [
            channel
            for channel in log
            if kinds.get(channel.label, channel.unit) in (*_MEASURED_UNITS, "")
            and np.isfinite(channel.values).sum() >= _FEWEST_ROWS
        ]
        found += _spikes(channels, kinds)
        found += [
            Fault("sensor_stuck", channel, _on_valid(channel, faults.stuck(_valid(channel)))) for channel in channels
        ]
        if all(np.ptp(_valid(channel)) == 0 for channel in channels):  # a table of set values, not a record
            found = [fault for fault in found if fault.channel not in channels]
    frozen = {name: fault for fault in found if fault.code == "sensor_stuck" for name in fault.channel.channels}
    found += {fault.channel: fault for roles in specimens for fault in _detached(logbook, roles, frozen)}.values()
    return Screening(logbook, [fault for fault in found if fault.rows.any()])


def _valid(channel: Signal) -> Array:
    return channel.values[np.isfinite(channel.values)]


def _on_valid(channel: Signal, mask: Array) -> Array:
    rows = np.zeros(len(channel.values), bool)
    rows[np.isfinite(channel.values)] = mask
    return rows


def _spikes(channels: list[Signal], kinds: Mapping[str, str]) -> Iterator[Fault]:
    stirred, found = {}, {}
    for channel in channels:
        values = _valid(channel)
        noise, smallest = faults.local_noise(values), 0.5
        stirred[channel] = _on_valid(channel, np.abs(faults.departure(values)) > 5 * noise)
        if kinds.get(channel.label, channel.unit) == "W/m²":
            smallest = max(0.5 * float(np.median(np.abs(values))), 3.0 * (channel.unit == "W/m²"))
        elif (twins := _noise_of_twins(channel, channels)) is not None:
            noise, smallest = np.full(len(values), twins), 0.3
        found[channel] = _on_valid(channel, faults.spikes(values, noise, smallest))
    echoes = np.sum(list(stirred.values()), axis=0)
    for channel, rows in found.items():
        # What some other sensors feel too has happened; what all of them show is the logger's doing.
        others = echoes - stirred[channel]
        yield Fault("sensor_spikes", channel, rows & ((others == 0) | (others >= max(len(channels) - 1, 3))))


def _noise_of_twins(channel: Signal, channels: list[Signal]) -> float | None:
    """A channel that misbehaves half the time hides in its own noise. Its quiet spells show that it is one of a set."""
    values = _valid(channel)[-2000:]
    rough = np.abs(np.diff(values, 2))
    if len(channels) < 4 or np.quantile(rough, 0.8) < 0.2:
        return None
    rows = np.flatnonzero(np.isfinite(channel.values))[-2000:]
    twins = []
    for other in channels:
        theirs = other.values[rows]
        alike = other is not channel and other.unit == channel.unit and np.isfinite(theirs).all() and np.ptp(theirs) > 0
        if alike and np.median(np.abs(theirs - values)) < 3:
            twins.append(max(float(np.median(np.abs(np.diff(theirs, 2)))) / 1.65, faults.resolution(theirs) / 2))
    if len(twins) < 3:
        return None
    noise = float(np.median(twins))
    spells = np.diff(faults.runs(rough <= 4 * noise)).ravel()
    return noise if np.quantile(rough, 0.8) > 30 * noise and spells[spells >= 3].sum() >= 0.12 * len(rough) else None


def _detached(logbook: Logbook, roles: Roles, frozen: Mapping[str, Fault]) -> Iterator[Fault]:
    for side in ("inside", "outside"):
        surface, air = roles.get(f"surface_{side}"), roles.get(f"air_{side}")
        if surface is None or air is None or (surface.clock != air.clock) or surface.clock.kind == "rows":
            continue
        # Outdoors the gap also follows wind and sky, so a plate cannot say what it should be.
        plate = roles.get("heat_flux") if side == "inside" else None
        for name in surface.channels:
            channel = logbook.channel(name)
            beside = [channel.values, air.at(channel.seconds)]
            beside += [plate.at(channel.seconds)] if plate and plate.clock == channel.clock else []
            rows = np.isfinite(beside).all(axis=0)
            for other in {name, *air.channels, *(plate.channels if plate else ())} & frozen.keys():
                rows &= np.interp(channel.seconds, frozen[other].channel.seconds, frozen[other].rows) == 0
            found = np.zeros(len(channel.values), bool)
            flux = beside[2][rows] if len(beside) > 2 else None
            found[rows] = faults.detached(channel.seconds[rows], beside[0][rows], beside[1][rows], flux)
            yield Fault("sensor_detached", channel, found)


def _finding(fault: Fault, used: bool, excluded: bool, specimen: str | None) -> Finding:
    channel, (what, cure) = fault.channel, _ADVICE[fault.code]
    count, times = int(fault.rows.sum()), channel.seconds[fault.rows]
    where = f"at {channel.clock.text(times[0])}" if count == 1 else f"from {channel.clock.span(times)}"
    message = f"{channel.label} {what} in {count} of {len(fault.rows)} rows, {where}. "
    if fault.code == "sensor_spikes":
        sound = ~fault.rows & np.isfinite(channel.values)
        errors = channel.values[fault.rows] - np.interp(times, channel.seconds[sound], channel.values[sound])
        message += (
            f"The largest is {errors[np.argmax(np.abs(errors))]:+.2g} {channel.unit}, and together they move its mean "
            f"over the log by {errors.sum() / len(fault.rows):+.2g}. "
        )
    if not used:
        return Finding(fault.code, "info", message + "No result uses this channel.", channel.label, count)
    if excluded:
        message += "Those rows are left out, as the study asks. "
    else:
        harm = "biased" if fault.code == "sensor_spikes" else "wrong for that time"
        message += f"Results that use it are {harm}; `exclude_flagged: true` leaves those rows out. "
    return Finding(fault.code, "warning", message + cure, channel.label, count, specimen)


def _chart(fault: Fault, specimen: str | None) -> Chart:
    channel = fault.channel
    times = channel.clock.axis(channel.seconds)
    layers: list[Layer] = [Curve(channel.label, times, channel.values)]
    layers.append(Curve("flagged", times[fault.rows], channel.values[fault.rows], "points"))
    panel = Panel(channel.clock.label, f"{channel.label} ({channel.unit or 'as logged'})", layers)
    title = f"{channel.label}: {fault.code.replace('_', ' ')}"
    return Chart(f"{fault.code}_{channel.label}", title, [panel], specimen=specimen)


def _gaps(channels: list[Signal], users: Mapping[str, str]) -> Iterator[Finding]:
    """One finding for the channels of a log that miss the same times."""
    alike: dict[tuple[int, float, float, float], list[Signal]] = {}
    for channel in channels:
        seconds = channel.seconds[np.isfinite(channel.values)]
        step = typical_step(seconds)
        lengths = np.diff(seconds, prepend=channel.seconds[0], append=channel.seconds[-1])
        # A logger that was set to a slower rate has long steps too, but many alike in a row.
        long = lengths > LONG_GAP * np.maximum(step, np.minimum(np.roll(lengths, 1), np.roll(lengths, -1)))
        if step and long.any():
            start = np.insert(seconds, 0, channel.seconds[0])[np.argmax(lengths * long)]
            key = int(long.sum()), float(lengths[long].sum()), float(lengths[long].max()), float(start)
            alike.setdefault(key, []).append(channel)
    for (count, total, longest, start), group in alike.items():
        first, names = group[0], ", ".join(channel.label for channel in group[:8])
        share = total / float(np.ptp(first.seconds))
        length = f"{longest:g} rows" if first.clock.kind == "rows" else duration_text(longest)
        message = (
            f"{names}: {count} gap{'s' * (count > 1)}, {share:.1%} of the record; the longest is {length} from "
            f"{first.clock.text(start)}. Nothing is interpolated there, so averages lean to the hours that were "
            "logged. Choose a `window` of whole days without gaps if the conditions vary."
        )
        yield Finding(
            "sensor_gap", "warning" if share > 0.05 else "info", message, first.label, longest, users.get(first.label)
        )
