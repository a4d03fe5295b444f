"""A column of readings made into a channel: faults masked, and temperatures in °C."""

import re
from collections.abc import Collection

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from irpipe.results.findings import Finding

Floats = NDArray[np.float64]

ABSOLUTE_ZERO = -273.15
_HOTTEST = 3000
_OVERLOAD = 9e37
_SENTINELS = (7999, -7999, 9999, -9999, 99999, -99999, -999, 999.9, -999.9, 9999.9, -9999.9, 3276.7, -3276.7, -3276.8)
_DIFFERENCE = re.compile(r"(?i:delta|diff(?!us)|\brise\b)|[Δ∆]|(?<![A-Za-z])[dD]T(?![a-z]{3})")
_LOWEST_KELVIN = 150


def mask_faults(values: Floats, name: str, always: Collection[float]) -> list[Finding]:
    """Sets fault numbers to NaN, in place.

    Those of `always` are faults wherever they stand. The other usual ones are spared where readings lie near them,
    as when a counter passes 7999.
    """
    size = np.abs(values)
    suspects = np.flatnonzero(size >= min([999, *map(abs, always)]))
    large = values[suspects]
    faults = {*always, *np.unique(large[np.abs(large) >= _OVERLOAD])}
    for sentinel in set(_SENTINELS).intersection(large[np.isin(large, _SENTINELS)]):
        if not ((np.abs(values - sentinel) < 0.02 * abs(sentinel)) & ~np.isin(values, _SENTINELS)).any():
            faults.add(sentinel)
    rows = suspects[np.isin(large, list(faults))]
    if not rows.size:
        return []
    seen = ", ".join(f"{value:g}" for value in np.unique(values[rows])[:4])
    values[rows] = np.nan
    message = f"'{name}' holds a logger's fault value ({seen}) in {rows.size} rows. These are read as missing."
    return [Finding("log_fault_values", "info", message, subject=name, value=float(rows.size))]


def to_celsius(values: Floats, name: str, unit: str) -> tuple[str, list[Finding]]:
    """Converts a temperature in place, and returns its unit. A difference is scaled to K, never shifted."""
    if unit == "°F" and _DIFFERENCE.search(name):
        values /= 1.8
        message = f"'{name}' was read as a temperature difference, by its name, and converted from °F to K."
        return "K", [Finding("log_difference", "info", message, subject=name)]
    if unit == "K" and not np.isnan(values).all() and np.nanmedian(values) < _LOWEST_KELVIN:
        message = (
            f"'{name}' is in K but mostly under {_LOWEST_KELVIN}, so it was read as a temperature difference and left "
            "as it is. If K is the thermocouple's type, give the unit under `units`."
        )
        return "K", [] if _DIFFERENCE.search(name) else [Finding("log_difference", "info", message, subject=name)]
    if unit == "°F":
        values[:] = (values - 32) / 1.8
    elif unit == "K":
        values += ABSOLUTE_ZERO
    elif unit != "°C":
        return unit, []
    impossible = (values <= ABSOLUTE_ZERO) | (values > _HOTTEST)
    if not impossible.any():
        return "°C", []
    values[impossible] = np.nan
    message = (
        f"'{name}' is under absolute zero or over {_HOTTEST} °C in {impossible.sum()} rows. These are read as missing. "
        "If there are many, check its unit and decimal mark."
    )
    return "°C", [Finding("log_fault_values", "warning", message, subject=name, value=float(impossible.sum()))]


def report_missing(table: pd.DataFrame, name: str) -> list[Finding]:
    """One finding for all channels that lack readings."""
    lacking = [f"{count} in '{channel}'" for channel, count in table.isna().sum().items() if count]
    if not lacking:
        return []
    listed = ", ".join(lacking[:12]) + (", …" if len(lacking) > 12 else "")
    return [Finding("log_missing", "info", f"{name}: of {len(table)} readings, some are empty or faulty: {listed}.")]
