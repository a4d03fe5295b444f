"""`irpipe init`: a commented study, drafted from what a folder holds."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from irpipe.errors import InputError
from irpipe.pipeline.evaluate import evaluate
from irpipe.pipeline.init.draft import Amendments, Draft
from irpipe.pipeline.init.inventory import Inventory, take_inventory
from irpipe.pipeline.init.scenes import Scenes
from irpipe.pipeline.inspection.draft import inspection_study
from irpipe.pipeline.inspection.folder import find_pictures
from irpipe.readers.yaml_file import parse_yaml
from irpipe.results.findings import Finding
from irpipe.stages.extract.workers import Workers
from irpipe.study import Study

# What to comment out of a draft that will not run, the least first.
_RETREATS = (
    *((), ("hfm_dynamic",), ("ir_psi",), ("ir",), ("hfm_average",)),
    *(("ir", "hfm_average"), ("ir", "hfm_average", "sensors")),
)


def init_study(folder: Path, workers: Workers) -> tuple[Path, list[str]]:
    """The study written, and what was found. The draft is run first, and any guess that stops it is commented out."""
    target = folder / "study.yaml"
    if not folder.is_dir():
        raise InputError(f"{folder}: there is no such folder. Give the one that holds your images and logs.")
    if target.exists() or target.is_symlink():
        raise InputError(f"{target}: exists already, and is never overwritten. Rename it to draft a new one.")
    inventory = take_inventory(folder)
    scenes = Scenes.of(inventory)
    text, summary = (
        _inspection(inventory) if scenes.is_inspection else _tried(Draft(inventory, scenes), target, workers)
    )
    try:
        with target.open("x", encoding="utf-8") as file:
            file.write(text)
    except OSError as error:
        raise InputError(f"{target}: it cannot be written ({error.strerror}). Copy the folder elsewhere.") from None
    return target, summary


def _inspection(inventory: Inventory) -> tuple[str, list[str]]:
    folder = inventory.folder
    count = sum(len(frames.files + frames.others) for frames in inventory.frames)
    summary = [f"Thermograms: {count}, and no series of one wall. Each is judged on its own, as by `irpipe inspect`."]
    summary += [f"Not used: {name}. For U, give each wall's frames a folder of their own." for name in inventory.logs]
    summary.append(f"For mould, give your readings: irpipe inspect {folder} --inside 21 --outside 2 --humidity 55")
    logs = {folder / name for name in inventory.logs}
    pictures = [path for path in find_pictures([folder], folder / "results") if path not in logs]
    return inspection_study(pictures, folder), summary


def _tried(draft: Draft, target: Path, workers: Workers) -> tuple[str, list[str]]:
    def findings_with(amendments: Amendments) -> list[Finding]:
        source = parse_yaml(draft.text(amendments), target)
        return evaluate(source.validate(Study), source, workers)[0].findings

    refusal, refused = "", set()
    for disabled in _RETREATS:
        amendments = Amendments(disabled, refusal)
        if (study := repr(parse_yaml(draft.text(amendments), target).data)) in refused:
            continue
        try:
            warnings = [finding for finding in findings_with(amendments) if finding.severity == "warning"]
        except InputError as error:
            refusal = refusal or (str(error).partition(": ")[2] if str(error).startswith(str(target)) else str(error))
            refused.add(study)
            continue
        if (cured := _cured(amendments, warnings)) != amendments:
            with suppress(InputError):
                findings_with(cured)
                amendments = cured
        return draft.text(amendments), draft.summary(amendments)
    raise InputError(f"{target.parent}: no study could be drafted, since {refusal}")


def _cured(amendments: Amendments, warnings: list[Finding]) -> Amendments:
    """With the cures that the audit's own findings give."""
    faulty = any(one.code in ("sensor_spikes", "sensor_stuck", "sensor_detached") for one in warnings)
    shifts = {one.specimen or "": one.value or 0 for one in warnings if one.code == "clock_offset"}
    return replace(amendments, exclude_flagged=faulty, clock_offsets=shifts)
