"""The text of a drafted study."""

import textwrap
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from pathlib import PurePosixPath

from irpipe.pipeline.init.inventory import FrameSet, Inventory
from irpipe.pipeline.init.lines import line, one_line
from irpipe.pipeline.init.roles import Channel, Guess, guess_roles
from irpipe.pipeline.init.scenes import Scenes
from irpipe.pipeline.init.specimen import SpecimenDraft
from irpipe.pipeline.init.wall import Wall
from irpipe.readers.loggers import Log
from irpipe.readers.yaml_edit import flow
from irpipe.settings.uncertainty import UncertaintySettings

_HEADER = """\
# Drafted by `irpipe init`. It runs as it stands, and its intervals allow for what is listed under `guessed`.
# Confirm or change each guess, here or with `irpipe pick`. Remove the # from further keys that apply."""
_ROOM_OVER_WALL = 1.5  # a wall follows two thirds of any unevenness in its surroundings


def _stamp(time: datetime) -> str:
    return time.strftime("%Y-%m-%d %H:%M")


def _span(log: Log) -> tuple[datetime, datetime] | None:
    return (log.table.index[0], log.table.index[-1]) if log.clock == "calendar" and len(log.table) else None


@dataclass(frozen=True)
class Amendments:
    """What trial runs have shown. `disabled` names the methods, or `sensors`, commented out because of `refusal`."""

    disabled: tuple[str, ...] = ()
    refusal: str = ""
    exclude_flagged: bool = False
    clock_offsets: Mapping[str, float] = field(default_factory=dict)


@dataclass(frozen=True)
class Draft:
    inventory: Inventory
    scenes: Scenes

    def summary(self, amendments: Amendments) -> list[str]:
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
        lines += [f"Seen on {name}: {wall.features}." for name, wall in self._walls.items()]
        unused, disabled = self.scenes.unused + inventory.unread, amendments.disabled
        lines += [f"Not used: {reason}" for reason in unused[:5]]
        lines += [f"Not used: {len(unused) - 5} more files."] * (len(unused) > 5)
        lines += [f"Commented out: {', '.join(disabled)}, since {amendments.refusal}"] * bool(disabled)
        return [one_line(text) for text in lines]

    def text(self, amendments: Amendments) -> str:
        summary = self.summary(amendments)
        found = [f"# {part}" for text in summary for part in textwrap.wrap(text, 116, subsequent_indent="  ")]
        title = self.inventory.folder.resolve().name or "Study"
        lines = [_HEADER, "#", *found, f"title: {flow(title)}"]
        lines.append(line(0, "timezone: Europe/Rome", "needed if a file has a zone, or the clocks change", on=False))
        lines += ["logs:"] * bool(self.inventory.logs) + [f"  - {flow(entry)}" for entry in self._log_entries()]
        lines += [line(0, "exclude_flagged: true", "leaves out a sensor's faulty rows")] * amendments.exclude_flagged
        gradient = max((_ROOM_OVER_WALL * wall.slope for wall in self._walls.values() if wall.patch), default=0)
        if gradient > 1.5 * UncertaintySettings().gradient:
            lines.append(line(0, f"uncertainty: {{gradient: {gradient:.2f}}}", "K; the picture leans to one side"))
        specimens = list(self._specimens(amendments))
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
            prefix + name: Channel.of(prefix + name, log.units[name], values.to_numpy(float))
            for log, prefix in zip(self.inventory.logs.values(), self._prefixes().values(), strict=True)
            for name, values in log.table.items()
            if values.notna().any()
        }
        return list(channels.values())

    @cached_property
    def _roles(self) -> dict[str, dict[str, Guess]]:
        channels = self._channels()
        folders = {name: glimpse.frames.files[0].parent.name for name, glimpse in self.scenes.walls.items()}
        return {name: guess_roles(channels, folder) for name, folder in (folders or {"wall": "wall"}).items()}

    @cached_property
    def _walls(self) -> dict[str, Wall]:
        return {name: Wall.of(glimpse, self._roles[name]) for name, glimpse in self.scenes.walls.items()}

    def _specimens(self, amendments: Amendments) -> Iterator[str]:
        spans = [span for log in self.inventory.logs.values() if (span := _span(log))]
        days = sum((end - start).total_seconds() for start, end in spans) / 86400
        claims = Counter(guess.channel.name for roles in self._roles.values() for guess in roles.values())
        spare = [channel.name for channel in self._channels() if channel.name not in claims]
        for name, roles in self._roles.items():
            wall = self._walls.get(name)
            if wall or (roles and "sensors" not in amendments.disabled):
                contact = roles.get(f"surface_{wall.side}") if wall else None
                shared = contact is not None and claims[contact.channel.name] > 1
                flat, shift = self.scenes.flats.get(name), amendments.clock_offsets.get(name)
                yield f"  {flow(name)}:"
                yield from SpecimenDraft(roles, spare, days, amendments.disabled, wall, flat, shared, shift).lines()
        for name, method in self.inventory.instruments.items():
            yield f"  {flow(name)}:\n    methods:\n      - {flow({'method': method, 'path': name})}"
