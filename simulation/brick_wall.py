"""Write the simulated samples `brick_wall` and `planted_faults`. Run from the project's root:

python -m simulation.brick_wall
"""

from dataclasses import replace
from pathlib import Path

import pandas as pd

from simulation.campaign import Camera, Campaign, write_log
from simulation.climate import Climate
from simulation.wall import Wall

SAMPLES = Path(__file__).parent.parent / "sample_images"

_HAND_HELD = Camera(offset=1.1, drift=0.3, shake=2.5, roll=0.5, shading=-0.5, payload="png")
# The two halves of one wall in a chamber. U_av is near the 0.540 and 0.394 W/(m² K) of Carmagnini (2018).
REFERENCE = Campaign(Wall(slots=0.086, fineness=2), camera=_HAND_HELD, seed=1)
FILLED = Campaign(Wall(slots=0.0245, fineness=2), camera=replace(_HAND_HELD, offset=1.3), seed=2)


def _plant_faults(log: pd.DataFrame) -> None:
    log.loc[log.index[[95, 301, 302, 520, 777]], "Ta_B"] += [7.0, -9.0, -8.0, 6.0, -7.5]
    frozen = log.index[200:260]
    log.loc[frozen, "Ts_B"] = log.loc[frozen[0], "Ts_B"]
    fallen = log.index[620:]
    log.loc[fallen, "Ts_A"] += 0.95 * (log["Ta_A"] - log["Ts_A"]).rolling(3).mean()[fallen]


FAULTY = Campaign(
    REFERENCE.wall,
    Climate("field", cold=1.0, radiant=-0.4),
    Camera(shape=(72, 96), pixel=0.25 / 24, offset=-1.0, clock=3600, payload="png"),
    seed=3,
    frames=36,
    log_step=300,
    tamper=_plant_faults,
)


def write_plan(wall: Wall, path: Path) -> None:
    """One unit from above, in the layout of a plan file."""
    length, pitch = wall.brick - wall.head, (wall.depth - 2 * wall.shell + wall.web) / wall.rows
    boxes = [("unit", 0.0, 0.0, length, wall.depth)]
    for row in range(wall.rows):
        front = wall.shell + row * pitch
        for slot in range(6 + row % 2):
            left, right = ((slot + side - row % 2 / 2) * wall.web_spacing for side in (0, 1))
            ends = max(left + wall.web / 2, 0), min(right - wall.web / 2, length)
            boxes.append(("slot", ends[0], front, ends[1], front + pitch - wall.web))
    lines = [f"  - {{material: {name}, box: {[round(1000 * at, 2) for at in box]}}}" for name, *box in boxes]
    materials = f"{{unit: {{conductivity: {wall.conductivity}, uncertainty: 0.1}}, slot: {{cavity: iso6946}}}}"
    heading = ["# The simulated walls' hollow brick.", "unit: mm", f"materials: {materials}", "shapes:"]
    path.write_text("\n".join([*heading, *lines, ""]), encoding="utf-8", newline="\n")


def write_samples(folder: Path = SAMPLES) -> None:
    logs = {}
    for name, campaign in (("reference", REFERENCE), ("filled", FILLED)):
        campaign.write_frames(folder / "brick_wall" / name)
        logs[name] = campaign.log()
    faces = [log[["Ts_A", "Ts_B", "HF_A"]].add_suffix(f"_{name[:3]}") for name, log in logs.items()]
    write_log(pd.concat([logs["reference"][["Ta_A", "Ta_B"]], *faces], axis=1), folder / "brick_wall" / "logger.csv")
    write_plan(REFERENCE.wall, folder / "brick_wall" / "unit.yaml")
    REFERENCE.write_flat(folder / "brick_wall" / "flat")
    FAULTY.write_frames(folder / "planted_faults" / "frames")
    write_log(FAULTY.log(), folder / "planted_faults" / "logger.csv")


if __name__ == "__main__":
    write_samples()
    for label, sample in (("reference", REFERENCE), ("filled", FILLED), ("planted_faults", FAULTY)):
        print(label, {part or quantity: round(value, 4) for (quantity, part), value in sample.truth().items()})
