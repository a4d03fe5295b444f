"""One logger file, from its bytes to a `Log`."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pandas as pd

from irpipe.errors import InputError
from irpipe.readers.loggers.channels import mask_faults, report_missing, to_celsius
from irpipe.readers.loggers.clock import Clock, build_index
from irpipe.readers.loggers.labview import labview_clock, split_segments
from irpipe.readers.loggers.log import Log
from irpipe.readers.loggers.naming import Names, name_columns, report_names
from irpipe.readers.loggers.ordering import put_in_order
from irpipe.readers.loggers.time_columns import find_time_columns
from irpipe.readers.loggers.timing import read_clock
from irpipe.readers.loggers.vendors import LABVIEW, Vendor, find_vendor
from irpipe.readers.tables.body import Body, read_body
from irpipe.readers.tables.layout import NoRows, find_layout
from irpipe.readers.tables.rows import Mask, check_cells, check_rows, is_numeric, untimed_rows
from irpipe.readers.tables.source import Source, open_source
from irpipe.results.findings import Finding
from irpipe.settings.logs import LogSettings


@dataclass(frozen=True)
class _Group:
    """Channels that share a clock, and the rows that they keep."""

    channels: list[int]
    clock: Clock
    keep: Mask


def open_log(path: Path, settings: LogSettings | None = None) -> Log:
    """Reads one file. `settings.path` is not used."""
    settings = settings or LogSettings(path=str(path))
    try:
        source = open_source(Path(path), encoding=settings.encoding, sheet=settings.sheet)
        vendor = find_vendor(source)
        # Junk of any size may be scaled before it is masked.
        with np.errstate(over="ignore", invalid="ignore"):
            return _read_labview(source, settings) if vendor is LABVIEW else _read(source, vendor, settings)
    except MemoryError:
        raise InputError(f"{path}: too large for the memory that is free. Split the file.") from None


def _read(source: Source, vendor: Vendor, settings: LogSettings) -> Log:
    source = vendor.tidy(source)
    layout = find_layout(source, skip=vendor.lines_before_header(source), decimal=settings.decimal)
    times = find_time_columns(layout, settings, str(source.path))
    body = read_body(source, layout, times.texts)
    names = name_columns(body, vendor, settings, times.all)
    clock, times = read_clock(body, times, names.units, vendor, settings)
    keep = untimed_rows(body) if clock.kind == "rows" else clock.timed
    keep, findings = check_rows(body, keep, ragged=vendor.ragged, notes=vendor.notes)
    channels = _find_channels(body, vendor, keep, times.all)
    if vendor.events:
        keep = keep & body.rows_with_numbers(channels)
    return _assemble(body, names, [_Group(channels, clock, keep)], vendor, settings, findings)


def _read_labview(source: Source, settings: LogSettings) -> Log:
    """Here each channel may have its own X column, start and step."""
    measurement, skip = split_segments(source), LABVIEW.lines_before_header(source)
    source = measurement.source
    layout = find_layout(source, skip=skip, separator=measurement.separator, decimal=settings.decimal)
    body = read_body(source, layout)
    names = name_columns(
        body, LABVIEW, settings, [0], [measurement.unit(column) for column in range(len(layout.kinds))]
    )
    keep, findings = check_rows(body, body.filled_rows(), ragged=True, notes=True)
    clocks = {column: labview_clock(measurement, body, column) for column in _find_channels(body, LABVIEW, keep, [0])}
    if len({clock.kind for clock in clocks.values()}) > 1:
        raise InputError(f"{source.path}: only some channels have a date and time. Save them in separate files.")
    groups = [_Group([column], clock, keep & clock.timed) for column, clock in clocks.items()]
    return _assemble(body, names, groups, LABVIEW, settings, findings)


def _find_channels(body: Body, vendor: Vendor, keep: Mask, times: Collection[int]) -> list[int]:
    channels = [
        column
        for column, label in enumerate(body.layout.labels)
        if column not in times and (label or not vendor.notes) and not vendor.ignores(label)
        if is_numeric(body, column, keep)
    ]
    if not channels:
        raise InputError(f"{body.source.path}: no column holds readings. Check the separators, or export it again.")
    return channels


def _assemble(
    body: Body, names: Names, groups: Sequence[_Group], vendor: Vendor, settings: LogSettings, findings: list[Finding]
) -> Log:
    name, clock = str(body.source.path), groups[0].clock
    units: dict[str, str] = {}
    tables = []
    for group in groups:
        if not group.keep.any():
            raise NoRows(f"{name}: no row has both a time and a reading. Export it again.")
        values, group_units, masked = _readings(body, names, group, vendor, settings)
        index, zoned = build_index(group.clock, group.keep, settings, name)
        table, ordered = put_in_order(pd.DataFrame(values.T, index, list(group_units), copy=False), name)
        tables.append(table)
        units |= group_units
        findings += masked + group.clock.findings + zoned + ordered
    table = tables[0] if len(tables) == 1 else pd.concat(tables, axis=1, sort=True)
    findings += report_missing(table, name)
    findings += report_names(body, names, [column for group in groups for column in group.channels], vendor)
    distinct = tuple(dict.fromkeys((*body.source.findings, *body.layout.findings, *findings)))
    kind = "calendar" if isinstance(table.index, pd.DatetimeIndex) else clock.kind
    return Log(table, kind, units, vendor.name, distinct, name, clock.date_order)


def _readings(
    body: Body, names: Names, group: _Group, vendor: Vendor, settings: LogSettings
) -> tuple[np.ndarray, dict[str, str], list[Finding]]:
    """Moves the channels together inside `body.values`, which spares a copy of the whole log."""
    first, count = group.channels[0], np.count_nonzero(group.keep)
    values = body.values[first : first + len(group.channels), :count]
    units, findings = {}, []
    for column, readings in zip(group.channels, values, strict=True):
        channel = settings.prefix + names.distinct[column]
        readings[:] = body.values[column] if count == len(group.keep) else body.values[column][group.keep]
        masked = mask_faults(readings, channel, (*vendor.sentinels, *settings.missing))
        units[channel], converted = to_celsius(readings, channel, names.units[column])
        findings += check_cells(body, column, channel, group.keep)
        findings += [replace(each, message=f"{body.source.path}: {each.message}") for each in masked + converted]
    return values, units, findings
