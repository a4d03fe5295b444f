"""One logger file, from its bytes to a `Log`."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from irpipe.errors import InputError, suggest
from irpipe.findings import Finding
from irpipe.readers.loggers.channels import mask_faults, report_missing, to_celsius
from irpipe.readers.loggers.clock import Clock, build_index
from irpipe.readers.loggers.labview import Measurement, labview_clock, split_segments
from irpipe.readers.loggers.log import Log
from irpipe.readers.loggers.ordering import put_in_order
from irpipe.readers.loggers.time_columns import TimeColumns, find_time_columns
from irpipe.readers.loggers.timing import read_clock
from irpipe.readers.loggers.vendors import LABVIEW, Vendor, find_vendor
from irpipe.readers.tables.body import Body, read_body
from irpipe.readers.tables.labels import channel_key, distinct_names, split_labels
from irpipe.readers.tables.layout import NoRows, find_layout
from irpipe.readers.tables.rows import check_cells, check_rows, is_numeric, untimed_rows
from irpipe.readers.tables.source import Source, open_source
from irpipe.readers.tables.units import normalise_unit
from irpipe.settings.logs import LogSettings

Mask = NDArray[np.bool_]


@dataclass(frozen=True)
class _Columns:
    labels: list[str]
    names: list[str]
    units: list[str]


def open_log(path: Path, settings: LogSettings | None = None) -> Log:
    """Reads one file. `settings.path` is not used."""
    path = Path(path)
    settings = settings or LogSettings(path=str(path))
    try:
        source = open_source(path, encoding=settings.encoding, sheet=settings.sheet)
        vendor = find_vendor(source)
        # Junk of any size may be scaled before it is masked.
        with np.errstate(over="ignore", invalid="ignore"):
            return _read_labview(source, settings) if vendor is LABVIEW else _read(source, vendor, settings)
    except MemoryError:
        raise InputError(f"{path}: too large for the memory that is free. Split the file.") from None


def _read(source: Source, vendor: Vendor, settings: LogSettings) -> Log:
    layout = find_layout(source, skip=vendor.lines_before_header(source), decimal=settings.decimal)
    labels = [vendor.tidy(label) for label in layout.header.labels]
    labels += [""] * (len(layout.kinds) - len(labels))
    times = find_time_columns(layout, labels, settings, str(source.path))
    body = read_body(source, layout, times.texts)
    columns = _name_columns(body, labels, vendor, settings)
    clock, times = read_clock(body, times, labels, columns.units, vendor, settings)
    keep, findings = check_rows(body, untimed_rows(body) if clock.kind == "rows" else clock.timed, ragged=vendor.ragged)
    channels = _find_channels(body, labels, times, vendor, keep)
    return _assemble(body, columns, [(clock, keep, channels)], vendor, settings, findings)


def _read_labview(source: Source, settings: LogSettings) -> Log:
    measurement: Measurement = split_segments(source)
    if not measurement.segments:
        raise NoRows(f"{source.path}: there are no rows of numbers, only a header. Export it again.")
    skip = LABVIEW.lines_before_header(source)
    layout = find_layout(measurement.source, skip=skip, separator=measurement.separator, decimal=settings.decimal)
    body = read_body(measurement.source, layout)
    labels = [*layout.header.labels, *[""] * (len(layout.kinds) - len(layout.header.labels))]
    columns = _name_columns(body, labels, LABVIEW, settings)
    columns.units[:] = [unit or measurement.unit(column) for column, unit in enumerate(columns.units)]
    keep, findings = check_rows(body, ~np.isnan(body.values).all(axis=0), ragged=True)
    # Each channel may have its own X column, start and step.
    clocks = {
        column: labview_clock(measurement, body, column)
        for column in _find_channels(body, labels, TimeColumns(), LABVIEW, keep)
    }
    groups = [(clock, keep & clock.timed, [column]) for column, clock in clocks.items()]
    if len({clock.kind for clock in clocks.values()}) > 1:
        raise InputError(f"{source.path}: only some channels have a date and time. Save them in separate files.")
    return _assemble(body, columns, groups, LABVIEW, settings, findings)


def _name_columns(body: Body, labels: list[str], vendor: Vendor, settings: LogSettings) -> _Columns:
    pairs = split_labels(labels, any_unit=vendor.any_unit)
    row_units = [*body.layout.header.units, *[""] * len(labels)]
    names = [name or f"column {column + 1}" for column, (name, _) in enumerate(pairs)]
    units = [body.unit(column) or row_units[column] or unit for column, (_, unit) in enumerate(pairs)]
    names = distinct_names(names)
    for wanted, unit in settings.units.items():
        forms = [
            {channel_key(form) for form in (name, settings.prefix + name, label)}
            for name, label in zip(names, labels, strict=True)
        ]
        column = next((column for column, keys in enumerate(forms) if channel_key(wanted) in keys), None)
        if column is None:
            raise InputError(f"{body.source.path}: there is no column '{wanted}' for `units`. {suggest(wanted, names)}")
        units[column] = normalise_unit(unit)
    return _Columns(labels, names, units)


def _find_channels(body: Body, labels: Sequence[str], times: TimeColumns, vendor: Vendor, keep: Mask) -> list[int]:
    channels = [
        column
        for column, label in enumerate(labels)
        if column not in times.all and not vendor.ignores(label) and is_numeric(body, column, keep)
    ]
    if not channels:
        raise InputError(f"{body.source.path}: no column holds readings. Check the separators, or export it again.")
    return channels


def _assemble(
    body: Body,
    columns: _Columns,
    groups: Sequence[tuple[Clock, Mask, list[int]]],
    vendor: Vendor,
    settings: LogSettings,
    findings: list[Finding],
) -> Log:
    """`groups` are channels that share a clock, with the rows to keep."""
    name = str(body.source.path)
    units, missing, tables = {}, {}, []
    for clock, keep, channels in groups:
        if vendor.events:
            keep = keep & ~np.isnan(body.values[channels]).all(axis=0)
        if not keep.any():
            raise NoRows(f"{name}: no row has both a time and a reading. Export it again.")
        values = body.values[np.ix_(channels, keep)] if not keep.all() else body.values[channels]
        names = [settings.prefix + columns.names[column] for column in channels]
        for column, channel, readings in zip(channels, names, values, strict=True):
            findings += check_cells(body, column, channel, keep)
            masked = mask_faults(readings, channel, (*vendor.sentinels, *settings.missing))
            units[channel], converted = to_celsius(readings, channel, columns.units[column])
            findings += [replace(finding, message=f"{name}: {finding.message}") for finding in masked + converted]
            missing[channel] = int(np.isnan(readings).sum())
        index, zoned = build_index(clock, keep, settings, name)
        table, ordered = put_in_order(pd.DataFrame(values.T, index=index, columns=names, copy=False), name)
        tables.append(table)
        findings += clock.findings + zoned + ordered
    table = tables[0] if len(tables) == 1 else pd.concat(tables, axis=1, sort=True)
    findings += report_missing(missing, len(table), name) + _report_repeated_names(columns, list(units), name)
    kind = "calendar" if isinstance(table.index, pd.DatetimeIndex) else clock.kind
    found = dict.fromkeys((*body.source.findings, *body.layout.findings, *findings))
    return Log(table, kind, units, vendor.name, tuple(found), name, clock.date_order)


def _report_repeated_names(columns: _Columns, channels: Sequence[str], name: str) -> list[Finding]:
    renamed = [
        f"'{channel}'"
        for channel in channels
        if " #" in channel and not any(channel.rpartition(" ")[2] in label for label in columns.labels)
    ]
    if not renamed:
        return []
    message = f"{name}: some columns share a name. The first keeps it; the others are {', '.join(renamed[:12])}."
    return [Finding("log_repeated_names", "warning", message)]
