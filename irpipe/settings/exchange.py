"""The `h` key: how a surface temperature becomes a heat flux."""

from typing import Literal, Self

from pydantic import model_validator

from irpipe.settings.model import Model, Positive


class Convective(Model):
    convective: Positive | Literal["wind", "churchill_chu"]
    """The convective coefficient in W/(m² K), `wind` (4 + 4v) or `churchill_chu`. Radiation is added to it."""
    height: Positive | None = None
    """The wall's height in m, for `churchill_chu`."""

    @model_validator(mode="after")
    def _height_where_needed(self) -> Self:
        if (self.convective == "churchill_chu") != (self.height is not None):
            raise ValueError("`convective: churchill_chu` and the wall's `height` in m go together")
        return self


Exchange = Positive | Literal["measured", "iso6946"] | Convective
