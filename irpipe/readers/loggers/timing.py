"""Reads a log's clock in the way that its time columns call for."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from irpipe.errors import InputError
from irpipe.readers.loggers.clock import Clock
from irpipe.readers.loggers.counted import assembled_clock, counted_clock, is_unix_time
from irpipe.readers.loggers.stamped import patterned_clock, stamped_clock
from irpipe.readers.loggers.time_columns import TimeColumns, has_pattern
from irpipe.readers.loggers.vendors import Vendor
from irpipe.readers.loggers.zones import zone_in_cell, zone_in_label
from irpipe.readers.tables.body import Body
from irpipe.readers.tables.labels import split_label
from irpipe.readers.tables.rows import is_summary, untimed_rows
from irpipe.settings.logs import LogSettings

_MOST_ZONES = 50


def read_clock(
    body: Body, columns: TimeColumns, units: Sequence[str], vendor: Vendor, settings: LogSettings
) -> tuple[Clock, TimeColumns]:
    """Also returns the columns used, as some show that they hold times only by their values."""
    labels = body.layout.labels
    if not columns.all and not labels[0] and is_unix_time(body.values[0]):
        columns = TimeColumns(number=0)
    if has_pattern(settings):
        clock = patterned_clock(body, columns, settings.date_format or "")
    elif columns.stamps:
        clock = stamped_clock(body, columns, settings.date_format, vendor.stopwatch)
        columns = _add_fraction(body, clock, columns, labels)
    elif columns.parts:
        clock = assembled_clock(body.values[list(columns.parts)])
    elif columns.number is not None:
        values = body.values[columns.number].copy()
        values[~untimed_rows(body)] = np.nan
        fraction = None if columns.fraction is None else body.values[columns.fraction]
        label = split_label(labels[columns.number])[0]
        clock = counted_clock(values, label, units[columns.number], str(body.source.path), fraction)
    else:
        return Clock("rows", np.zeros(len(body.widths))), columns
    _require_times(body, clock, columns, settings)
    _add_zone(body, clock, columns, [f"{labels[column]} {units[column]}" for column in columns.all])
    return clock, columns


def _add_fraction(body: Body, clock: Clock, columns: TimeColumns, labels: Sequence[str]) -> TimeColumns:
    """Milliseconds, or the time of day that a spreadsheet shows as a fraction beside a date."""
    if columns.fraction is None:
        return columns
    values = body.values[columns.fraction]
    if labels[columns.fraction].casefold().startswith("ms"):
        clock.seconds += np.nan_to_num(values) / 1000
    elif clock.kind != "calendar" or np.nansum(clock.seconds % 86400):
        return replace(columns, fraction=None)
    elif (np.abs(values) > 1).any():
        raise InputError(f"{body.source.path}: the times are bare numbers. Set `date_format`, such as '%Y-%m-%d %H%M'.")
    else:
        clock.seconds += np.round(values * 86400)
    return columns


def _require_times(body: Body, clock: Clock, columns: TimeColumns, settings: LogSettings) -> None:
    """A few rows without a time are left out and reported. More mean that the column was not understood."""
    if clock.timed.all():
        return
    lost = np.flatnonzero(~clock.timed & body.rows_with_numbers())
    if len(lost) <= max(2, 0.05 * len(clock.seconds)) and clock.timed.any():
        return
    lost = np.array([row for row in lost[:100] if not is_summary(body, row)], int)
    if len(lost) <= 2 and clock.timed.any():
        return
    row = lost[0] if lost.size else 0
    cell = " ".join(body.cell(row, column) for column in columns.stamps or columns.all[:1])
    cause = "does not fit `date_format`" if has_pattern(settings) else "cannot be read as a time"
    raise InputError(
        f"{body.place(row)}: '{cell}' {cause}. Set `date_format` to the pattern of the stamps, such as "
        "'%d/%m/%Y %H:%M', or name another column with `time_column`."
    )


def _add_zone(body: Body, clock: Clock, columns: TimeColumns, labels: Sequence[str]) -> None:
    clock.zone = clock.zone or next(filter(None, map(zone_in_label, labels)), None)
    if columns.zone is None or clock.kind != "calendar":
        return
    codes, cells = pd.factorize(body.texts[columns.zone][clock.timed])
    zones = [zone_in_cell(cell.strip()) for cell in cells[:_MOST_ZONES]]
    if not any(zones):
        return
    if len(set(zones)) == 1 and len(cells) == len(zones):
        clock.zone = zones[0]
        return
    offsets = [zone.utcoffset(None) if zone else None for zone in zones] + [None] * (len(cells) - len(zones))
    clock.offsets = np.full(len(clock.seconds), np.nan)
    clock.offsets[clock.timed] = np.array([np.inf if each is None else each.total_seconds() for each in offsets])[codes]
