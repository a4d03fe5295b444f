"""The files that a folder or a pattern stands for."""

import glob
import re
from collections.abc import Sequence
from pathlib import Path

from irpipe.errors import InputError
from irpipe.results.findings import Finding


def files_in(path: Path) -> list[Path]:
    """In the order of their names, without hidden files. Anything but a folder or a pattern stands for itself."""
    if path.is_dir():
        files = [file for file in path.iterdir() if not file.name.startswith((".", "~$"))]
    elif not path.exists() and glob.has_magic(str(path)):
        files = [Path(name) for name in glob.glob(str(path))]  # noqa: PTH207 (Path.glob takes no absolute pattern)
    else:
        return [path]
    return sorted(filter(Path.is_file, files), key=natural_order)


def without_twins(paths: Sequence[Path]) -> tuple[list[Path], list[Finding]]:
    """Testo saves a SuperResolution copy, SR….BMT, beside each IR….BMT; it is the same measurement."""
    originals = {f"S{name[1:]}" for path in paths if re.fullmatch(r"IR.*\.BMT", name := path.name.upper())}
    cause = "was skipped: it is the SuperResolution copy of another frame. It has no effect on the results."
    twins = [path.name for path in paths if path.name.upper() in originals]
    findings = [Finding("stray_file", "info", f"{name} {cause}", name) for name in twins]
    return [path for path in paths if path.name.upper() not in originals], findings


def skipped(path: Path, error: InputError) -> Finding:
    return Finding("stray_file", "warning", f"Skipped {error}", path.name)


def none_found(path: Path) -> InputError:
    return InputError(f"{path}: no thermogram was found there. `irpipe info FILE` says why a file is not one.")


def natural_order(path: Path) -> list[int | str]:
    """IR_9 comes before IR_10."""
    return [
        int(piece) if place % 2 else piece for place, piece in enumerate(re.split(r"([0-9]+)", str(path).casefold()))
    ]
