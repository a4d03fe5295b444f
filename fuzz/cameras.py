"""Fuzz the camera readers. The seeds are the tests' simulated files."""

import warnings

import atheris

from fuzz.harness import FOLDER, fuzz, may_refuse

with atheris.instrument_imports(include=["irpipe.readers.cameras"]):
    from tests.readers.cameras import builders
    from tests.readers.cameras.test_damage import read_everything

FLUKE_MEMBERS = builders.fluke_members() | builders.fluke_rex_members()
MEMBER_MARK = b"ZIP"


def as_file(data: bytes) -> bytes:
    """A checksum would stop every mutation of an archive, so an input may stand for one member of a sound one."""
    if not data.startswith(MEMBER_MARK) or len(data) < 4:
        return data
    name = list(FLUKE_MEMBERS)[data[3] % len(FLUKE_MEMBERS)]
    sound = builders.fluke_members() if name in builders.fluke_members() else builders.fluke_rex_members()
    return builders.archive(sound | {name: data[4:]})


def read_one(data: bytes) -> None:
    path = FOLDER / "input.irb"  # under a camera's suffix, what no reader recognises is not tried as text
    path.write_bytes(as_file(data))
    with may_refuse(path):
        read_everything(path)


def main() -> None:
    warnings.simplefilter("error", RuntimeWarning)
    members = builders.fluke_rex_members() | builders.fluke_members()
    seeds = [data for data, _ in builders.SAMPLES.values()]
    seeds += [builders.fff() * 2, builders.tiff(builders.WALL, builders.WALL, tile=(16, 16), datetime=builders.TIME)]
    seeds += [MEMBER_MARK + bytes([number]) + members[name] for number, name in enumerate(FLUKE_MEMBERS)]
    fuzz(read_one, seeds)


if __name__ == "__main__":
    main()
