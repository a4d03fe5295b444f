"""The head of a report: the study's `report` block, its logo, and the conditions of the measurement."""

import re
from base64 import b64encode
from pathlib import Path

from pydantic import ValidationError

from irpipe.errors import SettingError
from irpipe.results.stored import ResultSet
from irpipe.results.wording import listed
from irpipe.settings.report import ReportSettings

_LARGEST_LOGO = 2_000_000  # bytes
_SIGNATURES = {"png": rb"\x89PNG\r\n", "jpeg": rb"\xff\xd8\xff", "svg+xml": rb"(?s).{0,2000}<svg[\s>]"}
_MOST_VARIANTS = 3


def report_settings(results: ResultSet) -> ReportSettings:
    try:
        return ReportSettings.model_validate(results.study.get("report") or {})
    except (ValidationError, AttributeError):  # an edited results file
        return ReportSettings()


def read_logo(path: Path) -> str:
    """As an address that holds the picture, so that the report needs no other file."""
    if path.stat().st_size > _LARGEST_LOGO:
        raise SettingError(f"{path.name} is over {_LARGEST_LOGO / 1e6:g} MB. Save a smaller copy.")
    data = path.read_bytes()
    for kind, signature in _SIGNATURES.items():
        if re.match(signature, data):
            return data_address(kind, data)
    raise SettingError(f"{path.name} is not a PNG, JPEG or SVG picture. Save it as one.")


def data_address(kind: str, picture: bytes) -> str:
    return f"data:image/{kind};base64,{b64encode(picture).decode()}"


def particulars(results: ResultSet) -> list[tuple[str, str]]:
    """Each name with its text. A condition that differs between a few specimens is given for each."""
    block = report_settings(results)
    given = {"Client": block.client, "Address": block.address, "Author": block.author, "Date": block.date}
    found = [(name, text) for name, text in given.items() if text]
    for name in dict.fromkeys(name for own in results.conditions.values() for name in own):
        texts: dict[str, list[str]] = {}
        for specimen, own in results.conditions.items():
            if name in own:
                texts.setdefault(own[name], []).append(specimen)
        if len(texts) == 1:
            found.append((name, next(iter(texts))))
        elif len(texts) <= _MOST_VARIANTS:
            found.append((name, "\n".join(f"{text} ({listed(own, 2)})" for text, own in texts.items())))
    return found
