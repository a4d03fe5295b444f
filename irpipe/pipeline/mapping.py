"""A study that a program hands over as a mapping, made into the plain data that a study file would give."""

import os
from collections.abc import Mapping, Sequence
from datetime import date, time
from pathlib import Path
from typing import Any

import numpy as np

from irpipe.errors import InputError
from irpipe.readers.yaml_file import MAX_DEPTH, MAX_VALUES, YamlFile


class StudyMapping(YamlFile):
    """It has no lines, so a message names only the key. `path` is a name in the folder that its paths start from."""

    def place(self, *key: str | int) -> str:
        dotted = "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in key).lstrip(".")
        return "study" + (f", {dotted}" if dotted else "")


def from_mapping(study: Mapping[str, Any], root: Path) -> StudyMapping:
    if not root.is_dir():
        raise InputError(f"root: there is no folder {root}. Give the folder that the study's paths start from.")
    return StudyMapping(root / "study", as_plain_data(study), {})


def as_plain_data(value: Any) -> Any:
    """NumPy's numbers and arrays, tuples, paths and dates as the numbers, lists and text of YAML."""
    count = 0

    def plain(item: Any, depth: int) -> Any:
        nonlocal count
        count += 1
        if count > MAX_VALUES or depth > MAX_DEPTH:
            raise InputError(f"study: past the limit of {MAX_VALUES:,} values or {MAX_DEPTH} levels. Use fewer.")
        item = _builtin(item)
        if isinstance(item, Mapping):
            return {str(key): plain(inner, depth + 1) for key, inner in item.items()}
        if isinstance(item, Sequence) and not isinstance(item, str | bytes):
            return [plain(inner, depth + 1) for inner in item]
        return item

    return plain(value, 0)


def _builtin(value: Any) -> Any:
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    # `tolist` would turn nanosecond stamps into integers.
    if isinstance(value, np.generic | np.ndarray) and value.dtype.kind == "M":
        value = value.astype("datetime64[us]")
    if hasattr(value, "tolist"):
        value = value.tolist()
    return value.isoformat() if isinstance(value, date | time) else value
