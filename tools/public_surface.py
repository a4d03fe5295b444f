"""The names that programs and study files may rely on, one a line: `python -m tools.public_surface`."""

import inspect
from collections.abc import Iterator
from dataclasses import fields
from typing import Any

import typer
from pydantic import BaseModel

import irpipe
from irpipe.cli import app
from irpipe.methods import METHODS, load_method
from irpipe.results import Result
from irpipe.results.findings import Finding
from irpipe.settings.explain import models_in
from irpipe.study import Study


def _keys(path: str, model: type[BaseModel]) -> Iterator[str]:
    for name, field in model.model_fields.items():
        yield (key := f"{path}.{field.alias or name}")
        for inner in models_in(field.annotation):
            yield from _keys(key, inner)


def _python() -> Iterator[str]:
    for name in irpipe.__all__:
        yield f"python {name}"
        if inspect.isfunction(function := getattr(irpipe, name)):
            for place, parameter in enumerate(inspect.signature(function).parameters.values()):
                position = f" at {place}" * (parameter.kind is parameter.POSITIONAL_OR_KEYWORD)
                yield f"python {name}({parameter.name}{position})"
    for record in (irpipe.Results, Result, Finding):
        names = {*dir(record), *(field.name for field in fields(record))}
        yield from (f"python {record.__name__}.{name}" for name in names if not name.startswith("_"))


def _commands() -> Iterator[str]:
    group: Any = typer.main.get_command(app)
    for name, command in {"irpipe": group, **group.commands}.items():
        yield from (f"command {name} {flag}" for parameter in command.params for flag in parameter.opts)


def surface() -> set[str]:
    methods = (key for name in METHODS for key in _keys(f"method {name}", load_method(name).options))
    return {*_python(), *_commands(), *_keys("study", Study), *methods}


if __name__ == "__main__":
    print(*sorted(surface()), sep="\n")
