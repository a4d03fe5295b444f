"""`ir`: U, C, R and λ of a region, and U_av of an area, from the surface temperature."""

from dataclasses import dataclass, replace

import numpy as np
import xarray as xr

from irpipe.errors import SettingError
from irpipe.physics.arrays import Array
from irpipe.records.picture import on_wall
from irpipe.records.signal import Readings, provenance
from irpipe.records.specimen import Specimen, check_difference
from irpipe.results import Outcome
from irpipe.results.charts import Chart, Panel, Raster
from irpipe.results.findings import Finding
from irpipe.results.glossary import Basis
from irpipe.results.uncertainty import Errors, Estimate, propagate
from irpipe.settings.exchange import Exchange
from irpipe.settings.specimen import MethodOptions
from irpipe.stages.correct import Correction
from irpipe.stages.flux import AirDifference, SurfaceFlux, logged_during
from irpipe.stages.fuse import survey_of_readings


class Options(MethodOptions):
    region: str | None = None
    """The undisturbed spot, for U, C, R and λ. By default the contact sensor's region, unless `average` is given."""
    average: str | None = None
    """An area of whole bricks with their joints, for U_av."""
    h: Exchange | None = None
    """A combined coefficient in W/(m² K), `measured`, `iso6946`, or `{convective: …}`, which is the default."""


@dataclass(frozen=True, eq=False)
class _Spot:
    """One region's flux, with the logged means that it is divided by."""

    flux: SurfaceFlux
    region: str
    air: AirDifference | None
    far_face: Readings | None
    specimen: Specimen

    def quantities(self, errors: Errors) -> dict[str, Array]:
        correction = Correction(self.flux.survey, errors)
        surface = correction.temperature(self.region)
        flux = self.flux.flux(correction, surface).mean(axis=1)
        found = {"U": flux / self.air.mean(errors)} if self.air else {}
        if self.far_face:
            found["C"] = flux / self.surface_difference(surface, errors)
            found["R"] = 1 / found["C"]
            if (thickness := self.specimen.thickness(errors)) is not None:
                found["lambda"] = found["C"] * thickness
        return found

    def surface_difference(self, surface: Array, errors: Errors) -> Array:
        assert self.far_face
        (role,) = self.far_face.values
        return (surface.mean(axis=1) - self.far_face.mean(role, errors)) * (1 if role == "surface_outside" else -1)


def compute(options: Options, specimen: Specimen) -> Outcome:
    outcome = Outcome()
    for key, flux, region in _sources(options, specimen):
        spot = _spot(flux, region, specimen, with_faces=key == "region")
        outcome.extend(_results(spot, is_area=key == "average"))
    if specimen.footage and spot.air and spot.flux.survey.settings is specimen.settings.frames:
        outcome.extend(_u_map(spot, spot.air))
    return outcome


def _sources(options: Options, specimen: Specimen) -> list[tuple[str, SurfaceFlux, str]]:
    """For each of `region` and `average` that can be had: the flux, and the region's name in its survey."""
    asked = {key: name for key, name in (("region", options.region), ("average", options.average)) if name}
    logged = {key: role for key, role in (("region", "ir_surface"), ("average", "ir_average")) if specimen.has(role)}
    if logged and not (asked and specimen.survey):
        surveys = {
            key: survey_of_readings(specimen.signals, role, specimen.uncertainty) for key, role in logged.items()
        }
        asked = logged
    else:
        _, survey = specimen.filmed()
        if not asked and survey.contact not in survey.seen_at:
            raise SettingError("say where to look: add `region: NAME` for U, or `average: NAME` for U_av.")
        asked = {key: specimen.region(name, key) for key, name in asked.items()} or {
            "region": survey.seen_at[survey.contact]
        }
        surveys = dict.fromkeys(asked, survey)
    window, last = options.window, options.last
    return [(key, SurfaceFlux.of(surveys[key], options.h, [name], window, last), name) for key, name in asked.items()]


def _spot(flux: SurfaceFlux, region: str, specimen: Specimen, with_faces: bool) -> _Spot:
    survey = flux.survey
    far_side = "outside" if survey.settings.side == "inside" else "inside"
    faces = with_faces and specimen.has(f"surface_{far_side}")
    air = AirDifference.during(survey) if specimen.has(f"air_{far_side}") or not faces else None
    spot = _Spot(flux, region, air, logged_during(survey, [f"surface_{far_side}"]) if faces else None, specimen)
    surface = Correction(survey).temperature(region)
    if not np.isfinite(surface).all():
        raise SettingError(f"region '{region}' has no temperature once corrected. Check the settings in `frames`.")
    if faces:
        check_difference(spot.surface_difference(surface, Errors()), f"region '{region}' and surface_{far_side}")
    return spot


def _results(spot: _Spot, is_area: bool) -> Outcome:
    survey = spot.flux.survey
    brief = replace(spot, flux=spot.flux.condensed())
    estimates = propagate(brief.quantities, survey.uncertainty, exact=spot.quantities(Errors()))
    if "C" in estimates and (estimates["C"].low or 0) * (estimates["C"].high or 0) < 0:
        estimates["R"] = Estimate(estimates["R"].value)  # 1/C has no bounds where C may be zero
    outcome = Outcome()
    for quantity, estimate in estimates.items():
        logged = spot.air.readings if quantity == "U" and spot.air else spot.far_face
        signals = [*spot.flux.signals, *(logged.signals.values() if logged else ())]
        if spot.region in survey.signals:
            signals.insert(0, survey.signals[spot.region])
        basis: Basis = "area" if is_area else "equivalent" if quantity == "lambda" else "spot"
        fields = provenance(survey.clock, survey.seconds, signals)
        outcome.results.append(estimate.result("U_av" if is_area else quantity, basis, **fields))
    lead = outcome.results[0]
    if lead.value <= 0:
        message = (
            f"{lead.quantity} from '{spot.region}' is {lead.value:.2f}: the surface reads on the wrong side of its "
            "surroundings for the heat to flow as it does. The value is meaningless. Suspect a camera offset "
            "(set `offset`), sun on the wall, or swapped sensors."
        )
        outcome.findings.append(Finding("flux_reversed", "warning", message, spot.region, lead.value))
    return outcome


def _u_map(spot: _Spot, air: AirDifference) -> Outcome:
    footage, _ = spot.specimen.filmed()
    flux = spot.flux.mean_flux_at(footage.mean_contrast(spot.flux.survey.frames))
    picture = on_wall(flux / air.mean(Errors())[0], footage.plane)
    x, y, unit = picture.x - picture.x[0], picture.y - picture.y[0], footage.plane.unit
    edges = [np.append(axis, axis[-1] + picture.cell) for axis in (x, y)]
    values = picture.values.astype(np.float32)
    panel = Panel(f"Across ({unit})", f"Up ({unit})", [Raster("U (W/(m² K))", values[::-1], edges[0], edges[1])])
    caption = "The mean flux of each pixel over the mean air difference. It means nothing on foil, tape or sensors."
    coordinates = {"y": ("y", y, {"units": unit, "positive": "down"}), "x": ("x", x, {"units": unit})}
    attributes = {"units": "W m-2 K-1", "long_name": "thermal transmittance"}
    u_map = xr.DataArray(values, coordinates, ("y", "x"), "U", attributes)
    return Outcome(charts=[Chart("u_map", "U of each pixel", [panel], caption)], maps={"U": u_map})
