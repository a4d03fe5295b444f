"""The header and directory of an FFF block."""

import struct
from collections.abc import Callable
from typing import NamedTuple

from irpipe.readers.cameras.errors import Damaged
from irpipe.readers.cameras.source import Bytes, part, unpack

MAGIC = b"FFF\0"
RAW_DATA, PHOTO, CAMERA_INFO, TOOLS = 0x01, 0x0E, 0x20, 0x21
_HEADER, _SLOT, _MOST_SLOTS = 64, 32, 1024


class Record(NamedTuple):
    offset: int
    length: int


class Directory(NamedTuple):
    """The first record of each type, and the length of the whole block."""

    records: dict[int, Record]
    length: int


def read_directory(read: Callable[[int, int], Bytes]) -> Directory:
    """`read(offset, length)` gives bytes of the block, so that a sequence is indexed without reading its pixels."""
    header = part(read(0, _HEADER), 0, _HEADER, "FLIR header")
    orders = [order for order in "><" if 100 <= unpack(order + "I", header, 0x14)[0] < 200]
    if header[:4] != MAGIC or not orders:
        raise Damaged("a FLIR header is missing, or of an unknown version")
    start, slots = unpack(orders[0] + "II", header, 0x18)
    if slots > _MOST_SLOTS:
        raise Damaged(f"its FLIR directory claims {slots:,} records")
    table = part(read(start, slots * _SLOT), 0, slots * _SLOT, "FLIR directory")
    records: dict[int, Record] = {}
    end = max(_HEADER, start + len(table))
    for kind, offset, length in struct.iter_unpack(orders[0] + "H10xII12x", table):
        if kind and length:
            records.setdefault(kind, Record(offset, length))
            end = max(end, offset + length)
    return Directory(records, end)


def byte_order(record: Bytes, what: str) -> str:
    """Each record has a byte order of its own, in which its first word reads 2."""
    mark = bytes(record[:2])
    if mark not in (b"\x02\x00", b"\x00\x02"):
        raise Damaged(f"its {what} has no byte-order mark")
    return "<" if mark[0] else ">"
