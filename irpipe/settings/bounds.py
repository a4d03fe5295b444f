"""Bounds that hold for every key of every block, so that none is forgotten. A key may state tighter or wider ones."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from typing import Any, get_args

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from irpipe.errors import SettingError

LARGEST_NUMBER = 1e10
MOST_ITEMS = 1000
LONGEST_TEXT = 10_000


@dataclass(frozen=True)
class Limits:
    """Of one key. `only_text` says that it takes names and no numbers, and `has_blocks` that it may hold a block."""

    number: float
    items: int
    only_text: bool
    has_blocks: bool

    def check(self, value: Any, *key: str | int) -> None:
        """Blocks within `value` have checked themselves."""
        if isinstance(value, int | float) and not abs(value) <= self.number:
            raise SettingError(f"this number is past the limit of ±{self.number:g}. Check its unit.", *key)
        if isinstance(value, str) and len(value) > LONGEST_TEXT:
            raise SettingError(f"this text is past the limit of {LONGEST_TEXT:,} characters. Shorten it.", *key)
        if isinstance(value, list | tuple | dict):
            if len(value) > self.items:
                raise SettingError(f"{len(value):,} entries are past the limit of {self.items:,}. Use fewer.", *key)
            for name, item in value.items() if isinstance(value, dict) else enumerate(value):
                self.check(name, *key)
                self.check(item, *key, name)


@cache
def limits_of(model: type[BaseModel], name: str) -> Limits:
    parts = list(parts_of(model.model_fields[name]))
    stated = [abs(bound) for part in parts for side in ("ge", "le") if (bound := getattr(part, side, None))]
    lengths = [length for part in parts if (length := getattr(part, "max_length", None))]
    types = [part for part in parts if isinstance(part, type)]
    return Limits(
        max([LARGEST_NUMBER, *stated]),
        max([MOST_ITEMS, *lengths]),
        only_text=str in types and not {int, float} & set(types),
        has_blocks=any(issubclass(kind, BaseModel) for kind in types),
    )


def parts_of(annotation: Any) -> Iterator[Any]:
    """Every type and constraint in an annotation, short of the blocks that it names."""
    yield annotation
    inner = [annotation.annotation, *annotation.metadata] if isinstance(annotation, FieldInfo) else get_args(annotation)
    for part in inner:
        yield from parts_of(part)
