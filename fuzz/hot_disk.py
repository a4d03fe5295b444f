"""Fuzz the Hot Disk reader.

A checksum would stop every mutation of the archive, so an input stands for one part of a sound, simulated export.
"""

import json
import zipfile

import atheris

from fuzz.harness import FOLDER, fuzz, may_refuse

with atheris.instrument_imports(include=["irpipe.readers.instruments.hot_disk", "irpipe.readers.tables.workbook"]):
    from irpipe.readers.instruments.hot_disk import describe_hot_disk, is_hot_disk
    from simulation.hot_disk_writer import write_export
    from tests.readers.instruments.test_hot_disk import ROWS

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
    with may_refuse(path):
        if is_hot_disk(path):
            json.dumps(describe_hot_disk(path), allow_nan=False)


def main() -> None:
    fuzz(read_one, [bytes([number]) + part for number, part in enumerate(PARTS.values())])


if __name__ == "__main__":
    main()
