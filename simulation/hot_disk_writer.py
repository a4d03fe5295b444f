"""Writes simulated runs in the layout of a Hot Disk xlsx export."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from math import isfinite
from pathlib import Path

import xlsxwriter
from xlsxwriter.worksheet import Worksheet

from irpipe.physics.arrays import Array

_SIZES = {"mW": 1e-3, "W": 1.0, "mm": 1e-3, "W/mK": 1.0}


@dataclass(frozen=True)
class Run:
    """SI units. A NaN is written as text, as the instrument does."""

    name: str
    times: Array
    rises: Array
    power: float
    radius: float
    conductivity: float
    points: str = "(20-200,tc)"
    sample: str = "simulated"
    drift: tuple[Array, Array] | None = None
    power_unit: str = "mW"


def write_export(path: Path, rows: Sequence[Run | str]) -> Path:
    """A string stands for a row of statistics, such as "Average(3:5)"."""
    with xlsxwriter.Workbook(path) as workbook:
        workbook.set_properties({"created": datetime(2025, 1, 1)})
        formats = {unit: workbook.add_format({"num_format": f'0.000" {unit}"'}) for unit in _SIZES}
        results, parameters = workbook.add_worksheet("Results"), workbook.add_worksheet("Parameters")
        for sheet, own in ((results, ["(Points)", "Th.Conductivity"]), (parameters, ["Outp.power.", "Radius"])):
            sheet.write(0, 0, f"{sheet.name} :")
            sheet.write_row(1, 0, ["File", "Description", "Sample ID", *own])
            for row, run in enumerate(rows, 2):
                sheet.write_row(
                    row, 0, ["simulated.hotb", *([run] if isinstance(run, str) else [run.name, run.sample])]
                )
        curves, drifts = workbook.add_worksheet("T-t"), workbook.add_worksheet("T(drift)")
        for index, run in enumerate(rows):
            if isinstance(run, str):
                results.write(index + 2, 4, "=AVERAGE(E3:E4)")
                continue
            results.write(index + 2, 3, run.points)
            for sheet, column, value, unit in (
                (results, 4, run.conductivity, "W/mK"),
                (parameters, 3, run.power, run.power_unit),
                (parameters, 4, run.radius, "mm"),
            ):
                sheet.write(index + 2, column, _cell(value / _SIZES[unit]), formats[unit])
            _write_curve(curves, index, run, run.times, run.rises)
            if run.drift:
                _write_curve(drifts, index, run, *run.drift)
        chart = workbook.add_chart({"type": "scatter"})
        chart.add_series({"categories": "='T-t'!$B$5:$B$204", "values": "='T-t'!$C$5:$C$204"})
        workbook.add_chartsheet("Graph").set_chart(chart)
    return path


def _write_curve(sheet: Worksheet, index: int, run: Run, times: Array, rises: Array) -> None:
    sheet.write(0, 0, "Temperature-time graph :")
    sheet.write_column(3, 0, ["Point nr.", *range(1, len(times) + 1)])
    sheet.write_column(1, 1 + 2 * index, [run.sample, run.name, "Time", *map(_cell, times)])
    sheet.write_column(3, 2 + 2 * index, ["Temp", *map(_cell, rises)])


def _cell(value: float) -> float | str:
    return round(float(value), 6) if isfinite(value) else "NaN"
