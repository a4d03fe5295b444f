"""`ir_psi`: Ψ of joints from the thermogram, along drawn lines or found within a region."""

from typing import Self

import numpy as np
from pydantic import field_validator, model_validator

from irpipe.errors import SettingError
from irpipe.methods.infrared.ir_psi.detected import detected_joints
from irpipe.methods.infrared.ir_psi.drawn import drawn_joints
from irpipe.methods.infrared.ir_psi.scene import Scene
from irpipe.records.plane import WallPlane
from irpipe.records.specimen import Specimen
from irpipe.results import Outcome
from irpipe.results.findings import Finding
from irpipe.settings.exchange import Exchange
from irpipe.settings.specimen import MethodOptions
from irpipe.stages.flux import AirDifference, SurfaceFlux


class Options(MethodOptions):
    lines: list[str] = []
    """Lines that each cross one joint. With neither this nor `joints`, every line of the specimen."""
    joints: str | None = None
    """A box or polygon in which to find bed and head joints; the results' parts are `bed` and `head`."""
    h: Exchange | None = None
    """As for `ir`."""

    @field_validator("lines", mode="before", json_schema_input_type=str | list[str])
    @classmethod
    def _one_or_several(cls, value: object) -> object:
        return [value] if isinstance(value, str) else value

    @model_validator(mode="after")
    def _distinct_parts(self) -> Self:
        parts = self.lines + (["bed", "head"] if self.joints else [])
        if len(set(parts)) < len(parts):
            raise SettingError("list each line once, and with `joints` call none 'bed' or 'head'.", "lines")
        return self


def compute(options: Options, specimen: Specimen) -> Outcome:
    footage, survey = specimen.filmed()
    lines = options.lines or ([] if options.joints else list(footage.lines))
    if not lines and not options.joints:
        raise SettingError("say where the joints are: draw a line across one and list it in `lines`, or give `joints`.")
    for index, name in enumerate(lines):
        if not footage.regions[specimen.region(name, "lines", index)].line:
            raise SettingError(f"region '{name}' is not a line. Draw one across the joint.", "lines", index)
    if options.joints and not (
        (area := footage.regions[specimen.region(options.joints, "joints")]).box or area.polygon
    ):
        raise SettingError(f"region '{options.joints}' is not an area. Name a box or a polygon.", "joints")
    flux = SurfaceFlux.of(survey, options.h, lines, options.window, options.last)
    scene = Scene(footage, flux, AirDifference.during(flux.survey), footage.mean_contrast(flux.survey.frames))
    outcome = drawn_joints(scene, lines)
    if options.joints:
        outcome.extend(detected_joints(scene, options.joints))
    if not footage.plane.metric:
        message = "Lengths are in pixels, so there is no Ψ. Add `pixel_size` to `frames`."
        outcome.findings.append(Finding("no_pixel_size", "warning", message))
    else:
        outcome.findings.append(_view_size(footage.plane))
    return outcome


def _view_size(plane: WallPlane) -> Finding:
    """A slip of the decimal point in `pixel_size` changes nothing but Ψ, so only the user can see it."""
    rows, columns = plane.shape
    pixel = float(np.sqrt(plane.pixel_area(np.array([columns, rows]) / 2)))
    message = (
        f"By `pixel_size`, the frame shows about {columns * pixel:.2g} × {rows * pixel:.2g} m of wall. Ψ is "
        "proportional to that, so check it against the wall."
    )
    return Finding("view_size", "info", message, value=columns * pixel)
