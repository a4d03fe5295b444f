"""A specimen's frames, one at a time, as the picker shows them."""

from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from irpipe.errors import InputError
from irpipe.physics.arrays import Array
from irpipe.picker.document import checked
from irpipe.readers.cameras import NotAThermogram
from irpipe.readers.cameras.folders import without_twins
from irpipe.records.inputs import Inputs
from irpipe.settings.frames import FrameSettings
from irpipe.stages.align import Aligner, resample
from irpipe.stages.load import first_frame, open_file


class Reel:
    """Temperatures are the files' own, before the study's corrections, and aligned if the study aligns."""

    def __init__(self, frames: dict[str, Any], folder: Path) -> None:
        self.settings = checked(
            FrameSettings, {key: frames[key] for key in ("path", "scale", "align", "upright") if key in frames}
        )
        paths, _ = without_twins(Inputs(folder).find(self.settings.path))
        first = first_frame(paths, self.settings)
        self.shape = first.shape
        self.aligner = Aligner(first.temperature()) if self.settings.align else None
        self.places: list[tuple[Path, int]] = []
        for path in paths:
            with suppress(NotAThermogram):
                self.places += [(path, number) for number in range(len(open_file(path, self.settings)))]

    @property
    def names(self) -> list[str]:
        return [f"{path.name} #{number}" if number else path.name for path, number in self.places]

    def temperatures(self, index: int) -> Array:
        path, number = self.places[index]
        image = open_file(path, self.settings)[number].temperature()
        if image.shape != self.shape:
            raise InputError(f"{path.name}: its size differs from the first frame's. Move it out of the folder.")
        if self.aligner and index and (warp := self.aligner.register(image)) is not None:
            image = resample(image, warp)
        return np.ascontiguousarray(image, "<f4")
