"""Fuzz the Hot Disk reader: `pip install atheris`, then `python -m fuzz.hot_disk -max_total_time=120`.

Any exception but an InputError that names the file is a fault, as is a slow input or one that needs 2 GB.
A checksum would stop every mutation of the archive, so an input stands for one part of a sound, simulated export.
"""

import json
import sys
import zipfile
from pathlib import Path
from tempfile import mkdtemp

import atheris

with atheris.instrument_imports(include=["irpipe.readers.instruments.hot_disk", "irpipe.readers.tables.workbook"]):
    from irpipe.errors import InputError
    from irpipe.readers.instruments.hot_disk import describe_hot_disk, is_hot_disk
    from simulation.hot_disk_writer import write_export
    from tests.readers.instruments.test_hot_disk import ROWS

FOLDER = Path(mkdtemp(prefix="irpipe-fuzz-"))
with zipfile.ZipFile(write_export(FOLDER / "sound.xlsx", ROWS)) as sound:
    PARTS = {name: sound.read(name) for name in sound.namelist()}


def read_one(data: bytes) -> None:
    """The first byte chooses the part that the rest replaces."""
    if not data:
        return
    path = FOLDER / "input.xlsx"
    with zipfile.ZipFile(path, "w") as archive:
        for name, part in (PARTS | {list(PARTS)[data[0] % len(PARTS)]: data[1:]}).items():
            archive.writestr(name, part)
    try:
        if is_hot_disk(path):
            json.dumps(describe_hot_disk(path), allow_nan=False)
    except InputError as error:
        if path.name not in str(error):
            raise


def main() -> None:
    corpus = FOLDER / "corpus"
    corpus.mkdir()
    for number, part in enumerate(PARTS.values()):
        (corpus / str(number)).write_bytes(bytes([number]) + part)
    inputs = [] if any(not argument.startswith("-") for argument in sys.argv[1:]) else [str(corpus)]
    atheris.Setup([sys.argv[0], "-timeout=10", "-rss_limit_mb=2048", *sys.argv[1:], *inputs], read_one)
    atheris.Fuzz()


if __name__ == "__main__":
    main()
