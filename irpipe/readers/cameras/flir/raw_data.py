"""The raw data record of an FFF block: 16-bit counts, plain or as PNG or JPEG-LS."""

import numpy as np

from irpipe.physics.arrays import Array
from irpipe.readers.cameras.errors import Damaged, decoding
from irpipe.readers.cameras.flir.directory import byte_order
from irpipe.readers.cameras.source import Bytes, grid, unpack

_PIXELS = 0x20
_PNG, _JPEG_LS = b"\x89PNG\r\n\x1a\n", b"\xff\xd8\xff\xf7"


def raw_shape(record: Bytes) -> tuple[int, int]:
    columns, rows = unpack(byte_order(record, "pixel record") + "HH", record, 2, "pixel record")
    return rows, columns


def raw_counts(record: Bytes) -> Array:
    shape, payload = raw_shape(record), record[_PIXELS:]
    if payload[:8] == _PNG:
        return _decode_png(payload, shape)
    if payload[:4] == _JPEG_LS:
        return _decode_jpeg_ls(payload, shape)
    # A payload with a whole row to spare belongs to another frame size, and would be read sheared.
    if len(payload) >= 2 * shape[0] * shape[1] + max(2 * min(shape), 32):
        raise Damaged(f"its pixel record is too long for a frame of {shape[1]} × {shape[0]}")
    return grid(payload, 0, shape, byte_order(record, "pixel record") + "u2")


def compression_error(record: Bytes) -> int:
    """The most by which lossy JPEG-LS may have moved a count; 0 for the lossless payloads."""
    head = bytes(record[_PIXELS : _PIXELS + 256])
    scan = head.find(b"\xff\xda")
    return head[scan + 7] if head.startswith(_JPEG_LS) and 0 < scan < len(head) - 7 else 0


def _decode_png(payload: Bytes, shape: tuple[int, int]) -> Array:
    import cv2

    if unpack(">IIBB", payload, 16, "PNG") != (shape[1], shape[0], 16, 0):
        raise Damaged(f"its PNG is not a 16-bit grey frame of {shape[1]} × {shape[0]}")
    with decoding("PNG"):
        counts = cv2.imdecode(np.frombuffer(payload, np.uint8), cv2.IMREAD_UNCHANGED)
    if counts is None or counts.shape != shape:
        raise Damaged("its PNG cannot be decoded")
    # Cameras write little-endian samples, against the PNG standard. In the right order neighbours differ far less.
    sample = counts[:: shape[0] // 8 + 1]
    if 4 * _roughness(sample) < _roughness(sample.byteswap()):
        return counts
    return counts.view(counts.dtype.newbyteorder()).astype(np.uint16)


def _roughness(counts: Array) -> int:
    return int(np.abs(np.diff(counts.astype(np.int32))).sum())


def _decode_jpeg_ls(payload: Bytes, shape: tuple[int, int]) -> Array:
    import jpeg_ls

    bits, *declared = unpack(">BHHB", payload, 6, "JPEG-LS header")
    if declared != [*shape, 1] or not 8 < bits <= 16:
        raise Damaged(f"its JPEG-LS stream is not a 16-bit grey frame of {shape[1]} × {shape[0]}")
    stream = bytes(payload)
    if b"\xff\xd9" not in stream:
        raise Damaged("its JPEG-LS stream has no end")
    with decoding("JPEG-LS stream"):
        return np.asarray(jpeg_ls.decode(np.frombuffer(stream, np.uint8)), np.uint16).reshape(shape)
