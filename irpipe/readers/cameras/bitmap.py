"""The BMP container, after whose picture Testo and UNI-T put their own data."""

from typing import NamedTuple

from irpipe.readers.cameras.source import unpack


class BitmapSizes(NamedTuple):
    """The file's length according to its header, and the offset at which its picture ends."""

    declared: int
    picture: int


def bitmap_sizes(head: bytes) -> BitmapSizes | None:
    if not head.startswith(b"BM") or len(head) < 30:
        return None
    declared, offset, header, width, height, planes, bits = unpack("<I4xIIiiHH", head, 2)
    if planes != 1 or not 12 <= header <= 124:
        return None
    return BitmapSizes(declared, offset + (abs(width) * bits + 31) // 32 * 4 * abs(height))
