"""Files that are recognised and not read, each with what to do instead."""

from irpipe.errors import InputError
from irpipe.readers.cameras import jpeg
from irpipe.readers.cameras.bitmap import bitmap_sizes
from irpipe.readers.cameras.errors import Damaged, NotAThermogram
from irpipe.readers.cameras.source import Source

_PICTURES = {b"\x89PNG": "PNG", b"GIF87a": "GIF", b"GIF89a": "GIF", jpeg.START: "JPEG"}
_UNREAD_SUFFIXES = {
    ".ats": "FLIR ResearchIR or Research Studio",
    ".sfmov": "FLIR ResearchIR or Research Studio",
    ".ptw": "FLIR ResearchIR or Altair",
    ".ravi": "Optris PIX Connect",
    ".is3": "Fluke SmartView",
    ".six": "InfReC Analyzer",
    ".vmt": "Testo IRSoft",
}
_CAMERA_SUFFIXES = (".bmt", ".is2", ".irb", ".irg", ".fff", ".seq", ".csq")


def refuse_known(source: Source) -> None:
    """Raise for a picture, or for a camera's file that cannot be read. Return for anything else."""
    path, suffix = source.path, source.path.suffix.lower()
    if source.head.startswith(jpeg.START):
        _refuse_makers_jpeg(source)
    sizes = bitmap_sizes(source.head)
    if sizes and source.size > sizes.declared + 1024:
        raise InputError(
            f"{path}: this is a display-only picture, as UNI-T cameras save. Its grey values are stretched for "
            "contrast, so it holds no temperatures to measure with. Use a camera that saves radiometric files."
        )
    # A file under a camera's own suffix is a lost measurement, and must not be skipped as a stray.
    if suffix in _CAMERA_SUFFIXES and not _is_resource_fork(source):
        raise Damaged(f"it lacks the radiometric data of a {suffix} file, so it holds no temperatures")
    if suffix in _UNREAD_SUFFIXES:
        raise InputError(
            f"{path}: irpipe does not read {suffix} files. Export the temperatures from {_UNREAD_SUFFIXES[suffix]} "
            "as CSV or as 32-bit floating-point TIFF."
        )
    kinds = [kind for magic, kind in _PICTURES.items() if source.head.startswith(magic)]
    if kinds or sizes or source.head[8:12] == b"WEBP":
        raise plain_picture(source, kinds[0] if kinds else "BMP" if sizes else "WebP")


def plain_picture(source: Source, kind: str) -> NotAThermogram:
    return NotAThermogram(
        f"{source.path}: this is a plain {kind} picture, which holds no temperatures. Use the camera's original "
        "radiometric file, or export the temperatures from its software as CSV or as 32-bit floating-point TIFF."
    )


def _is_resource_fork(source: Source) -> bool:
    """macOS leaves a `._NAME` beside each file on a memory card."""
    return source.head.startswith(b"\x00\x05\x16\x07")


def _refuse_makers_jpeg(source: Source) -> None:
    data = source.whole()
    picture = jpeg.parse_jpeg(data)
    if picture.mentions(b"DJI") and sum(map(len, picture.payloads(jpeg.APP3))) >= 2 * 160 * 120:
        raise InputError(
            f"{source.path}: this is a DJI R-JPEG, whose counts only DJI's own software can turn into temperatures. "
            "Convert it to a 32-bit floating-point TIFF in °C with the DJI Thermal SDK, or a tool built on it."
        )
    if data.find(b"HDRI", picture.end) >= 0 and (picture.mentions(b"HIK") or _has_hikmicro_block(data, picture.end)):
        raise InputError(
            f"{source.path}: this is a HIKMICRO radiometric JPEG, whose calibration is not published. "
            "Export the temperatures as CSV from HIKMICRO Analyzer."
        )
    if picture.mentions(b"FLIR"):
        raise NotAThermogram(
            f"{source.path}: this picture comes from a FLIR camera but has no radiometric data, so it holds no "
            "temperatures. It is a visual photo, or was saved again by an editor or a messaging app. "
            "Use the original radiometric JPEG from the camera."
        )


def _has_hikmicro_block(data: bytes, start: int) -> bool:
    block = data.find(b"HDRI", start)
    sides = (int.from_bytes(data[block + at : block + at + 4], "little") for at in (12, 16))
    return all(16 <= side <= 4096 for side in sides)
