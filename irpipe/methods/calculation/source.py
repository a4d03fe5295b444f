"""A section file as it was written, for messages that name the place."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from irpipe.errors import InputError
from irpipe.physics.arrays import Array
from irpipe.readers.yaml_file import YamlFile
from irpipe.settings.section import METRES, PlanFile, SectionFile


@dataclass(frozen=True)
class PlanSource:
    yaml: YamlFile
    file: PlanFile

    @property
    def scale(self) -> float:
        """Metres in the file's unit."""
        return METRES[self.file.unit]

    def metres(self, lengths: ArrayLike) -> Array:
        return np.array(lengths, float) * self.scale

    def spell(self, point: Array) -> str:
        """A point in m, as the file would write it."""
        return f"[{', '.join(f'{value:.6g}' for value in point / self.scale)}]"

    def refusal(self, message: str, *key: str | int) -> InputError:
        return InputError(f"{self.yaml.place(*key)}: {message}")


@dataclass(frozen=True)
class Source(PlanSource):
    file: SectionFile
