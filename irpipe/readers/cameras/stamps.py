"""Capture times that a file gives as text."""

import re
from collections.abc import Mapping
from datetime import datetime
from typing import Any


def parse_stamp(stamp: object) -> datetime | None:
    """A time with the year first, as ISO 8601 or EXIF writes it. Any other order is ambiguous, and gives None."""
    iso = re.sub(r"^(\d{4})[:/.](\d\d)[:/.]", r"\1-\2-", str(stamp).strip("\0 "))
    try:
        return believable(datetime.fromisoformat(iso)) if len(iso) >= 15 else None
    except ValueError:
        return None


def exif_time(stamp: object, exif: Mapping[str, Any]) -> datetime | None:
    """`stamp`, with the fraction of a second and the zone that EXIF keeps in tags of their own."""
    fraction = re.match(r"\d{1,6}", str(exif.get("SubsecTimeOriginal", "")))
    zone = re.match(r"[+-]\d\d:\d\d", str(exif.get("OffsetTimeOriginal", "")))
    whole = str(stamp).strip("\0 ") + (f".{fraction[0]}" if fraction else "") + (zone[0] if zone else "")
    return parse_stamp(whole) or parse_stamp(stamp)


def believable(time: datetime) -> datetime | None:
    return time if 1970 <= time.year < 2200 else None
