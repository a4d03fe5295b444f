"""The names and units of a log's columns."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np

from irpipe.errors import InputError, suggest
from irpipe.readers.loggers.vendors import Vendor
from irpipe.readers.tables.body import Body
from irpipe.readers.tables.cells import Kind
from irpipe.readers.tables.labels import channel_key, distinct_names, split_labels
from irpipe.readers.tables.units import known_unit, normalise_unit
from irpipe.results.findings import Finding
from irpipe.settings.logs import LogSettings

_FAHRENHEIT = re.compile(r"[°º] ?F\b|℉|\bdeg ?F\b|fahrenheit", re.IGNORECASE)


@dataclass(frozen=True)
class Names:
    """One entry for each column."""

    written: list[str]
    distinct: list[str]
    units: list[str]


def name_columns(
    body: Body, vendor: Vendor, settings: LogSettings, times: Collection[int], declared_units: Sequence[str] = ()
) -> Names:
    """A unit comes from the first of: `settings`, the cells, the row of units, the label, `declared_units`, and
    a column of units to the right.
    """
    layout = body.layout
    pairs = split_labels(layout.labels, any_unit=vendor.any_unit)
    written = [name or f"column {column + 1}" for column, (name, _) in enumerate(pairs)]
    # The time t does not take its name from the temperature T.
    others = iter(distinct_names([name for column, name in enumerate(written) if column not in times]))
    names = [name if column in times else next(others) for column, name in enumerate(written)]
    choices = zip(layout.units, pairs, declared_units or [""] * len(pairs), strict=True)
    units = [
        body.unit(column) or row or pair[1] or declared or _unit_beside(body, column)
        for column, (row, pair, declared) in enumerate(choices)
    ]
    spellings = [*names, *(settings.prefix + name for name in names), *layout.labels]
    keys = [channel_key(spelling) for spelling in spellings]
    for wanted, unit in settings.units.items():
        if channel_key(wanted) not in keys:
            raise InputError(f"{body.source.path}: there is no column '{wanted}' for `units`. {suggest(wanted, names)}")
        found = spellings.index(wanted) if wanted in spellings else keys.index(channel_key(wanted))
        units[found % len(names)] = normalise_unit(unit)
    return Names(written, names, units)


def _unit_beside(body: Body, column: int) -> str:
    """Handheld meters write `70.1, °F`, and go on logging when the unit is switched."""
    layout, beside = body.layout, column + 1
    if layout.kinds[column : beside + 1] != (Kind.NUMBER, Kind.TEXT) or not known_unit(layout.examples[beside]):
        return ""
    rows = np.flatnonzero(body.rows_with_numbers([column])).tolist()
    units = {known_unit(cell) or "" for cell in {body.cell(row, beside) for row in rows}} - {""}
    if len(units) > 1:
        raise InputError(f"{body.source.path}: column {beside} mixes {' and '.join(sorted(units))}. Use one unit.")
    return min(units, default="")


def report_names(body: Body, names: Names, channels: Sequence[int], vendor: Vendor) -> list[Finding]:
    path, layout, findings = body.source.path, body.layout, []
    if renamed := [column for column in channels if names.written[column] != names.distinct[column]]:
        message = f"{path}: some columns share a name. The first keeps it; the others are {_listed(names, renamed)}."
        findings.append(Finding("log_repeated_names", "warning", message))
    worded = [column for column in layout.columns_of(Kind.TEXT) if column not in (*channels, *body.texts)]
    if worded := [column for column in worded if layout.labels[column] and not vendor.ignores(layout.labels[column])]:
        message = f"{path}: columns of text are no channels, and were left out: {_listed(names, worded)}."
        findings.append(Finding("log_text_columns", "info", message))
    bare = [column for column in channels if not names.units[column]]
    if bare and "°F" not in names.units and _FAHRENHEIT.search("\n".join(body.source.head[: layout.start])):
        message = (
            f"{path}: the lines above the table mention °F, but {_listed(names, bare)} have no unit and were not "
            "converted. Give the temperatures' unit under `units`."
        )
        findings.append(Finding("log_unit_missing", "warning", message))
    return findings


def _listed(names: Names, columns: Sequence[int]) -> str:
    return ", ".join(f"'{names.distinct[column]}'" for column in columns[:12]) + (", …" if len(columns) > 12 else "")
