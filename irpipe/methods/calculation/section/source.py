"""A section file as it was written, for messages that name the place."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from irpipe.errors import InputError
from irpipe.physics.arrays import Array
from irpipe.readers.yaml_file import YamlFile
from irpipe.settings.section import METRES, SectionFile


@dataclass(frozen=True)
class Source:
    yaml: YamlFile
    file: SectionFile

    @property
    def scale(self) -> float:
        """Metres in the file's unit."""
        return METRES[self.file.unit]

    def metres(self, lengths: ArrayLike) -> Array:
        return np.array(lengths, float) * self.scale

    def spell(self, point: Array) -> str:
        """A point in m, as the file would write it."""
        x, y = point / self.scale
        return f"[{x:.6g}, {y:.6g}]"

    def refusal(self, message: str, *key: str | int) -> InputError:
        return InputError(f"{self.yaml.place(*key)}: {message}")
