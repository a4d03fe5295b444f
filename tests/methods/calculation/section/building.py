"""Section files and studies for tests."""

import json
from pathlib import Path

import irpipe

ROOT = Path(__file__).parents[4]


def boundary(name, path, temperature, resistance=0):
    return {"name": name, "path": path, "temperature": temperature, "resistance": resistance}


def box(material, *corners):
    return {"material": material, "box": list(corners)}


def wall(**changes):
    """1 m of masonry under insulation, with U = 1 / 2.92."""
    return {
        "materials": {"masonry": 0.8, "foam": 0.04},
        "shapes": [box("masonry", 0, 0, 1, 0.2), box("foam", 0, 0.2, 1, 0.3)],
        "boundaries": [
            boundary("inside", [[0, 0], [1, 0]], 20, 0.13),
            boundary("outside", [[0, 0.3], [1, 0.3]], 0, 0.04),
        ],
        "flanking": [{"cut": [[0, 0], [0, 0.3]], "length": 1}],
    } | changes


def bridged_wall(**changes):
    """The same, with a rib of masonry through the insulation at x = 1.2 of 2 m."""
    return (
        wall(
            shapes=[box("masonry", 0, 0, 2, 0.2), box("foam", 0, 0.2, 2, 0.3), box("masonry", 1.15, 0, 1.25, 0.3)],
            boundaries=[
                boundary("inside", [[0, 0], [2, 0]], 20, 0.13),
                boundary("outside", [[0, 0.3], [2, 0.3]], 0, 0.04),
            ],
            flanking=[{"cut": [[0, 0], [0, 0.3]], "length": 2}],
        )
        | changes
    )


def run(folder, section, specimen=None, logs=(), **options):
    """`section` is a file, or its keys, which are written one to a line."""
    if isinstance(section, dict):
        (folder / "section.yaml").write_text("".join(f"{key}: {json.dumps(value)}\n" for key, value in section.items()))
        section = "section.yaml"
    methods = [{"method": "section", "path": str(section), **options}]
    study = {"logs": list(logs), "specimens": {"detail": {**(specimen or {}), "methods": methods}}}
    (folder / "study.yaml").write_text(json.dumps(study))
    return irpipe.run(folder / "study.yaml")


def row(results, quantity, part=None):
    (found,) = [row for row in results.rows if (row.kind, row.quantity, row.part) == ("section", quantity, part)]
    return found


def value(results, quantity, part=None):
    return row(results, quantity, part).value


def finding(results, code):
    (found,) = [finding for finding in results.findings if finding.code == code]
    return found


def warnings(results):
    return {finding.code for finding in results.findings if finding.severity == "warning"}
