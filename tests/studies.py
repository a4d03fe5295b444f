"""Small studies for tests, and ways to read their results."""

import numpy as np
import pandas as pd

import irpipe
from simulation.campaign import write_study


def run_study(folder, study, **options):
    return irpipe.run(write_study(study, folder / "study.yaml"), **options)


def run_campaign(folder, campaign, methods=None, **frames):
    return irpipe.run(campaign.write(folder, campaign.study(methods, **frames)))


def row(results, quantity, part=None, method=None, specimen=None):
    (found,) = [
        row
        for row in results.rows
        if (row.quantity, row.part) == (quantity, part)
        and method in (None, row.method)
        and specimen in (None, row.specimen)
    ]
    return found


def finding(results, code):
    (found,) = [finding for finding in results.findings if finding.code == code]
    return found


def codes(results, severity=None):
    return {finding.code for finding in results.findings if severity in (None, finding.severity)}


def write_grid(path, values):
    path.parent.mkdir(exist_ok=True)
    np.savetxt(path, values if np.ndim(values) else np.full((12, 16), values), delimiter=",", fmt="%.4f")


def write_table(path, start="2025-02-11 10:00", step="1min", rows=120, **channels):
    times = pd.date_range(start, periods=rows, freq=step, name="Time")
    pd.DataFrame({name: np.broadcast_to(values, rows) for name, values in channels.items()}, times).to_csv(path)


def flat_wall(folder, method=None, times=("103000", "110000"), **frames):
    """Frames at 18 °C in a room at 20 °C, with 0 °C outside. With h = 8, U is 8 × 2 / 20 = 0.8."""
    for time in times:
        write_grid(folder / "frames" / f"IR_20250211_{time}.csv", 18.0)
    write_table(folder / "log.csv", Ti=20.0, Te=0.0, Tsi=18.0, Tse=1.0, q=17.0)
    sensors = {
        "air_inside": "Ti",
        "air_outside": "Te",
        "surface_inside": "Tsi",
        "surface_outside": "Tse",
        "heat_flux": "q",
    }
    wall = {
        "thickness": 0.25,
        "sensors": sensors,
        "frames": {"path": "frames", **frames},
        "regions": {"spot": {"box": [2, 2, 8, 8]}},
        "methods": [{"method": "ir", "region": "spot", "h": 8} | (method or {})],
    }
    return {"logs": ["log.csv"], "specimens": {"wall": wall}}
