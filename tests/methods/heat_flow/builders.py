"""Studies of one simulated wall, run through the whole pipeline."""

import json

import irpipe
from simulation.heavy_wall import stamped

SURFACES = {"surface_inside": "Ts_in", "surface_outside": "Ts_out", "heat_flux": "q_in"}
AIRS = {"air_inside": "Ta_in", "air_outside": "Ta_out", "heat_flux": "q_in"}
CALIBRATED = {"heat_flux": 0, "thermocouple": 0, "draws": 400}


def layers_of(wall):
    return [dict(zip(("thickness", "conductivity", "heat_capacity"), layer, strict=True)) for layer in wall.layers]


def run(folder, methods, log=None, uncertainty=CALIBRATED, **specimen):
    study = {"specimens": {"wall": {"methods": methods, **specimen}}, "uncertainty": uncertainty}
    if log is not None:
        (stamped(log) if log.index.dtype.kind in "if" else log).to_csv(folder / "log.csv", float_format="%.4f")
        study["logs"] = ["log.csv"]
        study["specimens"]["wall"].setdefault("sensors", SURFACES)
    (folder / "study.yaml").write_text(json.dumps(study))
    return irpipe.run(folder / "study.yaml")


def row(results, quantity, part=None, method=None):
    (found,) = [r for r in results.rows if (r.quantity, r.part) == (quantity, part) and method in (None, r.method)]
    return found


def subjects(results, code):
    return {finding.subject for finding in results.findings if finding.code == code}


def covers(result, truth):
    return result.low <= truth <= result.high
