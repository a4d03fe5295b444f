"""Unpacking a compressed or tiled TIFF page."""

import io
import struct
import zlib
from itertools import accumulate
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from irpipe.errors import InputError
from irpipe.physics.arrays import Array
from irpipe.readers.cameras.errors import Damaged, decoding
from irpipe.readers.cameras.source import grid, read_part

if TYPE_CHECKING:
    from tifffile import TiffPage

_NONE, _LZW, _PACKBITS, _DEFLATE = 1, 5, 32773, (8, 32946)
_PILLOW_ONLY = (34925, 50000)  # LZMA and Zstandard, which OpenCV is built without


def decode_page(path: Path, directory: int, plane: int) -> Array:
    """tifffile needs a large extra package for LZW and for predictors, and does not bound what a strip unpacks to.

    So it only finds the strips. Deflate, the common case, is unpacked here; the rest by OpenCV's or Pillow's libtiff.
    """
    import tifffile

    values: Array | None
    with decoding("TIFF page"), tifffile.TiffFile(path, is_ome=False, is_scanimage=False) as file:
        file.filehandle.seek(directory)
        page = tifffile.TiffPage(file, index=0)
        suits_pillow = file.byteorder == "<" and page.dtype in ("f4", "u2", "i2")  # it swaps or refuses the others
        if page.compression not in (_NONE, _LZW, _PACKBITS, *_DEFLATE, *(_PILLOW_ONLY if suits_pillow else ())):
            raise InputError(
                f"{path}: irpipe cannot unpack it from {getattr(page.compression, 'name', 'an unknown')} compression. "
                "Save it uncompressed, or with LZW or Deflate."
            )
        places = list(zip(page.dataoffsets, page.databytecounts, strict=True))
        each = len(places) // page.samplesperpixel
        strips = [read_part(path, *place) for place in places[plane * each : (plane + 1) * each]]
        if page.compression in _DEFLATE and page.predictor == 1 and not page.is_tiled:
            values = _inflate(page, strips, file.byteorder)
        else:
            values = _through_libtiff(page, _bare_tiff(page, strips, file.byteorder))
    if values is None or values.shape != page.shape[-2:] or values.dtype.str[1:] != np.dtype(page.dtype).str[1:]:
        raise Damaged("its TIFF pixels cannot be unpacked")
    return values


def _inflate(page: "TiffPage", strips: list[bytes], order: str) -> Array:
    dtype, rows = np.dtype(page.dtype), min(page.rowsperstrip, page.imagelength)
    length = rows * page.imagewidth * dtype.itemsize
    unpacked = []
    for strip in strips:
        stream = zlib.decompressobj()
        unpacked.append(stream.decompress(strip, length + 1))
        if not stream.eof or (len(unpacked[-1]) != length and len(unpacked) < len(strips)):
            raise Damaged("a TIFF strip does not unpack to its declared size")
    return grid(b"".join(unpacked), 0, (page.imagelength, page.imagewidth), order + dtype.str[1:])


def _through_libtiff(page: "TiffPage", tiff: bytes) -> Array | None:
    if page.compression in _PILLOW_ONLY:
        from PIL import Image

        with Image.open(io.BytesIO(tiff), formats=["TIFF"]) as image:
            return np.asarray(image).astype(page.dtype)
    import cv2

    return cv2.imdecode(np.frombuffer(tiff, np.uint8), cv2.IMREAD_UNCHANGED)


def _bare_tiff(page: "TiffPage", strips: list[bytes], order: str) -> bytes:
    """This page alone, so that a decoder need not walk a long stack, and without an orientation that it would apply."""
    lengths = [len(strip) for strip in strips]
    offsets = list(accumulate(lengths[:-1], initial=8))
    tags = {256: [page.imagewidth], 257: [page.imagelength], 258: [page.bitspersample], 259: [page.compression]}
    tags |= {262: [1], 277: [1], 339: [page.sampleformat]} | ({317: [page.predictor]} if page.predictor != 1 else {})
    if page.is_tiled:
        tags |= {322: [page.tilewidth], 323: [page.tilelength], 324: offsets, 325: lengths}
    else:
        tags |= {273: offsets, 278: [min(page.rowsperstrip, page.imagelength)], 279: lengths}
    body, entries = bytearray().join(strips), b""
    for tag, values in sorted(tags.items()):
        entries += struct.pack(order + "HHII", tag, 4, len(values), values[0] if len(values) == 1 else 8 + len(body))
        body += struct.pack(f"{order}{len(values)}I", *values)
    header = (b"II" if order == "<" else b"MM") + struct.pack(order + "HI", 42, 8 + len(body))
    return header + body + struct.pack(order + "H", len(tags)) + entries + bytes(4)
