"""The flux-plate methods on simulated walls: `python -m benchmarks.heat_flow_meter [SEEDS]`.

The sensors are noisy but exactly calibrated, and their uncertainties are set to zero. So the intervals hold only
what the methods add for the weather and the fit, which is the part under test.
"""

import sys
import time
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from irpipe.methods import load_method
from irpipe.records.clock import Clock
from irpipe.records.inputs import Inputs
from irpipe.records.signal import Signal
from irpipe.records.specimen import Specimen
from irpipe.results import Outcome
from irpipe.settings.specimen import SpecimenSettings
from irpipe.settings.uncertainty import UncertaintySettings
from simulation.heavy_wall import DAY, HOUR, WALLS, Wall, chamber_log, field_log

Maker = Callable[[Wall, int], pd.DataFrame]
ROLES = {
    "air_inside": "Ta_in",
    "air_outside": "Ta_out",
    "surface_inside": "Ts_in",
    "surface_outside": "Ts_out",
    "heat_flux": "q_in",
}


def turning(days: float = 4, **settings: Any) -> Maker:
    return lambda wall, seed: field_log(wall, days, seed, turn=8 * (-1) ** seed, **settings)


def with_gaps(wall: Wall, seed: int) -> pd.DataFrame:
    log = turning(5)(wall, seed)
    for start in np.random.default_rng(seed).uniform(0, 5 * DAY, 3):
        log = log[(log.index < start) | (log.index > start + 6 * HOUR)]
    return log


def uneven(wall: Wall, seed: int) -> pd.DataFrame:
    return turning(step=300)(wall, seed).sample(frac=0.3, random_state=seed).sort_index()


FIELD: dict[str, Maker] = {
    "4 days, every 10 min": turning(),
    "4 days, every minute": turning(step=60),
    "4 days, hourly": turning(step=3600),
    "4 days, uneven steps": uneven,
    "4 days, 5 × the noise": turning(noise=5),
    "5 days, three 6 h gaps": with_gaps,
    "3 days": turning(3),
    "2 days": turning(2),
    "1 day": turning(1),
    "14.3 days, no turn": lambda wall, seed: field_log(wall, 14.3, seed),
}
CHAMBER: dict[str, Maker] = {
    "6 h, settled": lambda wall, seed: chamber_log(wall, 6, seed),
    "1 day from cold": lambda wall, seed: chamber_log(wall, 24, seed, settled=False),
    "5 days from cold": lambda wall, seed: chamber_log(wall, 120, seed, settled=False),
}


def specimen_of(log: pd.DataFrame, wall: Wall, with_layers: bool) -> Specimen:
    seconds, keys = log.index.to_numpy(float), ("thickness", "conductivity", "heat_capacity")
    signals = {
        role: Signal((name,), "", Clock("calendar"), seconds, log[name].to_numpy()) for role, name in ROLES.items()
    }
    layers = [dict(zip(keys, layer, strict=True)) for layer in wall.layers] * with_layers
    settings = SpecimenSettings.model_validate({"layers": layers})
    return Specimen("wall", settings, UncertaintySettings(), Inputs(Path()), signals=signals)


def run(method: str, specimen: Specimen) -> Outcome:
    options, compute = load_method(method)
    return compute(options(method=method), specimen)


def trials(method: str, name: str, maker: Maker, seeds: int) -> Iterable[dict[str, Any]]:
    """Half of the campaigns know their layers."""
    for index, (kind, wall) in enumerate(WALLS.items()):
        for seed in range(seeds):
            outcome = run(method, specimen_of(maker(wall, 100 * index + seed), wall, seed % 4 > 1))
            warned = any(finding.severity == "warning" for finding in outcome.findings)
            for row in outcome.results:
                truth = {"U": wall.transmittance, "C": wall.conductance}.get(row.quantity)
                if truth and row.part is None:
                    low, high = row.low or row.value, row.high or row.value
                    measures = {"error": abs(row.value / truth - 1), "width": (high - low) / 2 / truth}
                    yield {"Log": name, "Wall": kind, "covered": low <= truth <= high, "warned": warned, **measures}


def print_table(results: pd.DataFrame, by: str) -> None:
    print(f"\n| {by} | Values | Median error | Within 3 % | Median interval | Covered | Warned | Worst unwarned |")
    print("|---" * 8 + "|")
    for name, group in results.groupby(by, sort=False):
        silent = group.error[~group.warned]
        cells = [f"{100 * group.error.median():.1f} %", f"{100 * (group.error <= 0.03).mean():.0f} %"]
        cells += [f"±{100 * group.width.median():.1f} %"]
        cells += [f"{100 * group[key].mean():.0f} %" for key in ("covered", "warned")]
        cells += [f"{100 * silent.max():.1f} %" if len(silent) else "–"]
        print(f"| {name} | {len(group)} | {' | '.join(cells)} |", flush=True)


def main(seeds: int) -> None:
    for method, makers in (("hfm_dynamic", FIELD), ("hfm_average", FIELD | CHAMBER)):
        print(f"\n`{method}`")
        results = pd.DataFrame(row for name, maker in makers.items() for row in trials(method, name, maker, seeds))
        print_table(results, "Log")
        if method == "hfm_dynamic":
            print_table(results[results.Log.str.startswith(("4", "5"))], "Wall")
    wall = WALLS["solid brick"]
    specimen = specimen_of(field_log(wall, 1e6 * 60 / DAY, 0, step=60), wall, True)
    for method in ("hfm_dynamic", "hfm_average"):
        start = time.perf_counter()
        error = next(row.value for row in run(method, specimen).results if row.quantity == "C") / wall.conductance - 1
        print(f"\n`{method}` on a million rows: {time.perf_counter() - start:.1f} s, {100 * error:+.2f} % off.")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 4)
