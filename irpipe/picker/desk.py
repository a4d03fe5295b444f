"""One study, open in the page: all that the server can tell of it and do to it."""

import threading
from dataclasses import asdict
from functools import lru_cache
from pathlib import Path
from typing import Any, get_args

from irpipe.errors import InputError
from irpipe.picker import changes, fields, roles
from irpipe.picker.answer import answer
from irpipe.picker.channels import Logs, plots
from irpipe.picker.checklist import checklist
from irpipe.picker.document import Document, filmed_specimens
from irpipe.picker.entry import Entry, block, checked, dig, methods_of, sensor_of
from irpipe.picker.kept import KeptFrames
from irpipe.picker.reel import Reel, reel_settings
from irpipe.pipeline.output import MANIFEST
from irpipe.pipeline.run import run
from irpipe.settings.frames import FrameSettings
from irpipe.settings.regions import Region
from irpipe.settings.report import ReportSettings
from irpipe.settings.spelling import as_typed

# The logo is not among them, being a path.
_OF_THE_REPORT = ("client", "address", "author", "date", "remarks")


class Desk:
    def __init__(self, study: Path) -> None:
        self.document, self.folder = Document(study), study.absolute().parent
        self.report: bytes | None = None
        self._logs, self._frames = Logs(self.folder), KeptFrames()
        self._computing = threading.Lock()
        self._reel_of = lru_cache(maxsize=4)(self._open_reel)
        name = next(iter(filmed_specimens(self.document.read())))
        try:
            self._described(name)
        except InputError as error:
            raise InputError(f"{study}, specimen '{name}': {error}") from None

    def reel(self, name: str) -> Reel:
        return self._reel_of(reel_settings(self._entry(name)).model_dump_json())

    def state(self, name: str | None) -> dict[str, Any]:
        """One specimen that cannot be shown leaves the others within reach."""
        names = list(filmed_specimens(self.document.read()))
        name = names[0] if name is None else name
        try:
            specimen = self._described(name)
        except InputError as error:
            specimen = {"unreadable": str(error)}
        return specimen | {
            "report": {key: str(dig(self.document.read().data, "report", key) or "") for key in _OF_THE_REPORT},
            "file": self.document.path.name,
            "revision": self.document.revision,
            "can_undo": self.document.can_undo,
            "specimens": names,
            "name": name,
        }

    def channels(self, name: str) -> list[dict[str, Any]]:
        data, settings = self.document.read().data, reel_settings(self._entry(name), "timezone", "clock_offset")
        return plots(self._logs.of(data), self.reel(name).times, settings, data.get("timezone"))

    def change(self, name: str, change: changes.Change, everywhere: bool = False) -> dict[str, Any]:
        around = changes.Surroundings(self.folder, self.reel(name).pixels)
        selected: list[str | None] = []

        def edit(specimens: dict[str, Entry]) -> None:
            entries = specimens.values() if everywhere else [specimens[name]]
            selected.extend(changes.apply(change, entry, around) for entry in entries)

        self.document.change(edit)
        return self.state(name) | {"selected": selected[0]}

    def head(self, request: Any) -> None:
        """Sets texts of the `report` block."""
        texts = checked(ReportSettings, request).model_dump(exclude_unset=True)
        if not texts or not texts.keys() <= set(_OF_THE_REPORT):
            raise InputError(f"Of the report, the page sets only {', '.join(_OF_THE_REPORT)}.")
        self.document.set_in_report(texts)

    def answer(self, name: str) -> dict[str, Any]:
        with self._computing:
            self._entry(name)
            return answer(self.document.read(), name, self._frames, self._logs)

    def run(self) -> Path:
        """From the files, as `irpipe run` does. A study that lies among its results renews them in place."""
        out = self.folder if (self.folder / MANIFEST).exists() else self.folder / "results"
        with self._computing:
            run(self.document.path, out)
            self.report = (out / "report.html").read_bytes()
        return out

    def _described(self, name: str) -> dict[str, Any]:
        entry, reel = self._entry(name), self.reel(name)
        return {
            "shape": reel.first.shape,
            "frames": reel.names,
            "view": reel.settings.model_dump_json(exclude={"times"}),
            "has_photo": reel.has_photo,
            "stores_settings": reel.first.can_be_corrected,
            "judges_surface": bool(methods_of(entry, "surface")),
            "measures_u": roles.measures_u(entry),
            "regions": [_region(entry, region, reel) for region in block(entry, "regions")],
            "sensors": {role: as_typed(sensor_of(entry, role)) for role in get_args(changes.SensorRole)},
            "values": fields.values_of(entry),
            "folders": fields.folders_within(self.folder),
            "guessed": block(entry, "guessed"),
            "checklist": [asdict(item) for item in checklist(entry, reel.first)],
        }

    def _entry(self, name: str) -> Entry:
        if (entry := filmed_specimens(self.document.read()).get(name)) is None:
            raise InputError(f"{self.document.path.name} has no specimen '{name}' any more. Reload the page.")
        return entry

    def _open_reel(self, settings: str) -> Reel:
        return Reel(FrameSettings.model_validate_json(settings), self.folder)


def _region(entry: Entry, name: str, reel: Reel) -> dict[str, Any]:
    try:
        region = checked(Region, entry["regions"][name])
    except InputError as error:
        raise InputError(f"region '{name}': {error}") from None
    size = dig(entry, "frames", "pixel_size")
    return region.model_dump(mode="json", exclude_none=True) | {
        "name": name,
        "roles": roles.roles_of(entry, name),
        "baseline": roles.baseline_of(entry, name),
        "metres": size * reel.pixels(region.line) if region.line and isinstance(size, int | float) else None,
    }
