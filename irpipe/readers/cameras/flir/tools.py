"""The record of measurement tools in an FFF block: the spots and boxes that were on the screen."""

from contextlib import suppress

from irpipe.readers.cameras.details import Mark, mark_at
from irpipe.readers.cameras.errors import Damaged
from irpipe.readers.cameras.source import Bytes, text, unpack

_FIRST, _COORDINATES, _MOST_TOOLS = 12, 0x24, 100
# By type: the prefix that FLIR's software shows, and the count of numbers (x, y, then width and height).
_TOOLS = {1: ("Sp", 2), 2: ("Bx", 4)}


def read_marks(record: Bytes) -> tuple[Mark, ...]:
    """A damaged record costs the remaining marks, not the temperatures."""
    order, encoding = (">", "utf-16-be") if record[:1] == b"\0" else ("<", "utf-16-le")
    marks, offset = list[Mark](), _FIRST
    with suppress(Damaged):
        for _ in range(_MOST_TOOLS):
            length, coordinates, label, kind = unpack(order + "H2xHH2xH", record, offset)
            if kind in _TOOLS and coordinates >= 2 * _TOOLS[kind][1]:
                prefix, count = _TOOLS[kind]
                # The label's last character should end it, and is not always cleared.
                name = text(record[offset + _COORDINATES + coordinates :][: max(label - 2, 0)], encoding) or str(
                    len(marks) + 1
                )
                place = unpack(f"{order}{count}h", record, offset + _COORDINATES)
                marks.append(mark_at(prefix + name if name.isdigit() else name, *place))
            if not length:  # the last tool states none
                break
            offset += length
    return tuple(marks)
