"""Write docs/study-keys.md from the models that read a study: `python -m tools.key_reference`."""

from collections.abc import Iterator
from pathlib import Path

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from irpipe.methods import METHODS, load_method
from irpipe.readers.yaml_edit import flow
from irpipe.settings.explain import models_in
from irpipe.settings.specimen import MethodOptions
from irpipe.study import Study

PAGE = Path(__file__).parent.parent / "docs" / "study-keys.md"
INTRODUCTION = """# Study keys

Every key of a [study file](study-file.md). `python -m tools.key_reference` writes this page from the code, and
`irpipe schema` gives the same to an editor.
"""
# Shorter names for the blocks that users meet most.
TITLES = {"specimens": "A specimen", "specimens.methods": "Any method"}


def _default(field: FieldInfo) -> str:
    if field.is_required():
        return "required"
    value = field.get_default(call_default_factory=True)
    return "" if isinstance(value, BaseModel) or value in (None, "", [], {}, ()) else f"`{flow(value)}`"


def _sections(title: str, path: str, model: type[BaseModel], seen: set[type[BaseModel]]) -> Iterator[str]:
    seen.add(model)
    inherited = MethodOptions.model_fields if issubclass(model, MethodOptions) and model is not MethodOptions else {}
    fields = {field.alias or name: field for name, field in model.model_fields.items() if name not in inherited}
    yield f"## {title}\n\n| Key | Default | Meaning |\n|---|---|---|"
    for name, field in fields.items():
        yield f"| `{name}` | {_default(field)} | {' '.join((field.description or '').split()).replace('|', '/')} |"
    yield ""
    for name, field in fields.items():
        for inner in models_in(field.annotation):
            if inner not in seen:
                below = f"{path}.{name}".lstrip(".")
                label = TITLES.get(below) or f"`{below.removeprefix('specimens.')}`"
                rivals = len(set(models_in(field.annotation))) > 1
                label += f", with `{next(iter(inner.model_fields))}`" if rivals else ""
                yield from _sections("A sensor" if inner.__name__ == "Sensor" else label, below, inner, seen)


def page() -> str:
    seen: set[type[BaseModel]] = set()
    lines = [INTRODUCTION, *_sections("Top level", "", Study, seen)]
    for name in METHODS:
        lines += _sections(f"Method `{name}`", name, load_method(name).options, seen)
    return "\n".join(lines)


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
