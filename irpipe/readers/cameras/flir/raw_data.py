"""The raw data record of an FFF block: 16-bit counts, plain or as PNG or JPEG-LS."""

from pathlib import Path

import numpy as np

from irpipe.physics.arrays import Array
from irpipe.readers.cameras.errors import Damaged, decoding
from irpipe.readers.cameras.flir import jpeg_ls
from irpipe.readers.cameras.flir.directory import byte_order
from irpipe.readers.cameras.source import Bytes, grid, unpack

_PIXELS = 0x20
_PNG = b"\x89PNG\r\n\x1a\n"


def raw_shape(record: Bytes) -> tuple[int, int]:
    columns, rows = unpack(byte_order(record, "pixel record") + "HH", record, 2, "pixel record")
    return rows, columns


def raw_counts(path: Path, record: Bytes) -> Array:
    shape, payload = raw_shape(record), record[_PIXELS:]
    if payload[:8] == _PNG:
        return _decode_png(payload, shape)
    if payload[:4] == jpeg_ls.START:
        return jpeg_ls.decode_jpeg_ls(path, payload, shape)
    # A payload with a whole row to spare belongs to another frame size, and would be read sheared.
    if len(payload) >= 2 * shape[0] * shape[1] + max(2 * min(shape), 32):
        raise Damaged(f"its pixel record is too long for a frame of {shape[1]} × {shape[0]}")
    return grid(payload, 0, shape, byte_order(record, "pixel record") + "u2")


def compression_error(record: Bytes) -> int:
    """The most by which lossy JPEG-LS may have moved a count; 0 for the lossless payloads."""
    head = bytes(record[_PIXELS : _PIXELS + 256])
    scan = head.find(b"\xff\xda")
    return head[scan + 7] if head.startswith(jpeg_ls.START) and 0 < scan < len(head) - 7 else 0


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
