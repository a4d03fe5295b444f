"""Time, camera and settings from a TIFF page's tags."""

import json
import re
from datetime import datetime
from typing import TYPE_CHECKING, Any, NamedTuple

from irpipe.readers.cameras.camera_settings import NO_OVERRIDES, RANGES, CameraSettings, stored_settings
from irpipe.readers.cameras.source import text
from irpipe.readers.cameras.stamps import exif_time, parse_stamp

if TYPE_CHECKING:
    from tifffile import TiffPage

# irpipe's own pages have a JSON description: {"irpipe": {"unit", "time", "camera", "emissivity", …}}.
OWN_KEY = "irpipe"
_EDITORS = re.compile("photoshop|gimp|magick|irfanview|affinity|metashape|pix4d", re.IGNORECASE)


class PageTags(NamedTuple):
    """`images` is the length that a stack declares; `no_data` is GDAL's marker for an empty pixel."""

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
        settings = stored_settings(**{name: own.get(name) for name in RANGES})
        return PageTags(parse_stamp(own.get("time")), text(str(own.get("camera") or "")), settings, is_celsius=True)
    no_data = page.tags.valueof("GDAL_NODATA")
    return PageTags(
        _time(page),
        text(str(page.tags.valueof("Model", ""))),
        no_data=float(str(no_data).replace(",", ".")) if no_data else None,
        images=_declared_images(description),
    )


def _declared_images(description: str) -> int:
    imagej = re.match(r"ImageJ=.*\nimages=(\d{1,9})$", description, re.MULTILINE)
    truncated = (
        re.search(r'"shape": \[(\d{1,9}), \d+, \d+\]', description) if '"truncated": true' in description else None
    )
    return int(found[1]) if (found := imagej or truncated) else 1


def _time(page: "TiffPage") -> datetime | None:
    """The time of capture. In the plain DateTime tag, an image editor puts the time at which it saved the file."""
    exif: Any = page.tags.valueof("ExifTag")
    exif = exif if isinstance(exif, dict) else {}
    stamp = exif.get("DateTimeOriginal") or page.tags.valueof("DateTimeOriginal")
    if not stamp and not _EDITORS.search(page.software):
        stamp = page.tags.valueof("DateTime")
    return exif_time(stamp, exif)
