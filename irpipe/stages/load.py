"""Load: camera files to apparent radiance, with the camera's own settings undone."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from itertools import pairwise
from pathlib import Path

from irpipe.errors import InputError, SettingError
from irpipe.physics.arrays import Array
from irpipe.physics.radiometry import Response
from irpipe.readers.cameras import CameraSettings, Frame, FrameFile, NotAThermogram, open_frames
from irpipe.results.findings import Finding
from irpipe.settings.frames import FrameSettings

_STAMP_IN_NAME = re.compile(
    r"(?<!\d)((?:19|20)\d\d)[-_.]?(\d\d)[-_.]?(\d\d)[-_ T]{0,3}(\d\d)[-_.:h]?(\d\d)"
    r"(?:[-_.:m]?(\d\d)(?:\.(\d{1,6})|(\d{3}))?)?(?!\d)"
)


def time_in_name(path: Path) -> datetime | None:
    """A year-first date and time, as in IR_20250211_110500 or 2025-02-11 11.05."""
    match = _STAMP_IN_NAME.search(path.stem)
    if not match:
        return None
    year, month, day, hour, minute, second = (int(part or 0) for part in match.groups()[:6])
    try:
        return datetime(year, month, day, hour, minute, second, int((match[7] or match[8] or "").ljust(6, "0")))
    except ValueError:
        return None


def numbered_not_timed(paths: Sequence[Path]) -> bool:
    """Whether names such as IR_20250211_0001, _0002 count frames: one alone would pass for a minute past midnight."""
    found = [re.search(r"(?<!\d)\d{8}[-_ ](\d{4}|\d{6})(?!\d)", path.stem) for path in paths]
    numbers = sorted(int(match[1]) for match in found if match)
    return len(numbers) > 1 and numbers[0] < 60 and all(after - before == 1 for before, after in pairwise(numbers))


def open_file(path: Path, settings: FrameSettings) -> FrameFile:
    return open_frames(path, scale=(settings.scale.factor, settings.scale.offset) if settings.scale else None)


def stray_file(path: Path, cause: str) -> Finding:
    cause = cause.removeprefix(f"{path}: ").split(". ")[0].rstrip(".")
    return Finding(
        "stray_file", "info", f"{path.name} was skipped: {cause}. It has no effect on the results.", path.name
    )


def without_twins(paths: Sequence[Path]) -> tuple[list[Path], list[Finding]]:
    """Testo saves a SuperResolution copy, SR….BMT, beside each IR….BMT; it is the same measurement."""
    names = {path.name.upper() for path in paths}
    twins = [
        path for path in paths if re.fullmatch(r"SR.*\.BMT", path.name.upper()) and f"I{path.name[1:].upper()}" in names
    ]
    cause = "it is the SuperResolution copy of another frame"
    return [path for path in paths if path not in twins], [stray_file(path, cause) for path in twins]


def first_frame(paths: Sequence[Path], settings: FrameSettings) -> Frame:
    """The frame that regions are drawn on."""
    refusals = []
    for path in paths:
        try:
            return open_file(path, settings)[0]
        except NotAThermogram as refusal:
            refusals.append(str(refusal))
    lead = f"none of the {len(paths)} files is a thermogram. " if len(paths) > 1 else ""
    raise SettingError(lead + refusals[0], "frames", "path")


@dataclass(frozen=True, eq=False)
class Loader:
    """Puts every frame on the first one's response curve, so that radiances can be averaged, less `shading`."""

    settings: FrameSettings
    response: Response
    shape: tuple[int, int]
    first: Path
    shading: Array | None = None

    @classmethod
    def like(cls, first: Frame, settings: FrameSettings) -> "Loader":
        return cls(settings, first.response, first.shape, first.path)

    def complete(self, frame: Frame) -> Frame:
        """The frame with `recorded_with` filled in, once it is known to fit the study."""
        if frame.shape != self.shape:
            sizes = [f"{columns} × {rows}" for rows, columns in (frame.shape, self.shape)]
            raise InputError(
                f"{frame.path}: its size is {sizes[0]} pixels, but {self.first.name} is {sizes[1]}, so regions cannot "
                "fit both. Move it out of the folder, or narrow `frames.path` with a glob such as frames/IR*.jpg."
            )
        if recorded := self.settings.recorded_with:
            frame = frame.recorded_with(recorded.emissivity, recorded.reflected_temperature)
        corrected = self.settings.emissivity is not None or self.settings.reflected_temperature is not None
        if corrected and not frame.can_be_corrected:
            raise SettingError(
                f"{frame.path.name} does not store the settings that it was recorded with, so a correction would be "
                "applied twice. Add `recorded_with: {emissivity: …, reflected_temperature: …}`, as set on the camera.",
                "frames",
            )
        return frame

    def radiance(self, frame: Frame) -> Array:
        air = self.settings
        overrides = CameraSettings(distance=air.distance, air_temperature=air.air_temperature, humidity=air.humidity)
        radiance = frame.radiance(self.response, overrides)
        if self.shading is not None:
            radiance -= self.shading
        return radiance
