"""The keys of an `hfm_average` entry."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from irpipe.errors import SettingError
from irpipe.methods.heat_flow.flux_plate.source import FluxOptions
from irpipe.settings.specimen import Window

CORRECTED, NIGHTS, WHOLE_DAYS, WHOLE_LOG = "storage corrected", "nights", "whole days", "whole log"
FACES = {"inside": "inner plate", "outside": "outer plate"}
TimeOfDay = Annotated[str, Field(pattern=r"^([01]?\d|2[0-3])[:.][0-5]\d$")]


class Options(FluxOptions):
    test: Literal["auto", "heavy", "light", "steady"] = "auto"
    """The criteria to judge by: those for a heavy or a light element in the field, or for a steady chamber test."""
    night: tuple[TimeOfDay, TimeOfDay] = ("20:00", "06:00")
    """[from, to] on the log's clock, for a light element: an hour after sunset, and sunrise."""
    windows: dict[str, Window] = Field({}, max_length=50)
    """Named windows to compare, such as before and during an operator's presence. Each gives its own `part`."""

    @model_validator(mode="after")
    def _usable(self) -> Self:
        for name in self.windows:
            if not name.strip() or name in (CORRECTED, NIGHTS, WHOLE_DAYS, WHOLE_LOG, *FACES.values()):
                raise SettingError(f"'{name}' cannot name a window. Choose another name.", "windows", name)
        if len({time.replace(".", ":").zfill(5) for time in self.night}) == 1:
            raise SettingError("the night ends as it starts. Write it as [20:00, 06:00].", "night")
        return self
