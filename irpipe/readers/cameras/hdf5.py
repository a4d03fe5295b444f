"""A check that HDF5's own library lacks: it loops for ever on a global heap with an object of no length."""

import re
from pathlib import Path

from irpipe.readers.cameras.errors import Damaged
from irpipe.readers.cameras.source import read_part, unpack

_HEAP = re.compile(b"GCOL\x01")
_HEADER, _WINDOW = 16, 2**22


def check_heaps(path: Path, size: int) -> None:
    """Heaps hold the attributes, which are written before and after the frames. So the file's two ends are searched."""
    walked = 0
    for start in {0, max(0, size - _WINDOW)}:
        data = read_part(path, start, _WINDOW)
        for heap in _HEAP.finditer(data):
            (length,) = unpack("<Q", data, heap.start() + 8) if heap.start() + _HEADER <= len(data) else (0,)
            if start + heap.start() + length <= size:  # otherwise it is pixels by chance, or HDF5 refuses it
                if (walked := walked + length) > 2 * size:
                    raise Damaged("its heaps of attributes overlap")
                _walk(read_part(path, start + heap.start(), length))


def _walk(heap: bytes) -> None:
    offset = _HEADER
    while offset + _HEADER <= len(heap):
        number, length = unpack("<H6xQ", heap, offset)
        step = _HEADER + (length + 7) // 8 * 8 if number else length  # object 0 is the free space
        if not _HEADER <= step <= len(heap) - offset:
            raise Damaged("its heap of attributes is inconsistent")
        offset += step
