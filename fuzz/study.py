"""Fuzz the study reader: `python -m fuzz.study -max_total_time=60`. The seeds are the example studies.

Any exception but an InputError that names the file is a fault.
"""

import shutil
import sys
from pathlib import Path
from tempfile import mkdtemp

import atheris

with atheris.instrument_imports(include=["irpipe.readers.yaml_file", "irpipe.settings", "irpipe.study", "ruamel"]):
    from irpipe.errors import InputError
    from irpipe.study import read_study

FOLDER = Path(mkdtemp(prefix="irpipe-fuzz-"))


def read_one(data: bytes) -> None:
    path = FOLDER / "study.yaml"
    path.write_bytes(data)
    try:
        read_study(path)
    except InputError as error:
        if path.name not in str(error):
            raise


if __name__ == "__main__":
    corpus = shutil.copytree(Path(__file__).parent.parent / "pipelines", FOLDER / "corpus")
    atheris.Setup([*sys.argv, str(corpus)], read_one)
    atheris.Fuzz()
