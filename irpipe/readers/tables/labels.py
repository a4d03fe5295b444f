"""Column labels: the name, and the unit written into it."""

import re
import unicodedata
from collections.abc import Sequence

from irpipe.readers.tables.units import known_unit, normalise_unit

_WIDE_BRACKETS = str.maketrans("（）［］【】", "()[][]")
_BRACKETS = re.compile(r"\((?:[^()]|\([^()]*\))*\)|\[[^\[\]]*\]|\{[^{}]*\}")
_UNIT_SIGNS = re.compile(r"[%°²³^]|^\[\D|\b(?:[mkµu]?(?:mol|[WJVAgml])|Btu)/")
_BREAK = re.compile(r"\s*[,:/]\s*|\s+in\s+|[\s_]+|(?=[°℃℉])")
_LONGEST_LABEL = 200


def channel_key(name: str) -> str:
    """A name without case and spacing, for matching."""
    return "".join(unicodedata.normalize("NFKC", name).casefold().split())


def split_label(label: str, *, any_unit: bool = False) -> tuple[str, str]:
    """The name and the unit of `T (°C)`, `T [°C]`, `T / °C`, `T, °C` or `T °C`.

    Brackets that hold no unit, as in `T (inside)` or `T(1)`, stay in the name, unless `any_unit` says that
    closing brackets always hold one.
    """
    label = " ".join(label[:_LONGEST_LABEL].translate(_WIDE_BRACKETS).split())
    for match in reversed(list(_BRACKETS.finditer(label))):
        if known_unit(match[0]) or match[0][1:-1] in ("", "-"):
            return _without(label, match)
        if match.end() == len(label) and (any_unit or _UNIT_SIGNS.search(match[0])):
            return _without(label, match)
    for match in _BREAK.finditer(label, 1):
        name, rest = label[: match.start()], label[match.end() :]
        if (unit := known_unit(rest)) and _stands_as_unit(name, match[0], rest, unit):
            # An identifier such as T_degF is known to its author by the whole word.
            return (label if "_" in match[0] else name), unit
    return label, ""


def _without(label: str, brackets: re.Match[str]) -> tuple[str, str]:
    name = f"{label[: brackets.start()].rstrip(' ,/_')} {label[brackets.end() :].strip()}".strip()
    return name, normalise_unit(brackets[0])


def _stands_as_unit(name: str, gap: str, text: str, unit: str) -> bool:
    """Without brackets, the C of `Sensor C` and the min of `T min` are parts of the name."""
    if re.fullmatch(r"time|elapsed.*|zeit|tempo|temps", name, re.IGNORECASE):
        return True
    if name == "t" and unit == "s" and gap != "_":
        return True
    if gap.strip() in (",", "/", "in"):
        return gap != "/" or len(text) > 1 or text == "K"
    if text in ("C", "F", "K"):
        return re.search(r"temp(erature)?$", name, re.IGNORECASE) is not None and text != "K"
    return (
        len(text) > 1 and unit in ("°C", "°F", "K", "W/m²", "mV", "µV", "m/s", "%") and text.lower() not in ("uv", "oc")
    )


def split_labels(labels: Sequence[str], *, any_unit: bool = False) -> list[tuple[str, str]]:
    """As `split_label`, knowing that after `T (E)` the F of `T (F)` is a letter of the alphabet."""
    keys = {channel_key(label) for label in labels}
    pairs = []
    for label in labels:
        letter = re.search(r"(?<=[ _(\[])[CFK](?=[)\]]?$)", label.strip())
        before = letter and label.strip()[: letter.start()] + chr(ord(letter[0]) - 1) + label.strip()[letter.end() :]
        lettered = before and channel_key(before) in keys
        pairs.append((label.strip(), "") if lettered else split_label(label, any_unit=any_unit))
    return pairs


def distinct_names(names: Sequence[str]) -> list[str]:
    """Numbers the repeats of a name: `T`, `T #2`, `T #3`."""
    taken = {channel_key(name) for name in names}
    last_number: dict[str, int] = {}
    distinct = []
    for name in names:
        key = channel_key(name)
        number = last_number.get(key, 0) + 1
        while number > 1 and f"{key}#{number}" in taken:
            number += 1
        last_number[key] = number
        distinct.append(name if number == 1 else f"{name} #{number}")
    return distinct
