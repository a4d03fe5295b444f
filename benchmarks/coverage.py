"""How often the 95 % intervals hold the truth, on simulated campaigns: `python -m benchmarks.coverage [COUNT]`.

Each campaign has its own wall. Its errors are drawn from the default uncertainties, and the study knows none of them.
"""

import sys
from collections import defaultdict
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

import irpipe
from irpipe.settings.uncertainty import UncertaintySettings
from simulation.campaign import Camera, Campaign, write_study
from simulation.masonry import Climate, Wall

DEFAULTS = UncertaintySettings()
METHODS = [{"method": "hfm_average"}, {"method": "ir", "region": "centre", "average": "brick"}, {"method": "ir_psi"}]
OFFSETS = ("contact", "none")


def nominal(random: np.random.Generator, seed: int) -> Campaign:
    psi = random.uniform(0.005, 0.04)
    wall = Wall(
        random.uniform(0.3, 1.2),
        psi,
        psi * random.uniform(0.3, 0.6),
        spread=random.uniform(0.009, 0.016),
        tails=bool(random.integers(2)),
        ripple=random.uniform(0, 0.06),
    )
    return Campaign(wall, Climate(radiant=random.uniform(-0.8, 0.8), cold=random.uniform(-8, 4)), seed=seed)


def with_errors(campaign: Campaign, random: np.random.Generator) -> Campaign:
    def error(size: float) -> float:
        return float(random.normal(0, size))

    region = float(np.hypot(DEFAULTS.camera_uniformity, DEFAULTS.camera_noise / np.sqrt(campaign.frames)))
    wall = replace(
        campaign.wall,
        emissivity=min(campaign.wall.emissivity + error(DEFAULTS.emissivity), 1),
        thickness=campaign.wall.thickness * float(np.exp(error(DEFAULTS.thickness))),
    )
    camera = Camera(
        offset=error(DEFAULTS.camera_offset),
        gain=error(DEFAULTS.camera_gain),
        unevenness=(error(region), error(region), error(region)),
    )
    bias = {name: error(DEFAULTS.thermocouple) for name in ("Ta_A", "Ta_B", "Ts_A", "Ts_B")}
    return replace(
        campaign,
        wall=wall,
        camera=camera,
        climate=replace(campaign.climate, convection=2.5 * np.exp(error(DEFAULTS.convection))),
        foil_emissivity=max(0.04 + error(DEFAULTS.foil_emissivity), 0),
        bias=bias | {"HF_A": np.expm1(error(DEFAULTS.heat_flux))},
    )


def trial(seed: int) -> dict[tuple[str, str], tuple[bool, float]]:
    """By result and offset: whether the interval held, and its half-width as a share of the truth."""
    random = np.random.default_rng(seed)
    believed = nominal(random, seed)
    actual = with_errors(believed, random)
    pixel, truth = believed.camera.pixel * float(np.exp(random.normal(0, DEFAULTS.pixel_size))), actual.truth()
    found = {}
    with TemporaryDirectory() as folder:
        study = actual.write(Path(folder))
        for offset in OFFSETS:
            write_study(believed.study(METHODS, offset=offset, pixel_size=pixel), study)
            for row in irpipe.run(study).rows:
                if (true := truth.get((row.quantity, row.part))) and row.low is not None and row.high is not None:
                    name = f"`{row.method}` {row.quantity} {row.part or ''}".strip()
                    found[name, offset] = row.low <= true <= row.high, (row.high - row.low) / 2 / true
    return found


def main() -> None:
    count = int(sys.argv[1]) if sys.argv[1:] else 400
    outcomes = defaultdict(list)
    with ProcessPoolExecutor() as pool:
        for found in pool.map(trial, range(count), chunksize=10):
            for key, outcome in found.items():
                outcomes[key].append(outcome)
    print(
        f"| Result, {count} campaigns |", *(f"Covered, `offset: {offset}` | Median half-width |" for offset in OFFSETS)
    )
    print("|---" * (1 + 2 * len(OFFSETS)) + "|")
    for name in dict.fromkeys(name for name, _ in outcomes):
        columns = [np.array(outcomes[name, offset]).T for offset in OFFSETS]
        print(
            f"| {name} |",
            *(f"{100 * held.sum() / count:.1f} % | {100 * np.median(width):.0f} % |" for held, width in columns),
        )


if __name__ == "__main__":
    main()
