"""The keys of every method that takes a heat flux from the thermogram."""

from irpipe.records.survey import Survey
from irpipe.settings.exchange import Direction, Exchange
from irpipe.settings.specimen import MethodOptions
from irpipe.stages.flux import SurfaceFlux


class ExchangeOptions(MethodOptions):
    h: Exchange | None = None
    """A combined coefficient in W/(m² K), `measured`, `iso6946`, or by default `{convective: …}`."""
    direction: Direction = "horizontal"
    """Of the heat flow: `upwards` through a ceiling, `downwards` through a floor."""

    def flux(self, survey: Survey, regions: list[str]) -> SurfaceFlux:
        return SurfaceFlux.of(survey, self.h, regions, self.window, self.last, self.direction)
