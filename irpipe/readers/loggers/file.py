"""One logger file, from its bytes to a `Log`."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from irpipe.errors import InputError
from irpipe.readers.loggers.account import Used, report_unused
from irpipe.readers.loggers.assembly import Group, assemble
from irpipe.readers.loggers.clock import Clock
from irpipe.readers.loggers.labview import labview_clock, split_segments
from irpipe.readers.loggers.log import Log
from irpipe.readers.loggers.mending import join_decimals, part_names, part_stamps
from irpipe.readers.loggers.naming import Channel, Names, listed, name_columns
from irpipe.readers.loggers.sensors import Sensor, split_sensors, value_column
from irpipe.readers.loggers.time_columns import find_time_columns
from irpipe.readers.loggers.timing import read_clock
from irpipe.readers.loggers.unit_columns import find_unit_columns, unit_in_rows
from irpipe.readers.loggers.vendor import Vendor
from irpipe.readers.loggers.vendors import LABVIEW, find_vendor
from irpipe.readers.tables.body import Body, Rows, read_body
from irpipe.readers.tables.layout import Layout, find_layout
from irpipe.readers.tables.rows import Mask, check_rows, is_numeric, untimed_rows
from irpipe.readers.tables.skipped import header_among_rows
from irpipe.readers.tables.source import Source, open_source
from irpipe.results.findings import Finding
from irpipe.settings.logs import LogSettings


def open_log(path: Path, settings: LogSettings | None = None) -> Log:
    """Reads one file. `settings.path` is not used."""
    settings = settings or LogSettings(path=str(path))
    try:
        source = open_source(Path(path), encoding=settings.encoding, sheet=settings.sheet)
        vendor = find_vendor(source)
        # Junk of any size may be scaled before it is masked.
        with np.errstate(over="ignore", invalid="ignore"):
            if vendor is LABVIEW:
                return _read_labview(source, settings)
            return _read(*_lay_out(part_stamps(vendor.tidy(source)), vendor, settings), vendor, settings)
    except MemoryError:
        raise InputError(f"{path}: too large for the memory that is free. Split the file.") from None


def _lay_out(source: Source, vendor: Vendor, settings: LogSettings) -> tuple[Source, Layout]:
    skip = vendor.lines_before_header(source)
    try:
        layout = find_layout(source, skip=skip, decimal=settings.decimal)
    except InputError:
        if (parted := part_names(source)) is source:
            raise
        return parted, find_layout(parted, separator="\t", decimal=settings.decimal)
    if (mended := join_decimals(source, layout, vendor)) is source:
        return source, layout
    return mended, find_layout(mended, skip=skip, separator=layout.separator, decimal=".")


def _read(source: Source, layout: Layout, vendor: Vendor, settings: LogSettings) -> Log:
    times = find_time_columns(layout, settings, str(source.path))
    body = read_body(source, layout, times.texts)
    names = name_columns(body, vendor, settings)
    clock, times = read_clock(body, times, names.units, vendor, settings)
    keep = untimed_rows(body) if clock.kind == "rows" else clock.timed
    if not layout.header.labels and (header := header_among_rows(body, keep)):
        return _read(source, replace(layout, header=header), vendor, settings)
    keep, findings = check_rows(body, keep, ragged=vendor.ragged, notes=vendor.notes)
    offered, units = np.flatnonzero(keep), find_unit_columns(body, times.all)
    keys, sensors = split_sensors(body, clock, offered, [*times.all, *units.values()], vendor, settings.sensor_columns)
    columns = _find_channels(body, vendor, keep, [*times.all, *keys])
    if sensors:
        groups = [_sensor_group(body, names, clock, sensor, columns, units) for sensor in sensors]
        findings.append(_report_sensors(body, names, keys, sensors, groups))
        groups = [group for group in groups if group.channels]
    else:
        rows = _without_events(body, offered, columns) if vendor.events else offered
        groups = [Group([_channel(body, names, column, units, rows) for column in columns], clock, rows)]
    findings += report_unused(body, names, vendor, offered, Used(groups, times.all, [*keys, *units.values()]))
    return assemble(body, names, groups, vendor, settings, findings)


def _read_labview(source: Source, settings: LogSettings) -> Log:
    """Here each channel may have its own X column, start and step."""
    measurement, skip = split_segments(source), LABVIEW.lines_before_header(source)
    source = measurement.source
    layout = find_layout(source, skip=skip, separator=measurement.separator, decimal=settings.decimal)
    body = read_body(source, layout)
    names = name_columns(body, LABVIEW, settings, [measurement.unit(column) for column in range(len(layout.kinds))])
    keep, findings = check_rows(body, body.filled_rows(), ragged=True, notes=True)
    groups = []
    for column in _find_channels(body, LABVIEW, keep, [0]):
        clock = labview_clock(measurement, body, column)
        rows = np.flatnonzero(keep & clock.timed)
        groups.append(Group([_channel(body, names, column, {}, rows)], clock, rows))
    if len({group.clock.kind for group in groups}) > 1:
        raise InputError(f"{source.path}: only some channels have a date and time. Save them in separate files.")
    times = [column for column, label in enumerate(layout.labels) if label == "X_Value"]
    findings += report_unused(body, names, LABVIEW, np.flatnonzero(keep), Used(groups, times))
    return assemble(body, names, groups, LABVIEW, settings, findings)


def _find_channels(body: Body, vendor: Vendor, keep: Mask, others: Collection[int]) -> list[int]:
    value = value_column(body)  # In a long table, switches and modes may outnumber the readings.
    channels = [
        column
        for column, label in enumerate(body.layout.labels)
        if column not in others and (label or not vendor.notes) and not vendor.ignores(label)
        if is_numeric(body, column, keep) or (column == value and body.rows_with_numbers([column]).any())
    ]
    if not channels:
        raise InputError(f"{body.source.path}: no column holds readings. Check the separators, or export it again.")
    return channels


def _without_events(body: Body, rows: Rows, columns: list[int]) -> Rows:
    return rows[(body.rows_with_numbers(columns) | body.unreadable[columns].any(axis=0))[rows]]


def _channel(body: Body, names: Names, column: int, units: Mapping[int, int], rows: Rows) -> Channel:
    return Channel(column, names.written[column], unit_in_rows(body, column, units.get(column), rows))


def _sensor_group(
    body: Body, names: Names, clock: Clock, sensor: Sensor, columns: Sequence[int], units: Mapping[int, int]
) -> Group:
    """The value takes the sensor's name. Where a row has several readings, each adds its column's."""
    value = columns[0] if len(columns) == 1 else value_column(body)
    filled = [column for column in columns if not np.isnan(body.values[column, sensor.rows]).all()]
    channels = [
        replace(
            channel, name=f"{sensor.name} {'' if sensor.name and channel.column == value else channel.name}".strip()
        )
        for channel in (_channel(body, names, column, units, sensor.rows) for column in filled)
    ]
    return Group(channels, clock, sensor.rows)


def _report_sensors(
    body: Body, names: Names, keys: Sequence[int], sensors: Sequence[Sensor], groups: Sequence[Group]
) -> Finding:
    empty = [sensor.name for sensor, group in zip(sensors, groups, strict=True) if not group.channels]
    message = (
        f"{body.source.path}: the rows were parted into {len(sensors)} sensors by "
        f"{listed([names.written[key] for key in keys])}. If that is wrong, set `sensor_columns`."
        f"{f' These have no numbers: {listed(empty)}.' if empty else ''}"
    )
    return Finding("log_sensors", "info", message, value=float(len(sensors)))
