"""YAML files as plain data that remembers its lines, so that any message can name the place."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError
from ruamel.yaml import YAML, YAMLError
from ruamel.yaml.constructor import SafeConstructor
from ruamel.yaml.nodes import MappingNode, Node, SequenceNode

from irpipe.errors import InputError
from irpipe.readers.text import read_text
from irpipe.settings.explain import Key, explain
from irpipe.settings.spelling import spelled

MAX_BYTES = 2048 * 1024
MAX_DEPTH = 32
MAX_VALUES = 300_000  # counted with every alias expanded

_TAG = "tag:yaml.org,2002:"
_Settings = TypeVar("_Settings", bound=BaseModel)


@dataclass(frozen=True)
class YamlFile:
    path: Path
    data: Any
    lines: dict[Key, int]

    def place(self, *key: str | int) -> str:
        """Such as "study.yaml, line 12, specimens.wall.frames"."""
        line = next(self.lines[key[:length]] for length in range(len(key), -1, -1) if key[:length] in self.lines)
        dotted = "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in key).lstrip(".")
        return f"{self.path}, line {line}" + (f", {dotted}" if dotted else "")

    def validate(self, model: type[_Settings]) -> _Settings:
        try:
            return model.model_validate(self.data)
        except ValidationError as error:
            key, message = explain(error, model, self.data)
            raise InputError(f"{self.place(*key)}: {message}") from None


def read_yaml(path: Path) -> YamlFile:
    if not path.is_file():
        raise InputError(f"{path}: there is no such file. Check the path.")
    if path.stat().st_size > MAX_BYTES:
        raise InputError(f"{path}: larger than the limit of {MAX_BYTES // 1024} kB. Is this the right file?")
    return parse_yaml(read_text(path), path)


def parse_yaml(text: str, path: Path) -> YamlFile:
    try:
        root = YAML(typ="safe", pure=True).compose(text)
    except YAMLError as error:
        raise InputError(_syntax_message(error, text, path)) from None
    except RecursionError:
        raise InputError(f"{path}: nested past the limit of {MAX_DEPTH} levels. Check the brackets.") from None
    if root is None:
        raise InputError(f"{path}: the file is empty. Fill it in; `irpipe example` has files to start from.")
    flattener = _Flattener(path)
    return YamlFile(path, flattener.value(root, ()), {(): 1} | flattener.lines)


def _syntax_message(error: YAMLError, text: str, path: Path) -> str:
    mark = getattr(error, "problem_mark", None)
    if mark is None:
        return f"{path}: not a YAML text file ({str(error).splitlines()[0]}). Save it as plain text."
    line = "".join(text.splitlines()[mark.line : mark.line + 1])
    cure = "Check the indentation, brackets and quotes here and just above."
    if "\t" in line:
        cure = "The line holds a tab: use spaces."
    elif line.startswith("```"):
        cure = "Remove the ``` lines that came with the pasted text."
    elif "\xa0" in text:
        cure = "The file holds non-breaking spaces, as text pasted from a web page does: use plain spaces."
    elif "\\" in line:
        cure = "Write paths with forward slashes, or in single quotes."
    return f"{path}, line {mark.line + 1}: not valid YAML ({getattr(error, 'problem', 'syntax error')}). {cure}"


class _Flattener:
    """Nodes to dicts, lists and scalars. Keys and dates stay text, and no tag can build an object."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.lines: dict[Key, int] = {}
        self.count = 0
        self.constructor = YAML(typ="safe", pure=True).constructor

    def value(self, node: Node, key: Key, depth: int = 0) -> Any:
        self.count += 1
        if self.count > MAX_VALUES or depth > MAX_DEPTH:
            limit = f"{MAX_VALUES:,} values or {MAX_DEPTH} levels"
            raise self.refusal(node, f"with its aliases expanded, the file is past the limit of {limit}. Use fewer")
        self.lines.setdefault(key, node.start_mark.line + 1)
        if isinstance(node, MappingNode):
            return self.mapping(node, key, depth + 1)
        if isinstance(node, SequenceNode):
            return [self.value(item, (*key, index), depth + 1) for index, item in enumerate(node.value)]
        return self.scalar(node)

    def mapping(self, node: MappingNode, key: Key, depth: int) -> dict[str, Any]:
        merged: dict[str, Any] = {}
        own: dict[str, Any] = {}
        for name, item in node.value:
            if not isinstance(name.value, str):
                raise self.refusal(name, "a key must be plain text. Put it in quotes")
            if name.tag == _TAG + "merge":
                for source in item.value if isinstance(item, SequenceNode) else [item]:
                    if not isinstance(source, MappingNode):
                        raise self.refusal(name, "`<<` merges a block of keys. Point it at one")
                    merged = self.value(source, key, depth) | merged
            elif name.value in own:
                raise self.refusal(name, f"'{name.value}' is given twice. Remove or rename one")
            else:
                self.lines[*key, name.value] = name.start_mark.line + 1
                own[name.value] = self.value(item, (*key, name.value), depth)
        return merged | own

    def scalar(self, node: Node) -> Any:
        kind = str(node.tag).removeprefix(_TAG)
        if kind in ("str", "timestamp", "value", "merge"):
            return node.value
        if kind not in ("int", "float", "bool", "null"):
            raise self.refusal(node, f"the tag {node.tag} is not allowed. Remove it, or put the value in quotes")
        if kind == "int" and len(node.value) > 1 and node.value.startswith("0"):
            return node.value  # a channel called 007 keeps its zeros; a number is still read from the text
        try:
            value = SafeConstructor.yaml_constructors[_TAG + kind](self.constructor, node)
        except (ValueError, LookupError):
            raise self.refusal(node, f"'{node.value[:40]}' is not a valid {kind}. Put it in quotes") from None
        return spelled(value, node.value) if kind in ("int", "float") else value

    def refusal(self, node: Node, cause: str) -> InputError:
        return InputError(f"{self.path}, line {node.start_mark.line + 1}: {cause}.")
