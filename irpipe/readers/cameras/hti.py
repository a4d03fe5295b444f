"""The JPEG of HTI cameras: two pictures, then a grid in tenths of a degree and an 8-bit copy of it."""

from irpipe.readers.cameras import jpeg
from irpipe.readers.cameras.frame import Frame, FrameFile
from irpipe.readers.cameras.pixels import screen_temperatures, unless_saturated, unverified
from irpipe.readers.cameras.source import Source, grid, part, unpack


def open_hti(source: Source) -> FrameFile | None:
    if not source.head.startswith(jpeg.START):
        return None
    data, path = source.whole(), source.path
    first = jpeg.parse_jpeg(data)
    if not data.startswith(jpeg.START, first.end):
        return None
    end = jpeg.parse_jpeg(data, first.end).end
    columns, rows = unpack("<HH", data, end) if len(data) >= end + 4 else (0, 0)
    # Phones join pictures too. The format has no signature, so only a sensor's size tells them apart.
    if not (24 <= min(rows, columns) <= max(rows, columns) <= min(1024, 2 * min(rows, columns))):
        return None
    tenths = grid(part(data, end + 4, 3 * rows * columns, "pixels"), 0, (rows, columns), "<i2")
    frame = Frame(
        path,
        (rows, columns),
        lambda: screen_temperatures(path, unless_saturated(tenths, tenths / 10)),
        first.time(),
        find_photo=lambda: data[first.end : end],
    )
    return FrameFile.of_one("HTI JPEG", frame, unverified(path, "HTI pictures"))
