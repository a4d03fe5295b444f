"""Changing values in a YAML text and nothing else: comments, order and layout stay as the user typed them."""

import json
import re
from collections.abc import Iterator
from difflib import SequenceMatcher
from itertools import zip_longest
from typing import Any, NamedTuple

from ruamel.yaml import YAML
from ruamel.yaml.nodes import CollectionNode, MappingNode, Node, ScalarNode, SequenceNode

from irpipe.settings.spelling import Spelled

_RESERVED = ("true", "false", "null")


class _Splice(NamedTuple):
    start: int
    end: int
    text: str


def flow(value: Any, as_typed: bool = False) -> str:
    """On one line, with text quoted only where it has to be. `as_typed` keeps a number's spelling, as 1.10."""
    if as_typed and isinstance(value, Spelled):
        return value.text
    if isinstance(value, dict):
        return "{" + ", ".join(f"{flow(key)}: {flow(item, as_typed)}" for key, item in value.items()) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(flow(item, as_typed) for item in value) + "]"
    if isinstance(value, str):
        if re.fullmatch(r"[^\W\d_][\w./-]*", value) and value.casefold() not in _RESERVED:
            return value
        quoted = json.dumps(value, ensure_ascii=False)
        return "".join(letter if letter.isprintable() else f"\\U{ord(letter):08x}" for letter in quoted)
    return json.dumps(int(value) if isinstance(value, float) and value.is_integer() else value)


def rewritten(text: str, old: dict[str, Any], new: dict[str, Any]) -> str:
    """`text`, which has "\\n" line ends and holds `old`, made to hold `new`.

    Anchors and merges can defeat this, so read the result back before trusting it.
    """
    root = YAML(typ="safe", pure=True).compose(text)
    splices = _in_mapping(text, root, old, new) if _is_block(root) else [_replaced_item(text, root, new)]
    parts, at = [], 0
    for splice in sorted(splices, key=lambda splice: splice.start):
        parts += [text[at : splice.start], splice.text]
        at = splice.end
    return "".join(parts) + text[at:]


def _in_mapping(text: str, node: Node, old: dict[str, Any], new: dict[str, Any]) -> Iterator[_Splice]:
    own = {key.value: (key, value) for key, value in node.value if key.value in old}
    added = [name for name in new if name not in own and (name not in old or old[name] != new[name])]
    indent = node.value[0][0].start_mark.column
    for name, (key, value) in own.items():
        start = key.start_mark.index
        if name not in new:
            if renamed := next((other for other in added if new[other] == old[name]), None):
                added.remove(renamed)
                yield _Splice(start, key.end_mark.index, flow(renamed))
            else:
                yield _removed(text, start, _end(text, key, value), indent, key, value)
        elif old[name] == new[name]:
            continue
        elif not _is_alias(key, value) and (inner := _within(text, value, old[name], new[name])):
            yield from inner
        else:
            end = _end(text, key, value)
            kept = _comments(text, start, end, indent, key, value)
            yield _Splice(start, end, kept + _written(name, new[name], indent))
    yield from _appended(
        text, _end(text, *node.value[-1]), indent, [_written(name, new[name], indent) for name in added]
    )


def _in_list(text: str, node: Node, old: list[Any], new: list[Any]) -> Iterator[_Splice]:
    indent = node.start_mark.column
    matcher = SequenceMatcher(a=[flow(item) for item in old], b=[flow(item) for item in new], autojunk=False)
    for _, first, last, start, stop in matcher.get_opcodes():
        for index, item in zip_longest(range(first, last), new[start:stop]):
            if index is None:
                yield from _appended(text, _end_of(text, node.value[last - 1]), indent, [f"- {flow(item, True)}"])
            elif item is None:
                own = node.value[index]
                yield _removed(text, text.rindex("-", 0, own.start_mark.index), _end_of(text, own), indent, own)
            elif item != old[index]:
                own = node.value[index]
                yield from _within(text, own, old[index], item) or [_replaced_item(text, own, item)]


def _within(text: str, node: Node, old: Any, new: Any) -> list[_Splice]:
    """The changes to a block's own lines; none where it has to be written anew."""
    if not _is_block(node) or not new:
        return []
    if isinstance(node, MappingNode) and isinstance(new, dict):
        return list(_in_mapping(text, node, old, new))
    if isinstance(node, SequenceNode) and isinstance(new, list) and any(isinstance(item, dict) for item in old):
        return list(_in_list(text, node, old, new))
    return []


def _replaced_item(text: str, node: Node, value: Any) -> _Splice:
    start, end = node.start_mark.index, _end_of(text, node)
    return _Splice(start, end, _comments(text, start, end, node.start_mark.column, node) + flow(value, True))


def _removed(text: str, start: int, end: int, indent: int, *nodes: Node) -> _Splice:
    """Its comments stay. Without any, its line goes too."""
    kept, rest = _comments(text, start, end, indent, *nodes), text[end:].partition("\n")[0]
    if rest.strip():
        return _Splice(start, end + rest.index("#"), kept)
    if kept or not text.endswith("\n" + " " * indent, 0, start):
        return _Splice(start, end, kept.rstrip())
    return _Splice(start - indent - 1, end + len(rest), "")


def _appended(text: str, after: int, indent: int, lines: list[str]) -> list[_Splice]:
    at = after + len(text[after:].partition("\n")[0])
    return [_Splice(at, at, "\n" + " " * indent + line) for line in lines]


def _written(name: str, value: Any, indent: int) -> str:
    """A mapping or list of mappings gets a line for each."""
    items = list(value.values()) if isinstance(value, dict) else value if isinstance(value, list) else []
    if not items or not all(isinstance(item, dict) for item in items):
        return f"{flow(name)}: {flow(value, True)}"
    leads = [f"{flow(key)}:" for key in value] if isinstance(value, dict) else ["-"] * len(items)
    lines = (f"\n{' ' * indent}  {lead} {flow(item, True)}" for lead, item in zip(leads, items, strict=True))
    return f"{flow(name)}:" + "".join(lines)


def _comments(text: str, start: int, end: int, indent: int, *nodes: Node) -> str:
    """Comments within a value that goes have nowhere else to stand but above."""
    letters = list(text[start:end])
    for scalar in _scalars(nodes):  # a # within quotes is no comment
        for index in range(max(scalar.start_mark.index, start), min(scalar.end_mark.index, end)):
            letters[index - start] = "x"
    return "".join(f"{comment}\n{' ' * indent}" for comment in re.findall(r"(?<=\s)#.*", "".join(letters)))


def _scalars(nodes: Any) -> Iterator[Node]:
    for node in nodes:
        if isinstance(node, ScalarNode):
            yield node
        else:
            yield from _scalars(node if isinstance(node, tuple) else node.value)


def _is_block(node: Node) -> bool:
    return isinstance(node, CollectionNode) and not node.flow_style


def _is_alias(key: Node, value: Node) -> bool:
    return bool(value.start_mark.index < key.start_mark.index)


def _end(text: str, key: Node, value: Node) -> int:
    """Where an entry's own text stops."""
    if _is_alias(key, value) or (isinstance(value, ScalarNode) and value.value == "" and not value.style):
        after_key = re.compile(r"\s*:(?:[ \t]*\*[^\s,\]}]+)?").match(text, key.end_mark.index)
        return after_key.end() if after_key else int(key.end_mark.index)
    return _end_of(text, value)


def _end_of(text: str, node: Node) -> int:
    """A block's own end mark lies past the comments that follow it, and a folded text's past its line."""
    if not _is_block(node):
        return len(text[: node.end_mark.index].rstrip())
    return _end(text, *node.value[-1]) if isinstance(node, MappingNode) else _end_of(text, node.value[-1])
