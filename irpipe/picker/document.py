"""The study file as the picker sees it: regions and corners, in a study that need not be complete yet."""

import codecs
import os
import shutil
import tempfile
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from irpipe.errors import InputError
from irpipe.readers.text import read_text
from irpipe.readers.yaml_edit import is_own_block, with_key
from irpipe.readers.yaml_file import parse_yaml, read_yaml
from irpipe.settings.explain import explain
from irpipe.settings.frames import Rectangle
from irpipe.settings.model import Model
from irpipe.settings.regions import Region
from irpipe.study import read_study


class Drawing(Model):
    regions: dict[str, Region] = {}
    rectangle: Rectangle | None = None

    def plain(self) -> dict[str, Any]:
        return self.model_dump(mode="json", exclude_defaults=True)


class Change(Model):
    """Only what differs from `before` is written, so edits made meanwhile in an editor survive."""

    specimen: str
    before: Drawing
    after: Drawing


def filmed_specimens(path: Path) -> dict[str, dict[str, Any]]:
    data = read_yaml(path).data
    specimens = data.get("specimens") if isinstance(data, dict) else None
    entries = specimens.items() if isinstance(specimens, dict) else ()
    filmed = {
        name: entry for name, entry in entries if isinstance(entry, dict) and isinstance(entry.get("frames"), dict)
    }
    if not filmed:
        raise InputError(
            f"{path}: no specimen has `frames`, so there is nothing to draw on. Add `frames: {{path: …}}`."
        )
    return filmed


def drawing_of(entry: dict[str, Any]) -> Drawing:
    size = entry["frames"].get("pixel_size")
    return checked(
        Drawing, {"regions": entry.get("regions") or {}, "rectangle": size if isinstance(size, dict) else None}
    )


def checked(model: type[Any], data: Any) -> Any:
    try:
        return model.model_validate(data)
    except ValidationError as error:
        key, message = explain(error, model, data)
        raise InputError(f"{'.'.join(str(part) for part in key if part != 'after')}: {message}") from None


def save(path: Path, change: Change) -> str:
    """Writes the change, and says whether the study is now complete."""
    if change.specimen not in filmed_specimens(path):
        raise InputError(f"{path}: it has no specimen '{change.specimen}' any more. Reload the page.")
    original = path.read_bytes()
    text = _edited(read_text(path).replace("\r\n", "\n"), path, change)
    encoding = "utf-8-sig" if original.startswith((codecs.BOM_UTF8, codecs.BOM_UTF16_LE)) else "utf-8"
    _replace(path.resolve(), text.replace("\n", "\r\n" if b"\r" in original else "\n").encode(encoding))
    try:
        read_study(path)
    except InputError as error:
        return f"Saved. The study does not run yet: {error}"
    return f"Saved to {path.name}."


def _edited(text: str, path: Path, change: Change) -> str:
    specimen = ("specimens", change.specimen)
    expected = parse_yaml(text, path).data
    entry = expected["specimens"][change.specimen]
    before, after = (drawing.plain() for drawing in (change.before, change.after))
    old, new = before.get("regions", {}), after.get("regions", {})
    changed = {name: new.get(name) for name in (*new, *old) if new.get(name) != old.get(name)}
    regions = {name: shape for name, shape in ((entry.get("regions") or {}) | changed).items() if shape is not None}
    if changed and regions and is_own_block(text, (*specimen, "regions")):
        for name, shape in changed.items():
            text = with_key(text, (*specimen, "regions", name), shape)
    elif changed:
        text = with_key(text, (*specimen, "regions"), regions)
    if changed:
        entry["regions"] = regions
    if before.get("rectangle") != after.get("rectangle"):
        text = with_key(text, (*specimen, "frames", "pixel_size"), after.get("rectangle"))
        entry["frames"].pop("pixel_size", None)
        entry["frames"] |= {"pixel_size": after["rectangle"]} if "rectangle" in after else {}
    _check_nothing_else_changed(text, path, expected, change.specimen)
    return text


def _check_nothing_else_changed(text: str, path: Path, expected: Any, specimen: str) -> None:
    cure = "Nothing was saved. Give each specimen its own `regions` and `frames`, without anchors or aliases."
    try:
        written = parse_yaml(text, path).data
    except InputError:
        raise InputError(f"{path}: its layout cannot be edited safely. {cure}") from None
    if written != expected:
        raise InputError(f"{path}: the change to '{specimen}' would alter another part of the study. {cure}")


def _replace(path: Path, content: bytes) -> None:
    handle, name = tempfile.mkstemp(prefix=".irpipe-", dir=path.parent)
    try:
        with os.fdopen(handle, "wb") as file:
            file.write(content)
        shutil.copymode(path, name)
        Path(name).replace(path)
    finally:
        Path(name).unlink(missing_ok=True)
