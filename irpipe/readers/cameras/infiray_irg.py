"""InfiRay .irg, also sold as Topdon and Autel: a header, an 8-bit picture, a grid in kelvin and a photo."""

from irpipe.errors import InputError
from irpipe.physics.arrays import ZERO_CELSIUS
from irpipe.readers.cameras import jpeg
from irpipe.readers.cameras.camera_settings import stored_settings
from irpipe.readers.cameras.errors import Damaged
from irpipe.readers.cameras.frame import Frame, FrameFile
from irpipe.readers.cameras.pixels import screen_temperatures, typical_value, unless_saturated, unverified
from irpipe.readers.cameras.source import Source, grid, part, unpack
from irpipe.readers.limits import check_frame_size

_SIXTEENTHS, _TENTHS = b"\xca\xac", (b"\xba\xab", b"\x04\xa0")


def open_infiray_irg(source: Source) -> FrameFile | None:
    # Two bytes are a weak signature, so the header's length must be believable too.
    if (
        not source.head.startswith((_SIXTEENTHS, *_TENTHS))
        or not 34 <= int.from_bytes(source.head[2:4], "little") <= 8192
    ):
        return None
    path, data = source.path, source.whole()
    header, pixels, rows, columns, flag, photo_length, emissivity = unpack("<HI2HB9xI4xI", data, 2)
    check_frame_size(path, rows, columns)
    if pixels != rows * columns:
        raise Damaged(f"its {pixels:,} pixels do not fill a frame of {columns} × {rows}")
    counts = grid(data, header + pixels, (rows, columns), "<u2")
    per_kelvin = 16 if data.startswith(_SIXTEENTHS) and flag != 1 else 10
    photo = bytes(part(data, header + 3 * pixels, photo_length, "photo")) if data.startswith(_SIXTEENTHS) else b""
    temperatures = unless_saturated(counts, counts / per_kelvin - ZERO_CELSIUS)
    # Models differ in scale with nothing to tell them apart, and a room in the wrong one reads about −90 °C.
    if (typical := typical_value(temperatures)) < -50:
        raise InputError(
            f"{path}: on the scale that its header implies, this .irg file reads about {typical:.0f} °C. It must come "
            "from a model with another scale, such as the Topdon TC004. Export a CSV from the maker's software."
        )
    frame = Frame(
        path,
        (rows, columns),
        lambda: screen_temperatures(path, temperatures),
        settings=stored_settings(emissivity=emissivity / 10_000 or None),
        find_photo=lambda: photo if photo.startswith(jpeg.START) else None,
    )
    doubts = [] if per_kelvin == 16 else [unverified(path, ".irg files in tenths of a kelvin")]
    return FrameFile.of_one("InfiRay IRG", frame, *doubts)
