"""The table of camera formats. A new camera is one new file, and one line here."""

from collections.abc import Callable
from math import isfinite
from os import PathLike
from pathlib import Path

from irpipe.errors import InputError
from irpipe.readers.cameras.errors import NotAThermogram, naming
from irpipe.readers.cameras.exported_grid import open_exported_grid
from irpipe.readers.cameras.flir.radiometric_jpeg import open_flir_jpeg
from irpipe.readers.cameras.flir.sequence import open_flir_sequence
from irpipe.readers.cameras.frame import FrameFile
from irpipe.readers.cameras.refusals import refuse_known
from irpipe.readers.cameras.source import Scale, Source
from irpipe.readers.cameras.testo.classic import open_testo_classic
from irpipe.readers.cameras.testo.tofo import open_testo_tofo
from irpipe.readers.cameras.tiff.pages import open_tiff

# Each returns None for a file that is not of its format. Text has no signature, so it comes last.
READERS: tuple[Callable[[Source], FrameFile | None], ...] = (
    open_flir_jpeg,
    open_flir_sequence,
    open_testo_tofo,
    open_testo_classic,
    open_tiff,
    refuse_known,
    open_exported_grid,
)


def open_frames(path: str | PathLike[str], *, scale: Scale | None = None) -> FrameFile:
    """Open a camera file. `scale` is (°C per count, offset in °C), for files that hold bare counts.

    Raises NotAThermogram for a plain picture or a file of another kind, and InputError for a damaged or refused one.
    Damage inside compressed pixels shows only when a frame is decoded.
    """
    if scale is not None and not (scale[0] > 0 and all(map(isfinite, scale))):
        raise InputError(f"A scale needs a factor above 0 °C per count and a finite offset, not {scale}.")
    with naming(path):
        source = Source(Path(path), scale)
        for reader in READERS:
            if (frames := reader(source)) is not None:
                return frames
    raise NotAThermogram(
        f"{path}: this is not a radiometric file that irpipe knows, and no temperatures were found in it. "
        "Export the temperatures from the camera's software as CSV or as 32-bit floating-point TIFF."
    )
