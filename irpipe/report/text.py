"""Users' text made harmless in labels and file names."""

import re
import unicodedata

# Control characters, direction overrides, and what XML or UTF-8 cannot hold.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
_WINDOWS_DEVICE = re.compile(r"con|prn|aux|nul|(com|lpt)\d", re.IGNORECASE)
_LONGEST_STEM_BYTES = 96


def printable(text: str) -> str:
    return _UNPRINTABLE.sub(" ", text)


def shortened(text: str, width: int) -> str:
    """Cut in the middle, since long names tend to differ at their ends. Wide scripts count double."""
    text = printable(text)
    needed = display_width(text)
    if needed <= width:
        return text
    keep = max(2, (width - 1) * len(text) // needed)
    return text[: keep - keep // 2] + "…" + text[-(keep // 2) :]


def display_width(text: str) -> int:
    return sum(2 if unicodedata.east_asian_width(character) in "WF" else 1 for character in text)


class FileNames:
    """Stems that stay in their folder, and stay distinct on a file system that ignores case."""

    def __init__(self) -> None:
        self._taken: set[str] = set()

    def claim(self, *parts: str | None) -> str:
        named = [part for part in parts if part]
        room = _LONGEST_STEM_BYTES // max(1, len(named))
        stem = "_".join(filter(None, (_safe(part, room) for part in named))) or "unnamed"
        if _WINDOWS_DEVICE.fullmatch(stem):
            stem += "_"
        name, copy = stem, 1
        while name.casefold() in self._taken:
            copy += 1
            name = f"{stem}_{copy}"
        self._taken.add(name.casefold())
        return name


def _safe(text: str, room: int) -> str:
    kept = re.sub(r"[^\w-]+", "_", unicodedata.normalize("NFKC", printable(text))).strip("_-")
    return kept.encode()[:room].decode(errors="ignore")
