"""From corrected surface temperatures to the heat flux through the wall, positive for heat that is lost."""

from dataclasses import dataclass, replace

import numpy as np

from irpipe.errors import SettingError
from irpipe.physics import surface as physics
from irpipe.physics.arrays import Array, Values
from irpipe.records.signal import Readings, Signal, side_by_side
from irpipe.records.specimen import check_difference
from irpipe.records.survey import Survey, correction_roles
from irpipe.results.uncertainty import Errors
from irpipe.settings.exchange import Convective, Exchange
from irpipe.settings.specimen import Window
from irpipe.stages.correct import TYPICAL_EMISSIVITY, Correction, by_table, reflected_error

_LEAST_SURFACE_DROP = 0.1  # K


@dataclass(frozen=True, eq=False)
class SurfaceFlux:
    """A survey cut to the frames that have all that its `h` needs. `plate` holds the readings behind a measured h."""

    survey: Survey
    h: float | Convective | None
    plate: Readings | None = None

    @classmethod
    def of(
        cls,
        survey: Survey,
        h: Exchange | None,
        regions: list[str],
        window: Window | None = None,
        last: int | None = None,
    ) -> "SurfaceFlux":
        side = survey.settings.side
        if h is None:
            windy = side == "outside" and "wind_speed" in survey.signals
            h = Convective(convective="wind" if windy else physics.CONVECTION[side])
        roles = [survey.air] + ["wind_speed"] * (isinstance(h, Convective) and h.convective == "wind")
        _require(survey, roles, "the flux from IR")
        survey = survey.having(regions, roles).within(window, last)
        if h == "measured":
            return cls(survey, None, _plate_readings(survey))
        return cls(survey, 1 / physics.SURFACE_RESISTANCE[side] if isinstance(h, str) else h)

    def condensed(self) -> "SurfaceFlux":
        return replace(self, survey=self.survey.condensed())

    @property
    def signals(self) -> list[Signal]:
        """The sensors that the flux leans on."""
        roles = [self.survey.air, *correction_roles(self.survey.settings)]
        roles += ["wind_speed"] * (isinstance(self.h, Convective) and self.h.convective == "wind")
        return [self.survey.signals[role] for role in roles] + list(self.plate.signals.values() if self.plate else ())

    def flux(self, correction: Correction, surface: Array) -> Array:
        """W/m² at each frame, for surface temperatures that `correction` gave."""
        survey, errors = self.survey, correction.errors
        outside = survey.settings.side == "outside"
        air = survey.reading(survey.air, errors)
        gained = self._coefficient(surface, air, errors) * (air - surface)
        if isinstance(self.h, Convective):
            gained = gained + physics.radiative_flux(surface, *_surroundings(correction, air))
        return -gained if outside else gained

    def _coefficient(self, surface: Array, air: Array, errors: Errors) -> Values:
        uncertainty, outside = self.survey.uncertainty, self.survey.settings.side == "outside"
        if self.plate:
            return _measured_coefficient(self.plate, outside, errors)[:, None]
        if not isinstance(self.h, Convective):
            return (self.h or 0) * errors.factor("h", uncertainty.convection_outside if outside else uncertainty.h)[
                :, None
            ]
        coefficient: Values
        if self.h.convective == "wind":
            coefficient = physics.wind_convection(self.survey.reading("wind_speed", errors))
        elif self.h.convective == "churchill_chu":
            coefficient = physics.churchill_chu(surface, air, self.h.height or 0)
        else:
            coefficient = self.h.convective
        fraction = uncertainty.convection_outside if outside else uncertainty.convection
        return coefficient * errors.factor("convective coefficient", fraction)[:, None]

    def mean_flux_at(self, contrast: Array) -> Array:
        """The time-mean flux of a profile or a picture with these mean contrasts."""
        correction = Correction(self.survey)

        def flux(levels: Values) -> Array:
            return self.flux(correction, correction.temperature_of(levels))

        # A gust flattens the picture and raises h at once, so each frame gets the contrast that its own h implies.
        visibility = 1 / np.abs(flux(1e-3 * correction.level) - flux(0.0))
        return by_table(lambda levels: flux(levels * visibility / visibility.mean()).mean(axis=1), contrast)

    def as_signals(self, region: str) -> dict[str, Signal]:
        """The region's flux and temperature under the roles of a flux plate and a contact sensor on that face."""
        survey, brief = self.survey, self.condensed()

        def series(source: SurfaceFlux, errors: Errors) -> tuple[Array, Array]:
            correction = Correction(source.survey, errors)
            surface = correction.temperature(region)
            return source.flux(correction, surface), surface

        def signal(index: int, unit: str) -> Signal:
            centre = series(brief, Errors())[index].mean()

            def error(errors: Errors) -> tuple[Values, Values]:
                return 1.0, series(brief, errors)[index].mean(axis=1) - centre

            channels = tuple(dict.fromkeys(name for used in self.signals for name in used.channels))
            return Signal(channels, unit, survey.clock, seconds, series(self, Errors())[index][0], error)

        seconds = survey.seconds
        return {flux_role(survey): signal(0, "W/m²"), survey.contact: signal(1, "°C")}


@dataclass(frozen=True, eq=False)
class AirDifference:
    """Inside minus outside air, over every log row of a survey."""

    readings: Readings

    @classmethod
    def during(cls, survey: Survey) -> "AirDifference":
        roles = ["air_inside", "air_outside"]
        _require(survey, roles, "a transmittance")
        difference = cls(logged_during(survey, roles))
        check_difference(difference.mean(Errors()), " and ".join(f"'{survey.signals[role].label}'" for role in roles))
        return difference

    def mean(self, errors: Errors) -> Array:
        return self.readings.mean("air_inside", errors) - self.readings.mean("air_outside", errors)


def flux_role(survey: Survey) -> str:
    return "heat_flux_outside" if survey.settings.side == "outside" else "heat_flux"


def logged_during(survey: Survey, roles: list[str]) -> Readings:
    """Every log row from the first frame to the last: frames are too sparse for a cycling cold side."""
    table = side_by_side({role: survey.signals[role] for role in roles})
    start, end = survey.seconds[0], survey.seconds[-1]
    complete = np.all([np.isfinite(values) for values in table.values.values()], axis=0)
    rows = complete & (table.seconds >= start - 0.5) & (table.seconds <= end + 0.5)
    if rows.sum() >= survey.frame_count:
        return table.where(rows)
    framed = survey.having([], roles)
    return replace(table, seconds=framed.seconds, values={role: framed.series[role].values for role in roles})


def _surroundings(correction: Correction, air: Array) -> tuple[Array, Array]:
    """Reflected temperature and emissivity; where nothing states them, the air's and a typical wall's."""
    survey, reflected = correction.survey, correction.reflected_temperature
    if np.isfinite(reflected).any():
        return reflected, correction.emissivity
    emissivity = TYPICAL_EMISSIVITY + correction.errors.shift("emissivity", survey.uncertainty.emissivity)[:, None]
    return air + reflected_error(survey, correction.errors), emissivity


def _require(survey: Survey, roles: list[str], purpose: str, *key: str) -> None:
    if missing := [role for role in roles if role not in survey.signals]:
        raise SettingError(f"{purpose} needs {' and '.join(missing)}. Add that to `sensors`.", *key)


def _plate_readings(survey: Survey) -> Readings:
    # In the mean, the same heat crosses both faces, so either plate will do.
    plate = flux_role(survey) if flux_role(survey) in survey.signals else "heat_flux"
    roles = [plate, survey.air, survey.contact]
    _require(survey, roles, "`h: measured`", "h")
    readings = logged_during(survey, roles)
    drop = float((readings.mean(survey.air) - readings.mean(survey.contact))[0])
    measured = float(_measured_coefficient(readings, survey.settings.side == "outside", Errors())[0])
    if abs(drop) < _LEAST_SURFACE_DROP or not measured > 0:
        raise SettingError(
            f"h cannot be measured: the air is {drop:+.2f} K from the surface and the flux is "
            f"{float(readings.mean(plate)[0]):.3g} W/m². Check the sensors and the plate's sign, or give `h` another "
            "way.",
            "h",
        )
    return readings


def _measured_coefficient(readings: Readings, outside: bool, errors: Errors) -> Array:
    flux, air, surface = (readings.mean(role, errors) for role in readings.values)
    with np.errstate(all="ignore"):
        return flux / (surface - air if outside else air - surface)
