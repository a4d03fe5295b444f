"""Fuzz the WinTherm reader: `pip install atheris`, then `python -m fuzz.wintherm -max_total_time=60`.

Any exception but an InputError that names the file is a fault, as is a summary that is not strict JSON.
The seeds are simulated reports. A failing input is saved in the working folder, and its path replays it.
"""

import json
import sys
import warnings
from pathlib import Path
from tempfile import mkdtemp

import atheris

with atheris.instrument_imports(include=["irpipe.readers.instruments"]):
    from irpipe.errors import InputError
    from irpipe.readers.instruments.wintherm import describe_wintherm, is_wintherm
    from simulation.heat_flow_meter import as_saved, capacity_report, conductivity_report

FOLDER = Path(mkdtemp(prefix="irpipe-fuzz-"))


def read_one(data: bytes) -> None:
    path = FOLDER / "input.tst"
    path.write_bytes(data)
    try:
        is_wintherm(path)
        json.dumps(describe_wintherm(path), allow_nan=False)
    except InputError as error:
        if path.name not in str(error):
            raise


def main() -> None:
    warnings.simplefilter("error", RuntimeWarning)
    reports = [conductivity_report([10, 30], blocks=4), capacity_report([5, 15, 25], 1.5e6)]
    corpus = FOLDER / "corpus"
    corpus.mkdir()
    for number, seed in enumerate([*map(as_saved, reports), *map(str.encode, reports)]):
        (corpus / str(number)).write_bytes(seed)
    inputs = [] if any(not argument.startswith("-") for argument in sys.argv[1:]) else [str(corpus)]
    atheris.Setup([sys.argv[0], "-timeout=10", "-rss_limit_mb=2048", *sys.argv[1:], *inputs], read_one)
    atheris.Fuzz()


if __name__ == "__main__":
    main()
