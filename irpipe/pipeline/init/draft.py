"""The text of a drafted study."""

import textwrap
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from pathlib import PurePosixPath

from irpipe.pipeline.init.inventory import FrameSet, Inventory
from irpipe.pipeline.init.roles import Channel, Guess, guess_roles
from irpipe.readers.loggers import Log
from irpipe.readers.yaml_edit import flow

_HEADER = """\
# Drafted by `irpipe init`. It runs as it stands, but its numbers are only as good as the lines marked GUESS.
#   1. Check each GUESS.
#   2. Draw the regions with `irpipe pick`: centre, foil, brick, and a line across each joint.
#   3. Remove the # from the keys that apply, and put in your own values.
#   4. `irpipe run` it, and read the findings."""
_COMMENT_COLUMN = 50


def _line(indent: int, text: str, comment: str = "", on: bool = True) -> str:
    line = " " * indent + ("" if on else "# ") + text
    return f"{line:<{_COMMENT_COLUMN}} # {_one_line(comment)}" if comment else line


def _one_line(text: str) -> str:
    return "".join(character if character.isprintable() else " " for character in text)


def _stamp(time: datetime) -> str:
    return time.strftime("%Y-%m-%d %H:%M")


def _span(log: Log) -> tuple[datetime, datetime] | None:
    return (log.table.index[0], log.table.index[-1]) if log.clock == "calendar" and len(log.table) else None


@dataclass(frozen=True)
class Draft:
    """`disabled` names what is commented out because of `refusal`: the methods `ir` and `hfm_average`, or `sensors`."""

    inventory: Inventory
    disabled: tuple[str, ...] = ()
    refusal: str = ""

    def summary(self) -> list[str]:
        inventory, lines = self.inventory, []
        for name, log in inventory.logs.items():
            span = _span(log)
            when = f"{_stamp(span[0])} to {_stamp(span[1])}" if span else "no dates"
            lines.append(f"Log {name}: {len(log.table)} rows, {len(log.units)} channels, {when}.")
        for frames in inventory.frames:
            rows, columns = frames.first.shape
            lines.append(
                f"Frames {frames.path}: {frames.count} of {columns} × {rows} ({frames.format}), {self._overlap(frames)}"
            )
        lines += [f"Instrument file {name}, for {method}." for name, method in inventory.instruments.items()]
        lines += [f"Not used: {reason}" for reason in inventory.unread[:5]]
        lines += [f"Not used: {len(inventory.unread) - 5} more files."] * (len(inventory.unread) > 5)
        lines += [f"Commented out: {', '.join(self.disabled)}, since {self.refusal}"] * bool(self.disabled)
        return [_one_line(line) for line in lines]

    def text(self) -> str:
        found = [f"# {part}" for line in self.summary() for part in textwrap.wrap(line, 116, subsequent_indent="  ")]
        title = self.inventory.folder.resolve().name or "Study"
        lines = [_HEADER, "#", *found, f"title: {flow(title)}"]
        lines.append(_line(0, "timezone: Europe/Rome", "needed if a file has a zone, or the clocks change", on=False))
        lines += ["logs:"] * bool(self.inventory.logs) + [f"  - {flow(entry)}" for entry in self._log_entries()]
        specimens = list(self._specimens())
        return "\n".join([*lines, *["specimens:"] * bool(specimens), *specimens]) + "\n"

    def _overlap(self, frames: FrameSet) -> str:
        if not frames.times:
            return "with no times. To match them to a log, put the time in their names or list `times`."
        times = sorted(time.replace(tzinfo=None) for time in frames.times)
        spans = [span for log in self.inventory.logs.values() if (span := _span(log))]
        inside = sum(
            any(start.replace(tzinfo=None) <= time <= end.replace(tzinfo=None) for start, end in spans)
            for time in times
        )
        verdict = {0: "They do NOT overlap the log: check both clocks.", len(times): "They lie within the log."}
        return f"{_stamp(times[0])} to {_stamp(times[-1])}. " + (
            verdict.get(inside, "They overlap the log in part.") if spans else ""
        )

    def _prefixes(self) -> dict[str, str]:
        """Loggers that ran side by side with like-named channels are told apart by their files' names."""
        logs = self.inventory.logs

        def clash(one: Log, other: Log) -> bool:
            spans = _span(one), _span(other)
            first, second = ([time.replace(tzinfo=None) for time in span or ()] for span in spans)
            in_turn = first and second and (first[1] < second[0] or second[1] < first[0]) and one.units == other.units
            return bool(one is not other and one.units.keys() & other.units.keys() and not in_turn)

        return {
            name: f"{PurePosixPath(name).stem} " * any(clash(log, other) for other in logs.values())
            for name, log in logs.items()
        }

    def _log_entries(self) -> list[object]:
        return [{"path": name, "prefix": prefix} if prefix else name for name, prefix in self._prefixes().items()]

    def _channels(self) -> list[Channel]:
        channels = {
            prefix + name: Channel(prefix + name, log.units[name], float(values.mean()))
            for log, prefix in zip(self.inventory.logs.values(), self._prefixes().values(), strict=True)
            for name, values in log.table.items()
            if values.notna().any()
        }
        return list(channels.values())

    def _specimens(self) -> Iterator[str]:
        sets, channels = self.inventory.frames, self._channels()
        names = [frames.files[0].parent.relative_to(self.inventory.folder).as_posix() for frames in sets]
        walls: dict[str, FrameSet | None] = {"wall": sets[0] if sets else None}
        for name, frames in (dict(zip(names, sets, strict=True)) if len(sets) > 1 else walls).items():
            roles = guess_roles(channels, PurePosixPath(name).name)
            if frames or (roles and "sensors" not in self.disabled):
                yield f"  {flow(name)}:"
                yield _line(4, "thickness: FILL_IN", "m, such as 0.30; needed for λ", on=False)
                yield from self._sensors(roles, channels, frames is not None)
                yield from _frames(frames) if frames else ()
                yield from self._methods(roles, frames is not None)
        for name, method in self.inventory.instruments.items():
            yield f"  {flow(name)}:\n    methods:\n      - {flow({'method': method, 'path': name})}"

    def _sensors(self, roles: dict[str, Guess], channels: list[Channel], filmed: bool) -> Iterator[str]:
        on = "sensors" not in self.disabled
        yield from [_line(4, "sensors:", on=on)] * bool(roles)
        for role, (channel, reason) in roles.items():
            comment = f"GUESS from {reason}: mean {channel.mean:.1f} {channel.unit}".strip()
            if role == "surface_inside" and filmed:
                yield _line(6, f"{role}:", on=on)
                yield _line(8, f"channel: {flow(channel.name)}", comment, on)
                yield _line(8, "region: centre", "where the camera sees this sensor's spot; turns the audit on", False)
            else:
                yield _line(6, f"{role}: {flow(channel.name)}", comment, on)
        if spare := [
            channel.name for channel in channels if channel not in [guess.channel for guess in roles.values()]
        ]:
            yield f"      # Channels with no role: {_one_line(', '.join(spare[:20]))}"

    def _methods(self, roles: dict[str, Guess], filmed: bool) -> Iterator[str]:
        def has(*needed: str) -> bool:
            return all(role in roles for role in needed)

        airs, faces = has("air_inside", "air_outside"), has("surface_inside", "surface_outside")
        plate = (
            (has("heat_flux") or has("heat_flux_outside")) and (airs or faces) and "hfm_average" not in self.disabled
        )
        camera = filmed and airs and "ir" not in self.disabled
        yield _line(4, "methods:", on=plate or camera)
        yield _line(6, "- {method: hfm_average}", "the flux plate, following ISO 9869-1", plate)
        if filmed:
            yield _line(6, "- method: ir", "U, C and λ from the thermograms", camera)
            yield _line(8, "region: centre", on=camera)
            yield _line(8, "average: brick", "U_av of whole bricks with their joints", False)
            yield _line(6, "- {method: ir_psi}", "Ψ at every line drawn; needs pixel_size", False)


def _frames(frames: FrameSet) -> Iterator[str]:
    first = frames.first
    yield "    frames:"
    yield f"      path: {flow(frames.path)}"
    yield _line(6, "side: inside", "GUESS: the face that the camera sees")
    if not first.can_be_corrected:
        yield "      # These files do not store the camera's settings. Any correction needs them, as they were set:"
        yield _line(6, "recorded_with: {emissivity: 0.95, reflected_temperature: 20}", on=False)
    stored = f"; the files store {first.settings.emissivity:.2f}" if first.settings.emissivity else ""
    yield _line(6, "emissivity: 0.93", f"the wall's{stored}", False)
    yield _line(6, "reflected_temperature: {foil: foil}", "from crumpled foil in the region `foil`", False)
    yield _line(6, "offset: contact", "removes the camera's offset against surface_inside", False)
    yield _line(6, "align: true", "for hand-held frames", False)
    yield _line(6, "pixel_size: FILL_IN", "m on the wall, such as 0.005; or mark four corners in `irpipe pick`", False)
    (height, width), half = first.shape, max(min(first.shape) // 20, 1)
    box = [max(width // 2 - half, 0), max(height // 2 - half, 0), width // 2 + half, height // 2 + half]
    yield "    regions:"
    yield _line(6, f"centre: {flow({'box': box})}", "drafted as a GUESS: it must lie on undisturbed wall")
