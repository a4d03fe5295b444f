"""From fitted joint profiles to Ψ, the incidence factor and f_Rsi, with their uncertainty."""

from dataclasses import dataclass

import numpy as np

from irpipe.physics.arrays import Array
from irpipe.physics.baseline import JointFit, fit_joint_clear_of_ends
from irpipe.physics.bridges import temperature_factor
from irpipe.records.footage import Footage
from irpipe.records.signal import provenance
from irpipe.results import Result
from irpipe.results.charts import Band, Curve, Panel
from irpipe.results.uncertainty import Errors, propagate
from irpipe.stages.correct import Correction
from irpipe.stages.flux import AirDifference, SurfaceFlux


@dataclass(frozen=True, eq=False)
class Crossing:
    """One profile across one joint, averaged over time."""

    positions: Array
    contrast: Array
    flux: Array
    fit: JointFit

    @property
    def step(self) -> float:
        return float(self.positions[1] - self.positions[0])

    @property
    def heat_flow(self) -> float:
        """The joint's excess, in W/m."""
        return self.fit.excess * self.step

    @property
    def undisturbed_flow(self) -> float:
        return float(np.trapezoid(self.fit.baseline, self.positions))

    def panel(self, title: str, unit: str) -> Panel:
        within, baseline = self.fit.within, self.fit.baseline
        excess = Band("excess", self.positions[within], baseline[within], self.flux[within], group="flux")
        curves = [
            Curve("flux", self.positions, self.flux, "joined", group="flux"),
            Curve("baseline", self.positions, baseline, "dashed"),
        ]
        return Panel(f"Position ({unit})", "Heat flux (W/m²)", [excess, *curves], title)


@dataclass(frozen=True, eq=False)
class Scene:
    """`contrast` is the picture averaged over the frames that `flux` covers."""

    footage: Footage
    flux: SurfaceFlux
    air: AirDifference
    contrast: Array

    @property
    def difference(self) -> float:
        return float(self.air.mean(Errors())[0])

    def crossing(self, positions: Array, contrast: Array) -> Crossing:
        flux = self.flux.mean_flux_at(contrast)
        return Crossing(positions, contrast, flux, fit_joint_clear_of_ends(flux))

    def results(self, part: str, crossings: list[Crossing], note: str | None = None) -> list[Result]:
        """Of one joint, or the mean of like joints, whose spread then counts towards the uncertainty."""
        survey, brief, uncertainty = self.flux.survey, self.flux.condensed(), self.flux.survey.uncertainty
        flows = np.array([crossing.heat_flow for crossing in crossings])
        excess, undisturbed = flows.mean(), np.mean([crossing.undisturbed_flow for crossing in crossings])
        fitted = np.linalg.norm([crossing.fit.uncertainty * crossing.step for crossing in crossings]) / len(flows)
        scatter = flows.std(ddof=1) / np.sqrt(len(flows)) if len(flows) > 1 else 0.0
        baseline_error = float(np.hypot(max(fitted, scatter), uncertainty.baseline * excess))
        # The excess is linear in the profile, so errors scale it as they scale the flux between faces and joint.
        faces = float(np.median([crossing.contrast[[0, 1, -2, -1]] for crossing in crossings]))
        coldest = float(np.mean([crossing.contrast[crossing.fit.within].min() for crossing in crossings]))
        depth = min(coldest, faces - 1e-3 * survey.series["level"].values[0])

        def fluxes(errors: Errors) -> tuple[Array, Array, Correction]:
            correction = Correction(brief.survey, errors)
            at_faces, at_joint = (
                brief.flux(correction, correction.temperature_of(level)).mean(axis=1) for level in (faces, depth)
            )
            return at_faces, at_joint - at_faces, correction

        nominal_faces, nominal_rise, _ = fluxes(Errors())

        def model(errors: Errors) -> dict[str, Array]:
            at_faces, rise, correction = fluxes(errors)
            flow = (excess + errors.shift(f"baseline of {part}", baseline_error)) * rise / nominal_rise
            found = {}
            if self.footage.plane.metric:
                found["psi"] = flow * errors.factor("pixel size", uncertainty.pixel_size) / self.air.mean(errors)
            found["incidence_factor"] = 1 + flow / (undisturbed * at_faces / nominal_faces)
            if survey.settings.side == "inside" and self.difference > 0:
                airs = [self.air.readings.mean(role, errors) for role in ("air_inside", "air_outside")]
                found["f_Rsi"] = temperature_factor(correction.temperature_of(coldest).mean(axis=1), *airs)
            return found

        fields = provenance(survey.clock, survey.seconds, [*self.flux.signals, *self.air.readings.signals.values()])
        return [
            estimate.result(quantity, "joint", part=part, note=note if quantity == "psi" else None, **fields)
            for quantity, estimate in propagate(model, uncertainty).items()
        ]
