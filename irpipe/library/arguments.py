"""Arguments checked as a study file's keys are, and findings issued as Python warnings."""

import warnings
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from inspect import currentframe
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from irpipe.errors import InputError, SettingError
from irpipe.pipeline.mapping import as_plain_data
from irpipe.results.findings import Finding
from irpipe.settings.explain import explain
from irpipe.settings.specimen import SpecimenSettings

_PACKAGE = Path(__file__).parent


@contextmanager
def called(function: str) -> Iterator[None]:
    """Names the function and the argument where a study's message would name the file and the key."""
    try:
        yield
    except SettingError as error:
        key = ".".join(map(str, error.key[1:] if error.key[:1] == ("frames",) and error.key[1:] else error.key))
        raise InputError(f"{function}{', ' if key else ''}{key}: {error}") from None


def specimen_of(frames: Mapping[str, Any], regions: Any = None, sensors: Any = None) -> SpecimenSettings:
    """`frames` holds keys of that block, with None for one that is left out."""
    given = {key: value for key, value in frames.items() if value is not None}
    blocks = {"frames": given | {"path": ""}, "regions": regions, "sensors": sensors}
    data = as_plain_data({name: block for name, block in blocks.items() if block is not None})
    _name_regions(data)
    try:
        return SpecimenSettings.model_validate(data)
    except ValidationError as error:
        key, message = explain(error, SpecimenSettings, data)
        raise SettingError(message, *key) from None


def _name_regions(data: dict[str, Any]) -> None:
    """A region may be spelled out where a study would name it. It then takes its key as its name."""
    regions = data.setdefault("regions", {})
    sensors = data.get("sensors", {})
    for owner, entry in (*data["frames"].items(), *(sensors.items() if isinstance(sensors, dict) else ())):
        for key in ("foil", "reference", "region", "air_target"):
            if isinstance(entry, dict) and isinstance(regions, dict) and isinstance(entry.get(key), dict):
                regions[f"{owner}.{key}"], entry[key] = entry[key], f"{owner}.{key}"


def warn(findings: Iterable[Finding]) -> None:
    for finding in findings:
        if finding.severity == "warning":
            warnings.warn(finding.message, stacklevel=_depth_of_caller())


def _depth_of_caller() -> int:
    frame, depth = currentframe(), 0
    while frame and Path(frame.f_code.co_filename).parent == _PACKAGE:
        frame, depth = frame.f_back, depth + 1
    return depth
