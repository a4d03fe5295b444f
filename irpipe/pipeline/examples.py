"""The bundled examples: in the wheel, or in the repository when irpipe runs from a checkout."""

import re
import shutil
from pathlib import Path

from irpipe.errors import InputError, suggest

_PACKAGE = Path(__file__).parent.parent
_ROOT = _PACKAGE / "bundled" if (_PACKAGE / "bundled").is_dir() else _PACKAGE.parent


def list_examples() -> dict[str, str]:
    """Each name with its study's first line, which says what it shows."""
    studies = sorted((_ROOT / "pipelines").glob("*.yaml"))
    return {path.stem: path.read_text(encoding="utf-8").partition("\n")[0].removeprefix("# ") for path in studies}


def copy_example(name: str, folder: Path) -> Path:
    if name not in list_examples():
        raise InputError(f"there is no example '{name}'. {suggest(name, list_examples())}")
    text = (_ROOT / "pipelines" / f"{name}.yaml").read_text(encoding="utf-8")
    samples = {f"sample_images/{sample}" for sample in re.findall(r"\.\./sample_images/(\w+)", text)}
    study = folder / "study.yaml"
    for target in (study, *(folder / sample for sample in samples)):
        if target.exists():
            raise InputError(f"{target}: exists already, and is never overwritten. Choose another folder.")
    folder.mkdir(parents=True, exist_ok=True)
    for sample in samples:
        shutil.copytree(_ROOT / sample, folder / sample, copy_function=shutil.copyfile)
    study.write_text(text.replace("../sample_images/", "sample_images/"), encoding="utf-8")
    return study
