"""`read_frames`: the frames of a file, a folder or a pattern as one DataArray."""

import warnings
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from irpipe.errors import InputError
from irpipe.physics.arrays import Array
from irpipe.readers.cameras.camera_settings import CameraSettings
from irpipe.readers.cameras.errors import NotAThermogram
from irpipe.readers.cameras.folders import files_in, none_found, skipped
from irpipe.readers.cameras.formats import open_frames
from irpipe.readers.cameras.frame import FrameFile
from irpipe.readers.cameras.pixels import once_each
from irpipe.readers.cameras.source import Scale, paired_scale
from irpipe.results.findings import Finding

if TYPE_CHECKING:
    import xarray

_MOST_EAGER_BYTES = 512 * 2**20


class _Entry(NamedTuple):
    """What is kept of a frame once its file's bytes are let go."""

    name: str
    time: datetime | None
    camera: str | None
    settings: CameraSettings


def read_frames(
    path: str | PathLike[str], *, scale: float | None = None, scale_offset: float | None = None
) -> "xarray.DataArray":
    """Temperatures in °C, with dimensions (`time`, `y`, `x`) and the files' own settings; NaN where there is none.

    `path` is a file, a folder or a pattern such as "frames/*.jpg"; files are taken in the order of their names.
    Files of bare counts need `scale` in °C per count and `scale_offset` in °C: 0.04 and -273.15, for example.

    `time` is the camera's wall clock, or NaT. Along it lie `file` and, where stored, `utc_offset`, `emissivity` and
    `reflected_temperature`. Past 512 MiB the result is backed by dask, and frames are decoded as they are used.
    """
    findings: list[Finding] = []
    entries: list[_Entry] = []
    arrays: list[Any] = []
    pair = paired_scale(scale, scale_offset)
    for file in _open_all(Path(path), pair, findings):
        findings += file.findings
        for number, frame in enumerate(file):
            if arrays and frame.shape != arrays[0].shape:
                raise InputError(
                    f"{frame.path}: a frame of {frame.shape[1]} × {frame.shape[0]} pixels follows frames of "
                    f"{arrays[0].shape[1]} × {arrays[0].shape[0]} in {entries[0].name}. Read each size on its own."
                )
            entries.append(_Entry(frame.path.name, frame.time, frame.camera, frame.settings))
            if (len(arrays) + len(file) - number) * 4 * frame.shape[0] * frame.shape[1] > _MOST_EAGER_BYTES:
                arrays.append(_deferred(file, number, frame.shape, pair))
            else:
                arrays.append(frame.temperature())
                findings += frame.findings
    if not entries:
        raise none_found(Path(path))
    _warn(findings)
    return _labelled(_stacked(arrays), entries)


def _open_all(path: Path, scale: Scale | None, findings: list[Finding]) -> Iterator[FrameFile]:
    for file in files_in(path):
        try:
            yield open_frames(file, scale=scale)
        except NotAThermogram as error:
            if file == path:
                raise
            findings.append(skipped(file, error))


def _deferred(file: FrameFile, number: int, shape: tuple[int, int], scale: Scale | None) -> Any:
    import dask.array

    # A file of one frame holds its bytes, so it is opened again; a sequence holds only its index.
    path = file.path.absolute()
    opened = (lambda: file) if len(file) > 1 else (lambda: open_frames(path, scale=scale))

    def temperature() -> Array:
        frame = opened()[number]
        _warn(frame.findings)
        return frame.temperature()

    return dask.array.from_delayed(dask.delayed(temperature)(), shape, np.float32)


def _stacked(arrays: list[Any]) -> Any:
    if isinstance(arrays[-1], np.ndarray):
        return arrays[0][np.newaxis] if len(arrays) == 1 else np.stack(arrays)
    import dask.array

    return dask.array.stack(arrays)


def _warn(findings: Iterable[Finding]) -> None:
    for finding in once_each(findings):
        if finding.severity == "warning":
            warnings.warn(finding.message, stacklevel=3)


def _labelled(values: Any, entries: Sequence[_Entry]) -> "xarray.DataArray":
    import pandas
    import xarray
    from xarray.indexes import PandasIndex

    times = [entry.time for entry in entries]
    along_time = {
        "time": np.array([time and time.replace(tzinfo=None) for time in times], "datetime64[ns]"),
        "file": np.array([entry.name for entry in entries]),
    }
    if any(time and time.tzinfo for time in times):
        along_time["utc_offset"] = np.array([time and time.utcoffset() for time in times], "timedelta64[ns]")
    for name in ("emissivity", "reflected_temperature"):
        settings = [getattr(entry.settings, name) for entry in entries]
        if any(setting is not None for setting in settings):
            along_time[name] = np.array(settings, float)
    cameras = ", ".join(dict.fromkeys(entry.camera for entry in entries if entry.camera))
    attributes = {"units": "°C"} | ({"camera": cameras} if cameras else {})
    # The ordinary constructor infers and aligns what is known here, and takes as long as reading a frame.
    index = PandasIndex(pandas.DatetimeIndex(along_time.pop("time")), "time")
    others = {name: xarray.Variable(("time",), labels, fastpath=True) for name, labels in along_time.items()}
    variable = xarray.Variable(("time", "y", "x"), values, attributes, fastpath=True)
    coordinates = index.create_variables() | others
    return xarray.DataArray(variable, coordinates, name="temperature", indexes={"time": index}, fastpath=True)
