"""LaserComp FOX reports, as WinTherm32 writes them (.tst): conductivity and heat-capacity runs in SI units.

A head is followed, for each set point, by a table of block averages and then a summary of `label: value` lines.
The closing results table only repeats the summaries, and is not read.
"""

import codecs
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from irpipe.errors import InputError
from irpipe.physics.arrays import Array
from irpipe.readers.instruments.apparatus import USUAL_BLOCKS, ApparatusRun, HeatStep, SetPoint
from irpipe.readers.text import read_bytes, read_text
from irpipe.results.findings import Finding, as_plain_data

_MARK = re.compile(r"^\s*(wintherm\w*\s+version|block averages for setpoint)", re.I | re.M)
_TABLE = re.compile(r"block averages for setpoint\s+(\d{1,6})(?:\s+in\s+(\w+)\s+units)?", re.I)
_BLOCK = re.compile(r"-([a-z]{2})-(.*)", re.I)
_NUMBER = re.compile(r"([-+]?(?:\d{1,12}(?:[.,]\d*)?|[.,]\d+)(?:[eE][-+]?\d{1,2})?)(?![\d.,#])\s*(.*)")
_METRES = {"mm": 1e-3, "cm": 1e-2, "m": 1.0, '"': 0.0254} | dict.fromkeys(("in", "inch", "inches"), 0.0254)
_SETTLED = ("se", "pe")


@dataclass
class _Section:
    """The head, or one set point. `entries` holds each label's line and text."""

    path: Path
    number: int = 0
    line: int = 1
    states: list[str] = field(default_factory=list)
    blocks: list[list[float]] = field(default_factory=list)
    entries: dict[str, tuple[int, str]] = field(default_factory=dict)

    def text(self, label: str) -> str | None:
        return self.entries[label][1] if label in self.entries else None

    def value(self, label: str) -> float | None:
        return _number(self.path, *self.entries[label]) if label in self.entries else None

    def printed(self, *labels: str) -> float | None:
        """The instrument's own result, which may be an overflow mark."""
        found = [_NUMBER.match(self.text(label) or "") for label in labels]
        return float(np.mean([float(each[1].replace(",", ".")) for each in found if each])) if all(found) else None

    def temperature(self, used: int) -> float:
        return float(np.mean(np.array(self.blocks)[-used:, :2]))


def is_wintherm(path: Path) -> bool:
    start = read_bytes(path, 8192).replace(b"\0", b"")
    return _MARK.search(start.lstrip(b"\xff\xfe\xef\xbb\xbf").decode("latin-1")) is not None


def read_wintherm(path: Path) -> ApparatusRun:
    """A set point that was not finished is left out, with a finding."""
    head, *sections = _sections(path)
    capacity_run = "heat" in (head.text("run mode") or "").casefold() or any(
        "heat per square meter" in section.entries for section in sections
    )
    points, used = [], USUAL_BLOCKS
    for before, section in zip([head, *sections], sections, strict=False):
        used = max(int(section.value("calculation blocks") or used), 1)
        point = _capacity_point(before, section, used) if capacity_run else _conductivity_point(section, used)
        points += [point] if point else []
    if not points:
        raise InputError(f"{path}: the report holds no finished set point. Let the run finish, and save it again.")
    planned = max(int(head.value("number of setpoints") or 0), len(sections)) - capacity_run
    findings = []
    if len(points) < planned:
        message = f"{path.name}: only {len(points)} of {planned} results were finished; the rest are left out."
        findings.append(
            Finding("run_incomplete", "warning", f"{message} The run or the file was cut short.", path.name)
        )
    named = head.text("sample name"), head.text("instrument")
    return ApparatusRun(path, tuple(points), _thickness(head), tuple(findings), *named)


def describe_wintherm(path: Path) -> dict[str, Any]:
    """Strict JSON types. Thickness is in m, and each set point's result is the instrument's own."""
    run = read_wintherm(path)
    quantity = "heat_capacity" if run.is_heat_capacity else "lambda"
    return {
        "format": "WinTherm report",
        "instrument": run.instrument,
        "sample": run.sample,
        "thickness": run.thickness,
        "quantity": quantity,
        "set_points": [
            {
                "number": point.number,
                "temperature": round(point.mean_temperature, 2),
                "blocks": len(point.fluxes),
                quantity: point.printed and round(point.printed, 6),
            }
            for point in run.set_points
        ],
        "findings": as_plain_data(run.findings),
    }


def _sections(path: Path) -> list[_Section]:
    sections = [_Section(path)]
    # What follows the last line end may have been cut in the middle of a number.
    for number, line in enumerate(_text(path).split("\n")[:-1], 1):
        line, section = " ".join(line.split()), sections[-1]
        if table := _TABLE.match(line):
            if (table[2] or "SI").upper() != "SI":
                raise InputError(f"{path}, line {number}: the report is in {table[2]} units. Save it in SI units.")
            if int(table[1]) <= section.number:
                raise InputError(
                    f"{path}, line {number}: set point {table[1]} is out of order. Keep one run to a file."
                )
            sections.append(_Section(path, int(table[1]), number))
        elif (block := _BLOCK.match(line)) and section.number:
            section.states.append(block[1].lower())
            section.blocks.append(_block(path, number, block[2].split()))
        elif ":" in line:
            label, _, text = line.partition(":")
            section.entries.setdefault(label.strip().casefold(), (number, text.strip()))
    return sections


def _text(path: Path) -> str:
    data = read_bytes(path)
    if data.startswith(codecs.BOM_UTF16_LE) and len(data) % 2:  # cut in the middle of a character
        return data[:-1].decode("utf-16", errors="replace").replace("\r", "")
    return read_text(path)


def _number(path: Path, line: int, text: str) -> float:
    """The first word of a text."""
    if not (found := _NUMBER.match(text.partition(" ")[0])) or found[2]:
        raise InputError(f"{path}, line {line}: '{text[:40]}' is not a number. Save the report again from WinTherm.")
    return float(found[1].replace(",", "."))


def _block(path: Path, line: int, cells: list[str]) -> list[float]:
    if len(cells) not in (4, 5):
        raise InputError(
            f"{path}, line {line}: a block should hold two temperatures, two signals and perhaps λ, but has "
            f"{len(cells)} values. Save the report again, or give the data as a plain table."
        )
    return [_number(path, line, cell) for cell in cells[:4]]


def _thickness(head: _Section) -> float | None:
    if "thickness" not in head.entries:
        return None
    line, text = head.entries["thickness"]
    found = _NUMBER.match(text)
    if not found or (metres := _METRES.get(found[2].casefold().strip("[]. "))) is None:
        raise InputError(f"{head.path}, line {line}: the thickness '{text[:40]}' has no known unit. Write it in mm.")
    size = _number(head.path, line, found[1])
    return size * metres if size > 0 else None


def _arrays(section: _Section) -> tuple[Array, Array] | None:
    factors = [section.value(f"calibfactor {plate}") for plate in ("upper", "lower")]
    if None in factors or not section.blocks:
        return None
    blocks = np.array(section.blocks)
    return blocks[:, :2], blocks[:, 2:] * np.array(factors)


def _settled(section: _Section, used: int) -> bool:
    return len(section.states) >= used and all(state in _SETTLED for state in section.states[-used:])


def _conductivity_point(section: _Section, used: int) -> SetPoint | None:
    if (arrays := _arrays(section)) is None:
        return None
    printed = section.printed("results upper", "results lower")
    return SetPoint(section.number, *arrays, used, _settled(section, used), printed)


def _capacity_point(before: _Section, section: _Section, used: int) -> SetPoint | None:
    """The first set point only fixes the starting temperature, so results are numbered from the second."""
    heat, plates = section.value("heat per square meter"), section.value("transducer heat capacity correction")
    arrays = _arrays(section)
    if heat is None or plates is None or arrays is None or not before.blocks or before.number != section.number - 1:
        return None
    step = HeatStep(heat, section.temperature(used) - before.temperature(used), plates)
    settled = _settled(section, used) and _settled(before, used)
    return SetPoint(before.number, *arrays, used, settled, section.printed("specific heat"), step)
