"""Limits on what a file may claim to hold. They lie above anything real, and keep bad files from filling memory."""

from irpipe.errors import InputError

MOST_PIXELS = 25_000_000  # in one frame; the largest thermograms, made by micro-scanning, have 5.2 million
MOST_UNPACKED_BYTES = 256 * 2**20  # of a file that is read whole, one frame of a sequence, or an archive's contents
MOST_FRAMES = 1_000_000  # in one file


def check_frame_size(name: object, rows: int, columns: int) -> None:
    if rows < 1 or columns < 1:
        raise InputError(f"{name}: it declares an empty frame of {columns} × {rows} pixels. Copy or export it again.")
    if rows * columns > MOST_PIXELS:
        raise InputError(
            f"{name}: it declares a frame of {columns} × {rows} pixels, past the limit of {MOST_PIXELS:,}. "
            "If the file is sound, crop it; otherwise copy or export it again."
        )


def check_unpacked_size(name: object, size: int) -> None:
    if size > MOST_UNPACKED_BYTES:
        raise InputError(
            f"{name}: it takes {size / 2**20:,.0f} MiB to unpack, past the limit of "
            f"{MOST_UNPACKED_BYTES // 2**20} MiB. If the file is sound, export a smaller part; otherwise copy it again."
        )


def check_frame_count(name: object, count: int) -> None:
    if count > MOST_FRAMES:
        raise InputError(f"{name}: it holds more than the limit of {MOST_FRAMES:,} frames. Split the recording.")
