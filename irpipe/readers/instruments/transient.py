"""A transient as a plain table: time since the start, and one signal."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from irpipe.errors import InputError, suggest
from irpipe.physics.arrays import Array
from irpipe.readers.instruments.columns import unused_columns
from irpipe.readers.tables import Table, read_table
from irpipe.readers.tables.labels import channel_key
from irpipe.readers.tables.units import SECONDS
from irpipe.results.findings import Finding

_TIME_NAME = re.compile(r"\b(?i:time|elapsed|zeit|tempo|temps|tiempo|tid|seconds?|minutes?)\b|^t$")
_COUNTER_NAME = re.compile(r"(?i)(point|sample|index|row|scan|record|unnamed|n[or]?\b|#).*")
_UNIT_IN_NAME = re.compile(r"[\s_/,(\[]([^\s_/,(\[\])]+)[\])]?$")
_UNIT_WORDS = {"uV": "µV", "ohm": "Ω", "Ohm": "Ω", "sec": "s"}


@dataclass(frozen=True)
class Transient:
    """Rows in the file's order, with NaN where one has no reading. Times are in s, and `unit` is "" if not stated."""

    times: Array
    values: Array
    unit: str
    findings: tuple[Finding, ...]


def read_transient(path: Path, units: Mapping[str, float], columns: tuple[str, str] | None = None) -> Transient:
    """`units` are those that the signal may have. `columns` names the time and the signal, where that is not plain."""
    table = read_table(path)
    if len(table.columns) < 2:
        raise InputError(
            f"{path}: only one column holds numbers. A transient needs the time since the start, in s, and the signal."
        )
    stated = [unit or _unit_in(name, {*SECONDS, *units}) for name, unit in zip(table.names, table.units, strict=True)]
    if columns:
        clock, signal = (_named(table, name) for name in columns)
    else:
        clock = _time_column(table, stated)
        signal = _signal_column(table, stated, clock, units)
    for column, known, role in ((clock, SECONDS, "time"), (signal, units, "signal")):
        if stated[column] and stated[column] not in known:
            raise InputError(
                f"{path}: column '{table.names[column]}' is in {stated[column]}, which is no unit of the {role} here. "
                f"Use one of {', '.join(known)}, or name the right `columns`."
            )
        if np.isnan(table.columns[column]).all():
            raise InputError(f"{path}: column '{table.names[column]}' holds no numbers. Export the table again.")
    cure = f"'{table.names[signal]}' is the signal; `columns` chooses another."
    findings = [*table.findings, *unused_columns(table, (clock, signal), "info", cure)]
    if (halves := np.isfinite(table.columns[clock]) != np.isfinite(table.columns[signal])).any():
        message = (
            f"{path.name}: {halves.sum()} rows, the first on line {table.lines[halves][0]}, lack a time or a reading "
            "and are left out. Check the export."
        )
        findings.append(Finding("rows_skipped", "warning", message, path.name, int(halves.sum())))
    if not stated[clock]:
        message = (
            f"{path.name}: '{table.names[clock]}' is taken as the time in s. If it is not, give its unit: Time (ms)."
        )
        findings.append(Finding("unit_assumed", "info", message, path.name))
    order = _in_order(table, clock)
    times = table.columns[clock][order] * SECONDS[stated[clock] or "s"]
    return Transient(times, table.columns[signal][order], stated[signal], tuple(findings))


def _unit_in(name: str, known: set[str]) -> str:
    """The ms of `time_ms`."""
    match = _UNIT_IN_NAME.search(f" {name}")
    unit = _UNIT_WORDS.get(match[1], match[1]) if match else ""
    return unit if unit in known else ""


def _named(table: Table, name: str) -> int:
    keys = [channel_key(each) for each in table.names]
    if channel_key(name) not in keys:
        raise InputError(f"{table.path}: there is no column '{name}'. {suggest(name, table.names)}")
    return keys.index(channel_key(name))


def _time_column(table: Table, units: list[str]) -> int:
    """By its unit, else its name, else as the most evenly spaced of two columns."""
    by_unit = [column for column, unit in enumerate(units) if unit in SECONDS]
    by_name = [column for column, name in enumerate(table.names) if _TIME_NAME.search(name.replace("_", " "))]
    if by_unit or by_name:
        return (by_unit or by_name)[0]
    if len(table.columns) > 2:
        raise _unclear(table, "time")
    return int(_is_even(table.columns[1]) and not _is_even(table.columns[0]))


def _is_even(values: Array) -> bool:
    steps = np.abs(np.diff(values[np.isfinite(values)]))
    return len(steps) > 1 and bool(np.mean(np.abs(steps - np.median(steps)) < 0.02 * np.median(steps)) > 0.9)


def _signal_column(table: Table, units: list[str], clock: int, known: Mapping[str, float]) -> int:
    others = [column for column in range(len(units)) if column != clock]
    if len(others) > 1:
        others = [column for column in others if units[column] in known] or [
            column for column in others if not units[column] and not _COUNTER_NAME.fullmatch(table.names[column])
        ]
    if len(others) != 1:
        raise _unclear(table, "signal")
    return others[0]


def _unclear(table: Table, role: str) -> InputError:
    return InputError(
        f"{table.path}: it is not clear which column is the {role}. "
        f"Set `columns: [TIME, SIGNAL]` to two of: {', '.join(table.names)}."
    )


def _in_order(table: Table, clock: int) -> Array:
    """The rows that have a time, earliest first."""
    rows = np.flatnonzero(np.isfinite(table.columns[clock]))
    if len(rows) > 1 and np.median(np.diff(table.columns[clock][rows])) < 0:
        rows = rows[::-1]
    backwards = np.flatnonzero(np.diff(table.columns[clock][rows]) <= 0)
    if backwards.size:
        raise InputError(
            f"{table.path}, line {table.lines[rows[backwards[0] + 1]]}: the time in '{table.names[clock]}' does not "
            "advance. Keep one run in each file, with each row once and in order, or name the right `columns`."
        )
    return rows
