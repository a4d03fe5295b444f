"""A channel's temperatures in °C, and its missing readings."""

import re

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from irpipe.results.findings import Finding

Floats = NDArray[np.float64]

ABSOLUTE_ZERO = -273.15
_HOTTEST = 3000
_DIFFERENCE = re.compile(r"(?i:delta|diff(?!us)|\brise\b)|[Δ∆]|(?<![A-Za-z])[dD]T(?![a-z]{3})")
_LOWEST_KELVIN = 150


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
