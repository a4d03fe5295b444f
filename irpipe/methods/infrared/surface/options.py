"""The keys of `surface`."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from irpipe.settings.model import Model, Number
from irpipe.settings.specimen import MethodOptions

Air = Annotated[Number, Field(ge=-60, le=60)]


class Design(Model):
    inside: Air = 20
    """°C."""
    outside: Air = -5
    """°C."""
    humidity: Annotated[Number, Field(ge=5, le=100)] = 50
    """% inside."""

    @model_validator(mode="after")
    def _is_winter(self) -> Self:
        if self.inside <= self.outside:
            raise ValueError("`inside` must be warmer than `outside`")
        return self


class Options(MethodOptions):
    region: str | None = None
    """Where to look; the whole picture by default."""
    ignore: list[str] = Field([], max_length=200)
    """Regions to leave out, besides those named window, glass, foil, reflection or ignore."""
    limit: Annotated[Number, Field(ge=0.1, le=0.99)] = 0.7
    """The least f_Rsi that passes."""
    design: Design = Design()
    """The winter that the picture is scaled to."""
