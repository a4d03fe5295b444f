"""One picture of an inspection: reading it, or saying why not, and what the camera noted with it."""

from pathlib import Path

from irpipe.errors import InputError, SettingError
from irpipe.records.footage import Footage
from irpipe.records.inputs import Inputs
from irpipe.results.findings import Finding
from irpipe.settings.frames import FrameSettings
from irpipe.settings.regions import Region
from irpipe.stages.extract import read_footage
from irpipe.stages.extract.workers import Workers

_SETTINGS = {
    "emissivity": "emissivity {:.2f}",
    "reflected_temperature": "reflected {:.1f} °C",
    "distance": "distance {:.3g} m",
    "air_temperature": "air {:.1f} °C",
    "humidity": "humidity {:.0%}",
}


def read_picture(
    frames: FrameSettings, regions: dict[str, Region], inputs: Inputs, workers: Workers
) -> Footage | Finding:
    """A fault of the file costs this picture alone. A fault of the study is raised."""
    try:
        return read_footage(frames, regions, inputs, workers, as_still=True)
    except InputError as error:
        if isinstance(error, SettingError) and error.key != ("frames", "path"):
            raise
        name = Path(frames.path).name
        cause = str(error).removeprefix(f"{inputs.folder / frames.path}: ")
        return Finding("unreadable", "warning", f"{name} could not be read: {cause}", name)


def camera_particulars(footage: Footage) -> dict[str, str]:
    frame, details = footage.first, footage.first.details
    stored = [
        form.format(value).replace("%", " %").replace("-", "−")
        for key, form in _SETTINGS.items()
        if (value := getattr(frame.settings, key)) is not None
    ]
    found = {
        "File": frame.path.name,
        "Serial number": details.serial,
        "Lens": details.lens,
        "Set on the camera": ", ".join(stored) or "not recorded",
    }
    return {name: text for name, text in found.items() if text}
