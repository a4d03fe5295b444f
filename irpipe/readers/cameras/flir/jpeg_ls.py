"""JPEG-LS, in which CSQ files pack their counts. Either of two packages decodes it, as neither has every wheel."""

from pathlib import Path

import numpy as np

from irpipe.errors import InputError
from irpipe.physics.arrays import Array
from irpipe.readers.cameras.errors import Damaged, decoding
from irpipe.readers.cameras.source import Bytes, unpack

START = b"\xff\xd8\xff\xf7"


def decode_jpeg_ls(path: Path, payload: Bytes, shape: tuple[int, int]) -> Array:
    bits, *declared = unpack(">BHHB", payload, 6, "JPEG-LS header")
    if declared != [*shape, 1] or not 8 < bits <= 16:
        raise Damaged(f"its JPEG-LS stream is not a 16-bit grey frame of {shape[1]} × {shape[0]}")
    stream = bytes(payload)
    if b"\xff\xd9" not in stream:
        raise Damaged("its JPEG-LS stream has no end")
    try:
        from jpeg_ls import decode
    except ImportError:
        try:
            from imagecodecs import jpegls_decode as decode
        except ImportError:
            raise InputError(
                f"{path}: its pixels are packed as JPEG-LS, and no decoder for that is installed. "
                "Run `pip install imagecodecs`."
            ) from None
    with decoding("JPEG-LS stream"):
        return np.asarray(decode(np.frombuffer(stream, np.uint8)), np.uint16).reshape(shape)
