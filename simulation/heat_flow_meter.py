"""The simulated logs and apparatus report of pipelines/heat_flow_meter.yaml: `python -m simulation.heat_flow_meter`."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from simulation.heavy_wall import HOUR, WALLS, chamber_log, field_log, stamped

FOLDER = Path(__file__).parent.parent / "sample_images" / "heat_flow_meter"
FACTORS = (0.0041, 0.0043)  # W/m² per µV, upper and lower plate
SENSITIVITY = 60.0  # µV per W/m²


def board_conductivity(temperature: float) -> float:
    return 0.033 + 0.00012 * (temperature - 10)


def report_head(thickness: str, set_points: int, mode: str = "") -> str:
    return (
        "\n\tWintherm32v3 Version 0 (simulated)\n\tInstrument: simulated\n\n\tSample Name: Simulated board\n"
        f"\tThickness: {thickness}\n{mode}\n\tNumber of Setpoints: {set_points}\n"
    )


def block_table(number: int, rows: Sequence[tuple[str, float, float, float, float]]) -> str:
    """Each row is a state, two temperatures in °C and two signals in µV."""
    lines = ["-{}-\t{:6.2f}\t{:6.2f}\t{:6.0f}\t{:6.0f}\n".format(*row) for row in rows]
    head = "\tTupper\tTlower\tQupper\tQlower\n\t [°C]\t [°C]\t [µV]\t [µV]\n"
    return f"\n\tBlock Averages for setpoint {number} in SI units\n{head}{''.join(lines)}"


def summary(number: int, entries: dict[str, str], used: int = 3) -> str:
    factors = {"CalibFactor  Upper": f"{FACTORS[0]:.6f}", "CalibFactor  Lower": f"{FACTORS[1]:.6f}"}
    lines = [
        f"\t  {label}:\t{text}\n" for label, text in (factors | entries | {"Calculation Blocks": str(used)}).items()
    ]
    return f"\n\tSetpoint No.\t{number}\n{''.join(lines)}"


def conductivity_report(
    means: Sequence[float], thickness: float = 0.03, blocks: int = 12, used: int = 3, buffer: float = 0.0
) -> str:
    """A board between plates 20 K apart, in series with mats of resistance `buffer`."""
    text = report_head(f"{1000 * thickness:.2f}mm", len(means))
    for number, mean in enumerate(means, 1):
        flux = 20 / (thickness / board_conductivity(mean) + buffer)
        fading = 2 * np.exp(-1.1 * np.arange(blocks))
        upper, lower = -flux * (1 - fading) / FACTORS[0], flux * (1 + 0.8 * fading) / FACTORS[1]
        states = ["ne" if left > 0.3 else "te" if left > 0.005 else "se" for left in fading]
        rows = [(state, mean - 10, mean + 10, *signals) for state, *signals in zip(states, upper, lower, strict=True)]
        printed = f"{flux * thickness / 20:.5f}\tW/mK"
        text += block_table(number, rows) + summary(number, {"Results Upper": printed, "Results Lower": printed}, used)
    return text


def capacity_report(temperatures: Sequence[float], capacity: float, thickness: float = 0.01) -> str:
    """Both plates step through these temperatures. They hold 2200 J/(m² K) themselves."""
    text = report_head(f"{1000 * thickness:.2f}mm", len(temperatures), "\tRun Mode: Specific Heat\n")
    for index, temperature in enumerate(temperatures):
        text += block_table(index + 1, [(state, temperature, temperature, -3, 20) for state in ("te", *["se"] * 3)])
        if index:
            heat = (capacity * thickness + 2200) * (temperature - temperatures[index - 1])
            text += f"\n\tHeat per square meter:\t {heat:.6f}\n\tTransducer Heat Capacity correction:\t 2200\n"
            text += summary(index, {"Specific Heat      ": f"{capacity:.0f}\tJ/(m³K)"})
    return text


def as_saved(report: str) -> bytes:
    return ("\ufeff" + report.replace("\n", "\r\n")).encode("utf-16-le")


def main() -> None:
    FOLDER.mkdir(parents=True, exist_ok=True)
    field = field_log(WALLS["solid brick"], 4, seed=3, step=900, turn=9).drop(columns="q_out")
    volts = stamped(field.drop(columns="q_in")).assign(**{"plate (mV)": field["q_in"].to_numpy() * SENSITIVITY / 1000})
    volts.to_csv(FOLDER / "field.csv", float_format="%.3f", lineterminator="\n")
    chamber = chamber_log(WALLS["aerated block"], 96, seed=1, settled=False, step=60).drop(columns="q_out")
    # An operator in the room warms the plate by radiation for the last three hours.
    chamber.loc[chamber.index >= 93 * HOUR, "q_in"] *= 1.06
    averaged = chamber.groupby(chamber.index // 900 * 900).mean().add_suffix("_lab")
    stamped(averaged, "2025-02-10").to_csv(FOLDER / "chamber.csv", float_format="%.2f", lineterminator="\n")
    (FOLDER / "board.tst").write_bytes(as_saved(conductivity_report([0, 10, 20, 30])))


if __name__ == "__main__":
    main()
