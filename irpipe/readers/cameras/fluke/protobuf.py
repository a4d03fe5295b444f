"""Just enough of the protocol-buffer wire format for Fluke's `.gpbenc` members."""

import struct
from collections.abc import Iterator

from irpipe.readers.cameras.errors import Damaged

_VARINT, _DELIMITED, _FIXED_SIZES = 0, 2, {1: 8, 5: 4}


class Message:
    """Fields by number. As in the format itself, a missing number is 0, and the last of a repeated one holds."""

    def __init__(self, data: bytes) -> None:
        self._fields: dict[int, list[int | bytes]] = {}
        for number, value in _fields(data):
            self._fields.setdefault(number, []).append(value)

    def integer(self, number: int) -> int:
        value = self._fields.get(number, [0])[-1]
        if not isinstance(value, int):
            raise Damaged(f"field {number} of a Fluke record is not a whole number")
        return value

    def real(self, number: int, default: float = 0.0) -> float:
        if number not in self._fields:
            return default
        value = self._fields[number][-1]
        if isinstance(value, int) or len(value) != 4:
            raise Damaged(f"field {number} of a Fluke record is not a real number")
        return float(struct.unpack("<f", value)[0])

    def signed(self, number: int) -> int:
        """A zigzag integer."""
        value = self.integer(number)
        return value >> 1 ^ -(value & 1)

    def string(self, number: int) -> bytes:
        value = self._fields.get(number, [b""])[-1]
        return value if isinstance(value, bytes) else b""

    def message(self, number: int) -> "Message":
        return Message(self.string(number))

    def messages(self, number: int) -> list["Message"]:
        return [Message(value) for value in self._fields.get(number, []) if isinstance(value, bytes)]

    def integers(self, number: int) -> list[int]:
        """A repeated field, packed or not."""
        values: list[int] = []
        for value in self._fields.get(number, []):
            values += [value] if isinstance(value, int) else _packed(value)
        return values


def _fields(data: bytes) -> Iterator[tuple[int, int | bytes]]:
    offset = 0
    while offset < len(data):
        key, offset = _varint(data, offset)
        number, kind = divmod(key, 8)
        if kind == _VARINT:
            value, offset = _varint(data, offset)
            yield number, value
            continue
        length, offset = _varint(data, offset) if kind == _DELIMITED else (_FIXED_SIZES.get(kind, -1), offset)
        if not 0 <= length <= len(data) - offset:
            raise Damaged("a Fluke record is not a whole protocol buffer")
        yield number, data[offset : offset + length]
        offset += length


def _packed(data: bytes) -> Iterator[int]:
    offset = 0
    while offset < len(data):
        value, offset = _varint(data, offset)
        yield value


def _varint(data: bytes, offset: int) -> tuple[int, int]:
    """A signed 64-bit number, and the offset after it."""
    value = 0
    for place, byte in enumerate(data[offset : offset + 10]):
        value |= (byte & 0x7F) << 7 * place
        if byte < 0x80:
            return (value + 2**63) % 2**64 - 2**63, offset + place + 1
    raise Damaged("a number in a Fluke record has no end")
