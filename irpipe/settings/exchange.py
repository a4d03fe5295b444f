"""The `h` key: how a surface temperature becomes a heat flux."""

from typing import Literal, Self

from pydantic import model_validator

from irpipe.physics.convection import CORRELATIONS
from irpipe.settings.model import Model, Positive

Direction = Literal["horizontal", "upwards", "downwards"]
Correlation = Literal[
    "iso6946",
    "churchill_chu",
    "walton",
    "alamdari_hammond",
    "awbi_hatton",
    "khalifa_marshall",
    "khalifa_marshall_radiator",
    "wind",
    "mcadams",
    "liu_harris_windward",
    "liu_harris_leeward",
]


class Convective(Model):
    convective: Positive | Correlation | None = None
    """W/(m² K), or a [correlation](infrared.md#heat-flux-and-u). Radiation is added to it."""
    height: Positive | None = None
    """The wall's height in m, for correlations that need it."""
    width: Positive | None = None
    """Its width, likewise."""
    board: str | None = None
    """The region of an insulated board, which stands in for air and surroundings."""

    @model_validator(mode="after")
    def _sizes_where_needed(self) -> Self:
        needs = CORRELATIONS[self.convective].needs if self.convective in CORRELATIONS else ()
        if missing := [name for name in needs if name != "wind" and getattr(self, name) is None]:
            raise ValueError(f"`convective: {self.convective}` needs the wall's `{'` and `'.join(missing)}` in m")
        return self


Exchange = Positive | Literal["measured", "iso6946"] | Convective
