"""Fuzz the WinTherm reader, whose summary must also be strict JSON. The seeds are simulated reports."""

import json
import warnings

import atheris

from fuzz.harness import FOLDER, fuzz, may_refuse

with atheris.instrument_imports(include=["irpipe.readers.instruments"]):
    from irpipe.readers.instruments.wintherm import describe_wintherm, is_wintherm
    from simulation.heat_flow_meter import as_saved, capacity_report, conductivity_report


def read_one(data: bytes) -> None:
    path = FOLDER / "input.tst"
    path.write_bytes(data)
    with may_refuse(path):
        is_wintherm(path)
        json.dumps(describe_wintherm(path), allow_nan=False)


def main() -> None:
    warnings.simplefilter("error", RuntimeWarning)
    reports = [conductivity_report([10, 30], blocks=4), capacity_report([5, 15, 25], 1.5e6)]
    fuzz(read_one, [*map(as_saved, reports), *map(str.encode, reports)])


if __name__ == "__main__":
    main()
