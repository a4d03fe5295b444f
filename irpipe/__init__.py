"""From thermograms of walls to U, C, λ and Ψ. Only the names in `__all__` are public."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from irpipe.errors import InputError
from irpipe.version import __version__

if TYPE_CHECKING:
    from irpipe.library.aligning import align
    from irpipe.library.correcting import correct
    from irpipe.library.extracting import extract, profile
    from irpipe.library.fusing import fuse
    from irpipe.library.showing import show
    from irpipe.pipeline.results import Results, read_results
    from irpipe.pipeline.run import run
    from irpipe.readers.cameras import read_frames
    from irpipe.readers.loggers import read_log

__all__ = [
    "InputError",
    "Results",
    "__version__",
    "align",
    "correct",
    "extract",
    "fuse",
    "profile",
    "read_frames",
    "read_log",
    "read_results",
    "run",
    "show",
]

# Imported on first use, so that `irpipe --help` loads no numeric library.
_HOMES = {
    "Results": "irpipe.pipeline.results",
    "align": "irpipe.library.aligning",
    "correct": "irpipe.library.correcting",
    "extract": "irpipe.library.extracting",
    "fuse": "irpipe.library.fusing",
    "profile": "irpipe.library.extracting",
    "read_frames": "irpipe.readers.cameras",
    "read_log": "irpipe.readers.loggers",
    "read_results": "irpipe.pipeline.results",
    "run": "irpipe.pipeline.run",
    "show": "irpipe.library.showing",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'irpipe' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return sorted(__all__)
