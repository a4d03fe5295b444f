"""What the fuzzers share. Install the `fuzz` extra, then run one: `python -m fuzz.cameras -max_total_time=120`.

Any exception but an InputError that names the file is a fault, as is an input that takes 10 s or 2 GB. A failing input
is saved in the working folder, and its path as an argument replays it.
"""

import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import mkdtemp

import atheris

from irpipe.errors import InputError

FOLDER = Path(mkdtemp(prefix="irpipe-fuzz-"))


@contextmanager
def may_refuse(path: Path) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        if path.name not in str(error):
            raise


def fuzz(read_one: Callable[[bytes], None], seeds: Iterable[bytes]) -> None:
    corpus = FOLDER / "corpus"
    corpus.mkdir()
    for number, seed in enumerate(seeds):
        (corpus / str(number)).write_bytes(seed)
    inputs = [] if any(not argument.startswith("-") for argument in sys.argv[1:]) else [str(corpus)]
    atheris.Setup([sys.argv[0], "-timeout=10", "-rss_limit_mb=2048", *sys.argv[1:], *inputs], read_one)
    atheris.Fuzz()
