"""The `sweep` key of a method's entry."""

from typing import Any, Self

from pydantic import ConfigDict, Field, model_validator

from irpipe.errors import SettingError
from irpipe.settings.model import Model

MOST_VALUES = 50


class Sweep(Model):
    """Each further key names a setting of the entry, of `frames` or of the specimen, with the values to try."""

    model_config = ConfigDict(extra="allow")
    __pydantic_extra__: dict[str, Any] = Field(init=False)

    @property
    def settings(self) -> dict[str, list[Any]]:
        return self.__pydantic_extra__

    @model_validator(mode="after")
    def _lists(self) -> Self:
        if not self.model_fields_set:
            raise ValueError("there is nothing to sweep. Give a key with its values, as in {emissivity: [0.9, 0.95]}")
        for key, values in self.settings.items():
            if not isinstance(values, list) or not 1 <= len(values) <= MOST_VALUES:
                raise SettingError(f"give a list of 1 to {MOST_VALUES} values to try, as in [0.9, 0.95].", key)
            if len(set(map(repr, values))) < len(values):
                raise SettingError("a value is listed twice. Remove one.", key)
        return self
