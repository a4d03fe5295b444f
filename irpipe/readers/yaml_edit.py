"""Changing one key of a YAML text and nothing else: comments, order and layout stay as the user typed them."""

import json
import re
from typing import Any

from ruamel.yaml import YAML
from ruamel.yaml.nodes import CollectionNode, MappingNode, Node, ScalarNode

from irpipe.errors import InputError

_RESERVED = ("true", "false", "null")


def flow(value: Any) -> str:
    """On one line, with text quoted only where it has to be."""
    if isinstance(value, dict):
        return "{" + ", ".join(f"{flow(key)}: {flow(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(flow, value)) + "]"
    if isinstance(value, str):
        if re.fullmatch(r"[^\W\d_][\w./-]*", value) and value.casefold() not in _RESERVED:
            return value
        quoted = json.dumps(value, ensure_ascii=False)
        return "".join(letter if letter.isprintable() else f"\\U{ord(letter):08x}" for letter in quoted)
    return json.dumps(int(value) if isinstance(value, float) and value.is_integer() else value)


def with_key(text: str, path: tuple[str, ...], value: Any) -> str:
    """`text`, which has "\\n" line ends, with the key at `path` set to `value`, or removed for None."""
    owner = YAML(typ="safe", pure=True).compose(text)
    for name in path[:-1]:
        entry = _entry(owner, name)
        if entry is None or _is_alias(*entry) or not isinstance(entry[1], MappingNode):
            raise InputError(f"`{name}` is an alias or is merged from elsewhere. Write it out in the file first.")
        owner = entry[1]
    entry = _entry(owner, path[-1])
    if entry is None:
        return text if value is None else _added(text, owner, path[-1], value)
    start, end = entry[0].start_mark.index, _end(text, *entry)
    # Comments within the old value have nowhere else to go but above.
    indent = " " * entry[0].start_mark.column
    inner = [] if owner.flow_style else re.findall(r"(?<=\s)#.*", _blanked(text, *entry)[start:end])
    kept = "".join(f"{comment}\n{indent}" for comment in inner)
    if value is not None:
        return text[:start] + kept + _written(path[-1], value, owner) + text[end:]
    if owner.flow_style:
        return text[:start] + re.sub(r"^\s*,\s*", "", text[end:])
    rest = text[end:].lstrip(" ")
    if rest.startswith("#") or not text[:start].endswith("\n" + indent):
        return text[:start] + kept + rest
    return (text[:start] + kept).removesuffix(indent) + rest.removeprefix("\n")


def is_own_block(text: str, path: tuple[str, ...]) -> bool:
    """Whether the key holds keys of its own, on lines of their own, so that they can be changed one by one."""
    node: Node = YAML(typ="safe", pure=True).compose(text)
    for name in path:
        entry = _entry(node, name)
        if entry is None or _is_alias(*entry):
            return False
        node = entry[1]
    return isinstance(node, MappingNode) and not node.flow_style and _entry(node, "<<") is None


def _entry(owner: Node, name: str) -> tuple[Node, Node] | None:
    return (
        next((pair for pair in owner.value if pair[0].value == name), None) if isinstance(owner, MappingNode) else None
    )


def _is_alias(key: Node, value: Node) -> bool:
    return bool(value.start_mark.index < key.start_mark.index)


def _end(text: str, key: Node, value: Node) -> int:
    """Where an entry's own text stops. A block's own end mark lies past the comments that follow it."""
    if _is_alias(key, value) or (isinstance(value, ScalarNode) and value.value == "" and not value.style):
        after_key = re.compile(r"\s*:(?:[ \t]*\*[^\s,\]}]+)?").match(text, key.end_mark.index)
        return after_key.end() if after_key else int(key.end_mark.index)
    while isinstance(value, CollectionNode) and not value.flow_style:
        if isinstance(value, MappingNode):
            return _end(text, *value.value[-1])
        value = value.value[-1]
    return int(value.end_mark.index)


def _blanked(text: str, *nodes: Node) -> str:
    """With quoted text hidden, since a # in it is no comment."""
    for node in nodes:
        if isinstance(node, ScalarNode):
            start, end = node.start_mark.index, node.end_mark.index
            text = text[:start] + "x" * (end - start) + text[end:]
        else:
            text = _blanked(
                text, *(part for item in node.value for part in (item if isinstance(item, tuple) else [item]))
            )
    return text


def _written(name: str, value: Any, owner: MappingNode) -> str:
    """A mapping of mappings gets a line for each."""
    nested = isinstance(value, dict) and value and all(isinstance(item, dict) for item in value.values())
    if owner.flow_style or not nested:
        return f"{flow(name)}: {flow(value)}"
    indent = " " * (owner.value[0][0].start_mark.column + 2)
    return f"{flow(name)}:" + "".join(f"\n{indent}{flow(key)}: {flow(item)}" for key, item in value.items())


def _added(text: str, owner: MappingNode, name: str, value: Any) -> str:
    if owner.flow_style:
        at = text.index("{", owner.start_mark.index) + 1
        return text[:at] + _written(name, value, owner) + ", " * bool(owner.value) + text[at:]
    end = _end(text, *owner.value[-1])
    at = end + len(text[end:].partition("\n")[0])
    return f"{text[:at]}\n{' ' * owner.value[0][0].start_mark.column}{_written(name, value, owner)}{text[at:]}"
