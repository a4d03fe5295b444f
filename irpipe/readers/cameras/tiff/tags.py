"""Time, camera and settings from a TIFF page's tags."""

import json
import re
from datetime import datetime
from typing import TYPE_CHECKING, Any, NamedTuple

from irpipe.readers.cameras.camera_settings import NO_OVERRIDES, RANGES, CameraSettings, stored_settings
from irpipe.readers.cameras.source import text

if TYPE_CHECKING:
    from tifffile import TiffPage

# irpipe's own pages have a JSON description: {"irpipe": {"unit", "time", "camera", "emissivity", …}}.
OWN_KEY = "irpipe"
_EDITORS = re.compile("photoshop|gimp|magick|irfanview|affinity|metashape|pix4d", re.IGNORECASE)


class PageTags(NamedTuple):
    """`images` is the length that an ImageJ stack declares; `no_data` is GDAL's marker for an empty pixel."""

    time: datetime | None = None
    camera: str | None = None
    settings: CameraSettings = NO_OVERRIDES
    is_celsius: bool = False
    no_data: float | None = None
    images: int = 1


def read_tags(page: "TiffPage") -> PageTags:
    description = page.description
    if description.startswith(f'{{"{OWN_KEY}"'):
        own = json.loads(description)[OWN_KEY]
        time = datetime.fromisoformat(own["time"]) if own.get("time") else None
        settings = stored_settings(**{name: own.get(name) for name in RANGES})
        return PageTags(time, text(str(own.get("camera") or "").encode()), settings, is_celsius=True)
    images = re.search(r"^images=(\d{1,9})$", description, re.MULTILINE) if description.startswith("ImageJ") else None
    no_data = page.tags.valueof("GDAL_NODATA")
    return PageTags(
        _time(page),
        text(str(page.tags.valueof("Model", "")).encode()),
        no_data=float(str(no_data).replace(",", ".")) if no_data else None,
        images=int(images[1]) if images else 1,
    )


def _time(page: "TiffPage") -> datetime | None:
    """The time of capture. In the plain DateTime tag, an image editor puts the time at which it saved the file."""
    exif: Any = page.tags.valueof("ExifTag")
    exif = exif if isinstance(exif, dict) else {}
    stamp = exif.get("DateTimeOriginal") or page.tags.valueof("DateTimeOriginal")
    if not stamp and not _EDITORS.search(page.software):
        stamp = page.tags.valueof("DateTime")
    fraction = re.match(r"\d{0,6}", str(exif.get("SubsecTimeOriginal", "")))
    zone = str(exif.get("OffsetTimeOriginal", ""))
    iso = re.sub(r"^(\d{4}):(\d\d):", r"\1-\2-", str(stamp).strip())
    iso += f".{fraction[0]}" if fraction and fraction[0] else ""
    try:
        time = datetime.fromisoformat(iso + (zone if re.fullmatch(r"[+-]\d\d:\d\d", zone) else ""))
    except ValueError:
        return None
    return time if 1970 <= time.year < 2200 else None
