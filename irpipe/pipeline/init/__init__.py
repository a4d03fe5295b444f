"""`irpipe init`: a commented study, drafted from what a folder holds."""

from pathlib import Path

from irpipe.errors import InputError
from irpipe.pipeline.evaluate import evaluate
from irpipe.pipeline.init.draft import Draft
from irpipe.pipeline.init.inventory import take_inventory
from irpipe.readers.yaml_file import parse_yaml
from irpipe.stages.extract.workers import Workers
from irpipe.study import Study


def init_study(folder: Path, workers: Workers) -> tuple[Path, list[str]]:
    """The study written, and what was found. The draft is run first, and any guess that stops it is commented out."""
    target = folder / "study.yaml"
    if not folder.is_dir():
        raise InputError(f"{folder}: there is no such folder. Give the one that holds your images and logs.")
    if target.exists() or target.is_symlink():
        raise InputError(f"{target}: exists already, and is never overwritten. Rename it to draft a new one.")
    inventory = take_inventory(folder)
    refusal = ""
    for disabled in ((), ("ir",), ("hfm_average",), ("ir", "hfm_average"), ("ir", "hfm_average", "sensors")):
        draft = Draft(inventory, disabled, refusal)
        source = parse_yaml(text := draft.text(), target)
        try:
            evaluate(source.validate(Study), source, workers)
        except InputError as error:
            refusal = refusal or (str(error).partition(": ")[2] if str(error).startswith(str(target)) else str(error))
            continue
        with target.open("x", encoding="utf-8") as file:
            file.write(text)
        return target, draft.summary()
    raise InputError(f"{folder}: no study could be drafted, since {refusal}")
