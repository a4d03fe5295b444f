"""Pydantic's list of errors as one sentence about one key."""

import re
from collections.abc import Iterator
from typing import Any, get_args

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from irpipe.errors import SettingError, suggest

Key = tuple[str | int, ...]

_WANTED = {
    "float": "a number",
    "finite": "a finite number",
    "int": "a whole number",
    "string": "text",
    "bool": "true or false",
    "list": "a list such as [a, b]",
    "tuple": "a list such as [a, b]",
    "dict": "a block of `key: value` lines",
    "model": "a block of `key: value` lines",
}


def explain(error: ValidationError, model: type[BaseModel], data: Any) -> tuple[Key, str]:
    """The key at fault and what to do. Of a union's alternatives, the one that came closest is explained."""
    details = error.errors()
    # In braces, 0,95 is a 0 and a key 95; the key is the better clue.
    details = [one for one in details if one["type"] == "extra_forbidden" and str(one["loc"][-1]).isdigit()] or details
    places = [_key_in(data, detail) for detail in details]
    # Errors below the first one's parent are rival explanations of it; later ones wait for the next run.
    parent = places[0][:-1] if details[0]["type"] in ("missing", "extra_forbidden") else places[0]
    rivals = [pair for pair in zip(places, details, strict=True) if pair[0][: len(parent)] == parent]
    key, detail = min(rivals, key=lambda pair: _rank(pair[0], pair[1], details))
    cause = detail.get("ctx", {}).get("error")
    if isinstance(cause, SettingError):
        return (*key, *cause.key), str(cause)
    if cause is not None:
        return key, str(cause).rstrip(".") + "."
    if detail["type"] == "extra_forbidden":
        return key, _unknown_key(str(key[-1]), model, detail)
    if detail["type"] == "missing":
        name = detail["loc"][-1]
        return key[:-1], f"`{name}` is missing. Add it." if isinstance(
            name, str
        ) else "the list is too short. Complete it."
    return key, _wrong_value([other for place, other in rivals if place == key])


def _key_in(data: Any, detail: ErrorDetails) -> Key:
    """The error's location without the labels that pydantic adds for a union's members."""
    key: list[str | int] = []
    for index, part in enumerate(detail["loc"]):
        in_list = isinstance(data, list) and isinstance(part, int) and part < len(data)
        if in_list or (isinstance(data, dict) and part in data):
            key.append(part)
            data = data[part]
        elif detail["type"] == "missing" and index == len(detail["loc"]) - 1:
            key.append(part)
    return tuple(key)


def _rank(key: Key, detail: ErrorDetails, details: list[ErrorDetails]) -> tuple[bool, int, bool, int]:
    kind = detail["type"]
    siblings = sum(other["loc"][:-1] == detail["loc"][:-1] for other in details)
    wrong_kind = kind.endswith(("_type", "_parsing")) or kind == "literal_error"
    own_complaint = kind == "value_error"
    return (not own_complaint, -len(key), wrong_kind, 2 * siblings + (kind != "extra_forbidden"))


def _unknown_key(name: str, model: type[BaseModel], detail: ErrorDetails) -> str:
    if re.fullmatch(r"\d+", name):
        return f"unknown key '{name}'. If it is the end of a number, write a decimal point, not a comma."
    if ":" in name:
        return f"unknown key '{name}'. Put a space after the colon."
    owners = [model]
    for part in detail["loc"][:-1]:
        fields = [owner.model_fields[str(part)] for owner in owners if part in owner.model_fields]
        named = [owner for owner in owners if re.search(rf"\b{owner.__name__}\b", str(part))]
        owners = [inner for field in fields for inner in models_in(field.annotation)] or named or owners
    return (
        f"unknown key '{name}'. {suggest(name, dict.fromkeys(key for owner in owners for key in owner.model_fields))}"
    )


def models_in(annotation: Any) -> Iterator[type[BaseModel]]:
    if isinstance(annotation, type) and not get_args(annotation) and issubclass(annotation, BaseModel):
        yield annotation
    for argument in get_args(annotation):
        yield from models_in(argument)


def _wrong_value(details: list[ErrorDetails]) -> str:
    given = details[0]["input"]
    shown = "an empty value" if given is None else f"{given!r:.60}"
    wanted = []
    for detail in details:
        kind = detail["type"]
        if kind == "literal_error":
            wanted.append(detail["ctx"]["expected"])
        elif kind.endswith(("_type", "_parsing", "_from_float", "_number")) and kind.split("_")[0] in _WANTED:
            wanted.append(_WANTED[kind.split("_")[0]])
        else:
            return f"{shown} is not allowed: {detail['msg'].replace(' after validation', '').replace('Tuple', 'List')}."
    hint = ""
    if isinstance(given, str) and re.fullmatch(r"-?\d+,\d+", given):
        hint = " Write a decimal point, not a comma."
    elif isinstance(given, str) and re.fullmatch(r"-?[\d.]+\s*[^\d\s].*", given):
        hint = " Leave the unit out: lengths are in m and temperatures in °C."
    return f"{shown} is not allowed here. Give {', or '.join(dict.fromkeys(wanted))}.{hint}"
