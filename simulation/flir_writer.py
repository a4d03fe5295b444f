"""Write FLIR radiometric files of simulated scenes. It shares no code with the reader, so each tests the other."""

import struct
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, Literal, NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Payload = Literal["raw", "png", "jpeg-ls"]
_KELVIN = 273.15
_X, _ALPHA1, _ALPHA2, _BETA1, _BETA2 = 1.9, 0.006569, 0.01262, -0.002276, -0.00667
_PIECE = 65_524  # the most that an APP1 segment can carry


class Planck(NamedTuple):
    """count = R1 / (R2 (exp(B / T) − F)) − O. The defaults give about 0.006 K a count at 20 °C, and reach 150 °C."""

    r1: float = 16_000.0
    r2: float = 0.0107421875
    b: float = 1_400.0
    f: float = 1.0
    o: int = -4_000

    def signal(self, celsius: Array | float) -> Array:
        return np.asarray(self.r1 / self.r2 / (np.exp(self.b / (celsius + _KELVIN)) - self.f))


def write_flir_jpeg(path: Path | str, temperatures: Array, **settings: Any) -> None:
    """A radiometric JPEG that reads as `temperatures` in °C, to half a count. `settings` are those of `fff_block`."""
    Path(path).write_bytes(flir_jpeg(fff_block(temperatures, **settings), _preview(temperatures)))


def fff_block(
    temperatures: Array,
    *,
    time: datetime | None,
    emissivity: float,
    reflected_temperature: float,
    distance: float = 1.0,
    air_temperature: float = 20.0,
    humidity: float = 0.5,
    window_transmission: float = 1.0,
    window_temperature: float = 20.0,
    payload: Payload = "raw",
    camera: str = "Simulated",
    planck: Planck = Planck(),  # noqa: B008
    photo: bytes | None = None,
    order: Literal["<", ">"] = ">",
) -> bytes:
    """One frame of an FFF, SEQ or CSQ file. A uint16 array is taken as counts; any other as °C, or NaN."""
    counts = temperatures
    if counts.dtype != np.uint16:
        air = _transmission(distance, air_temperature, humidity)
        signal = planck.signal(temperatures.astype(float))
        for share, source in (
            (emissivity, reflected_temperature),
            (air, air_temperature),
            (window_transmission, window_temperature),
        ):
            signal = share * signal + (1 - share) * planck.signal(source)
        counts = np.nan_to_num(np.rint(signal - planck.o)).clip(0, 65535).astype(np.uint16)
    info = bytearray(2476)
    struct.pack_into("<3H", info, 0, 2, *counts.shape[::-1])
    kelvins = (value + _KELVIN for value in (reflected_temperature, air_temperature, window_temperature))
    struct.pack_into("<6f4xf", info, 0x20, emissivity, distance, *kelvins, window_transmission, humidity)
    struct.pack_into("<3f", info, 0x58, planck.r1, planck.b, planck.f)
    struct.pack_into("<5f", info, 0x70, _ALPHA1, _ALPHA2, _BETA1, _BETA2, _X)
    struct.pack_into("<8f", info, 0x90, *(limit + _KELVIN for limit in (120, -20, 130, -40, 120, -20, 150, -60)))
    struct.pack_into("31s", info, 0xD4, camera.encode())
    struct.pack_into("<ifHH", info, 0x308, planck.o, planck.r2, 0, 65535)
    struct.pack_into("<HxxH", info, 0x338, int(counts[::8, ::8].mean()), int(np.ptp(counts)))
    struct.pack_into("<IIh", info, 0x384, *_clock(time))
    records = [(0x20, 1, bytes(info)), (0x01, {"raw": 2, "png": 3, "jpeg-ls": 4}[payload], _pixels(counts, payload))]
    return _assemble(records + ([(0x0E, 1, b"\x03\0".ljust(0x20, b"\0") + photo)] if photo else []), order)


def flir_jpeg(block: bytes, picture: bytes) -> bytes:
    """The JPEG `picture`, with an FFF block in its APP1 segments."""
    pieces = [block[start : start + _PIECE] for start in range(0, len(block), _PIECE)]
    segments = (
        struct.pack(">HH5sBBB", 0xFFE1, len(piece) + 10, b"FLIR", 1, number, len(pieces) - 1) + piece
        for number, piece in enumerate(pieces)
    )
    after_first_segment = 4 + int.from_bytes(picture[4:6])
    return picture[:after_first_segment] + b"".join(segments) + picture[after_first_segment:]


def _transmission(distance: float, air: float, humidity: float) -> float:
    vapour = np.sqrt(humidity * np.exp(np.polyval([6.8455e-7, -0.00027816, 0.06939, 1.5587], air)))
    first, second = np.exp(-np.sqrt(distance) * np.array([_ALPHA1 + _BETA1 * vapour, _ALPHA2 + _BETA2 * vapour]))
    return float(_X * first + (1 - _X) * second)


def _clock(time: datetime | None) -> tuple[int, int, int]:
    """Unix seconds, milliseconds, and minutes west of UTC."""
    if time is None:
        return 0, 0, 0
    offset = time.utcoffset()
    seconds = int(time.replace(microsecond=0, tzinfo=time.tzinfo or UTC).timestamp())
    return seconds, time.microsecond // 1000, -int(offset.total_seconds() / 60) if offset else 0


def _pixels(counts: Array, payload: Payload) -> bytes:
    rows, columns = counts.shape
    header = struct.pack("<3H6xH2xH14x", 2, columns, rows, columns - 1, rows - 1)
    if payload == "png":  # with little-endian samples, as the cameras write it
        return header + cv2.imencode(".png", counts.byteswap(), [cv2.IMWRITE_PNG_COMPRESSION, 6])[1].tobytes()
    if payload == "jpeg-ls":
        try:
            import jpeg_ls
        except ImportError:
            import imagecodecs

            stream = bytes(imagecodecs.jpegls_encode(counts))  # it starts with a SPIFF header, which cameras omit
            return header + stream[:2] + stream[stream.index(b"\xff\xf7") :]
        return header + bytes(jpeg_ls.encode_buffer(counts.astype("<u2").tobytes(), rows, columns, 1, 16))
    return header + counts.astype("<u2").tobytes()


def _assemble(records: list[tuple[int, int, bytes]], order: str) -> bytes:
    slots = len(records) + 2  # cameras leave some empty, and flyr does not see the last two
    header = struct.pack(order + "4s16s3I32x", b"FFF", b"Simulated", 100, 64, slots)
    offset = 64 + 32 * slots
    for kind, subtype, record in records:
        header += struct.pack(order + "2H4I12x", kind, subtype, 100, 1, offset, len(record))
        offset += len(record)
    return header.ljust(64 + 32 * slots, b"\0") + b"".join(record for _, _, record in records)


def _preview(values: Array) -> bytes:
    finite = values[np.isfinite(values)]
    low, high = np.percentile(finite[:: finite.size // 5000 + 1], [1, 99]) if finite.size else (0, 1)
    grey = np.nan_to_num((values - low) / max(high - low, 1e-6) * 255).clip(0, 255).astype(np.uint8)
    coloured = cv2.applyColorMap(grey, cv2.COLORMAP_INFERNO)
    return cv2.imencode(".jpg", coloured, [cv2.IMWRITE_JPEG_QUALITY, 60])[1].tobytes()
