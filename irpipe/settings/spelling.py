"""Numbers that remember how they were typed: 1.10 is 1.1 as a number, but not as a channel's name."""

from typing import Any


class Spelled:
    text: str


class _SpelledFloat(float, Spelled):
    pass


class _SpelledInt(int, Spelled):
    pass


def spelled(number: float, text: str) -> float:
    if str(number) == text:
        return number
    marked = _SpelledInt(number) if isinstance(number, int) else _SpelledFloat(number)
    marked.text = text
    return marked


def as_typed(value: Any, within_mappings: bool = True) -> Any:
    """With each such number turned back into its text."""
    if isinstance(value, list):
        return [as_typed(item, within_mappings) for item in value]
    if isinstance(value, dict) and within_mappings:
        return {name: as_typed(item) for name, item in value.items()}
    return value.text if isinstance(value, Spelled) else value
