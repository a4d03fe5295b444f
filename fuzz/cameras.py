"""Fuzz the camera readers: `pip install atheris`, then `python -m fuzz.cameras -max_total_time=120`.

Any exception but an InputError that names the file is a fault, as is a slow input or one that needs 2 GB.
The seeds are the tests' simulated files. A failing input is saved in the working folder, and its path replays it.
"""

import sys
import warnings
from pathlib import Path
from tempfile import mkdtemp

import atheris

with atheris.instrument_imports(include=["irpipe.readers.cameras"]):
    from irpipe.errors import InputError
    from tests.readers.cameras import builders
    from tests.readers.cameras.test_damage import read_everything

FOLDER = Path(mkdtemp(prefix="irpipe-fuzz-"))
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
    try:
        read_everything(path)
    except InputError as error:
        if path.name not in str(error):
            raise


def main() -> None:
    warnings.simplefilter("error", RuntimeWarning)
    members = builders.fluke_rex_members() | builders.fluke_members()
    seeds = [data for data, _ in builders.SAMPLES.values()]
    seeds += [builders.fff() * 2, builders.tiff(builders.WALL, builders.WALL, tile=(16, 16), datetime=builders.TIME)]
    seeds += [MEMBER_MARK + bytes([number]) + members[name] for number, name in enumerate(FLUKE_MEMBERS)]
    corpus = FOLDER / "corpus"
    corpus.mkdir()
    for number, seed in enumerate(seeds):
        (corpus / str(number)).write_bytes(seed)
    inputs = [] if any(not argument.startswith("-") for argument in sys.argv[1:]) else [str(corpus)]
    atheris.Setup([sys.argv[0], "-timeout=10", "-rss_limit_mb=2048", *sys.argv[1:], *inputs], read_one)
    atheris.Fuzz()


if __name__ == "__main__":
    main()
