"""The figures that every specimen with frames gets: its thermogram, profiles and temperatures over time."""

import cv2
import numpy as np

from irpipe.errors import InputError
from irpipe.physics.arrays import Array
from irpipe.records.footage import Footage
from irpipe.records.regions import line_samples, outline
from irpipe.results.charts import Chart, Curve, Layer, Outline, Panel, Photo, Raster
from irpipe.settings.frames import Foil, Rectangle
from irpipe.stages.correct import Correction

_WIDEST_PHOTO = 800  # pixels
_MOST_PIXELS_DRAWN = 5_300_000  # just over the largest camera's frame


def correction_charts(footage: Footage, correction: Correction, guessed: list[str]) -> list[Chart]:
    """`guessed` names the regions that nobody has confirmed."""
    thermogram = _thermogram(footage, correction, guessed)
    charts = [thermogram, _photo(footage), _profiles(footage, correction), _over_time(correction)]
    return [chart for chart in charts if chart]


def _thermogram(footage: Footage, correction: Correction, guessed: list[str]) -> Chart:
    survey = correction.survey
    layers: list[Layer] = [_temperatures(footage.mean_contrast(survey.frames), correction)]
    for name, region in footage.regions.items():
        layers.append(Outline(name + "?" * (name in guessed), outline(region), not (region.line or region.point)))
        if region.width > 1:
            strip = line_samples(region, footage.plane)[1]
            layers.append(Outline("", strip[[0, 0, -1, -1], [0, -1, -1, 0]]))
    if isinstance(survey.settings.pixel_size, Rectangle):
        layers.append(Outline("rectifying corners", np.array(survey.settings.pixel_size.corners)))
    frames = "One frame" if survey.frame_count == 1 else f"The mean of {survey.frame_count} frames"
    caption = f"{frames}, corrected as the study asks."
    if isinstance(survey.settings.reflected_temperature, Foil):
        caption += " Foil shows its surroundings, not its own temperature."
    if guessed:
        caption += " Regions marked ? are guesses that nobody has confirmed."
    return Chart("thermogram", "Thermogram and regions", [Panel("x (pixels)", "y (pixels)", layers)], caption)


def _temperatures(contrast: Array, correction: Correction) -> Raster:
    """A mosaic is thinned, since drawing takes 50 bytes a pixel and the page embeds the picture."""
    step = int(np.sqrt(contrast.size / _MOST_PIXELS_DRAWN)) + 1
    values = correction.mean_temperature_at(contrast[::step, ::step])
    if step == 1:
        return Raster("Temperature (°C)", values)
    y, x = (step * (np.arange(count + 1) - 0.5) for count in values.shape)
    return Raster("Temperature (°C)", values[::-1], x, y[::-1])


def _photo(footage: Footage) -> Chart | None:
    try:
        encoded = footage.first.photo
        pixels = cv2.imdecode(np.frombuffer(encoded, np.uint8), cv2.IMREAD_COLOR) if encoded else None
    except (InputError, cv2.error):  # a damaged photo does not spoil the temperatures
        return None
    if pixels is None:
        return None
    shrink = min(1.0, _WIDEST_PHOTO / max(pixels.shape))
    pixels = cv2.resize(pixels, None, fx=shrink, fy=shrink, interpolation=cv2.INTER_AREA)
    panel = Panel("", "", [Photo("Photo", pixels[..., ::-1])])
    return Chart("photo", "The camera's photo", [panel], f"Stored in {footage.first.path.name}.")


def _profiles(footage: Footage, correction: Correction) -> Chart | None:
    curves: list[Layer] = []
    for name in footage.lines:
        positions, contrast = footage.mean_profile(name, correction.survey.frames)
        curves.append(Curve(name, positions, correction.mean_temperature_at(contrast, name)))
    panel = Panel(f"Position along the line ({footage.plane.unit})", "Temperature (°C)", curves)
    caption = "Averaged over each line's width and over the frames."
    return Chart("profiles", "Temperature profiles", [panel], caption) if curves else None


def _over_time(correction: Correction) -> Chart | None:
    survey = correction.survey
    timed = np.isfinite(survey.seconds)
    special = set(survey.settings.regions_named().values())
    regions = [name for name in survey.series["region"].values if name not in special]
    if timed.sum() < 2 or not regions:
        return None
    times = survey.clock.axis(survey.seconds[timed])
    curves: list[Layer] = [Curve(name, times, correction.temperature(name)[0][timed], "joined") for name in regions]
    if survey.settings.reflected_temperature is not None:
        curves.append(Curve("reflected temperature", times, correction.reflected_temperature[0][timed], "dashed"))
    label = "Frame" if survey.clock.kind == "rows" else survey.clock.label
    return Chart("temperatures", "Corrected temperatures of the regions", [Panel(label, "Temperature (°C)", curves)])
