"""How close IR comes to the truth on simulated walls: `python -m benchmarks.accuracy [COUNT]`.

The camera has an offset, drift, noise and shake, and the air is stratified. The convective coefficient, the emissivity
and the thermocouples are exact, so this is the error of the analysis alone; `coverage` adds the others.
"""

import sys
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd

import irpipe
from benchmarks.coverage import nominal
from simulation.campaign import Camera, Campaign
from simulation.masonry import Climate

KINDS = ("chamber", "faint joints", "oblique view", "three days on site", "from outside")
COLUMNS = ("U", "C", "U_av", "bed_joint", "head_joint", "bed", "head")


def campaign_of(kind: str, seed: int) -> Campaign:
    random = np.random.default_rng([seed, KINDS.index(kind)])
    camera = Camera(offset=random.uniform(-2, 2), drift=random.uniform(-0.5, 0.5), shake=3, roll=1)
    campaign = replace(nominal(random, seed), camera=camera)
    if kind == "faint joints":
        psi = random.uniform(0.004, 0.008)
        return replace(
            campaign, wall=replace(campaign.wall, transmittance=0.5, psi_bed=psi, psi_head=psi / 2, ripple=0.1)
        )
    if kind == "oblique view":
        return replace(
            campaign, camera=replace(camera, slant=random.uniform(0.1, 0.4), tilt=random.uniform(-3, 3), pixel=0.007)
        )
    if kind == "three days on site":
        return replace(campaign, climate=replace(campaign.climate, kind="field"), frames=36)
    if kind == "from outside":
        return replace(campaign, climate=Climate("field", "outside", radiant=random.uniform(-8, -3)), frames=36)
    return campaign


def trial(job: tuple[str, int]) -> dict[str, float]:
    campaign = campaign_of(*job)
    study = campaign.study()
    study["specimens"]["wall"]["regions"]["courses"] = campaign.camera.area(0, 0.05, 0.44, 0.25)
    study["specimens"]["wall"]["methods"].append({"method": "ir_psi", "name": "found", "joints": "courses"})
    truth = campaign.truth() | {("psi", "bed"): campaign.wall.psi_bed, ("psi", "head"): campaign.wall.psi_head}
    with TemporaryDirectory() as folder:
        rows = irpipe.run(campaign.write(Path(folder), study)).rows
    return {
        row.part or row.quantity: abs(row.value / truth[row.quantity, row.part] - 1)
        for row in rows
        if (row.quantity, row.part) in truth
    }


def main() -> None:
    count = int(sys.argv[1]) if sys.argv[1:] else 20
    print(
        f"| Median and largest error of {count} walls, % | U | C and λ | U_av | Ψ bed, line | Ψ head, line | Ψ bed, "
        "found | Ψ head, found |"
    )
    print("|---" * (1 + len(COLUMNS)) + "|")
    with ProcessPoolExecutor() as pool:
        for kind in KINDS:
            errors = 100 * pd.DataFrame(pool.map(trial, [(kind, seed) for seed in range(count)]), columns=list(COLUMNS))
            cells = [
                f"{column.median():.1f}, {column.max():.1f}"
                + (f" ({missed} not found)" if (missed := column.isna().sum()) else "")
                for _, column in errors.items()
            ]
            print(f"| {kind.capitalize()} |", " | ".join(cells), "|", flush=True)


if __name__ == "__main__":
    main()
