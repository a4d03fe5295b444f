"""One invented image, in the layout of each program's export."""

import numpy as np

IMAGE = np.round(np.random.default_rng(1).normal(5, 8, (6, 10)), 1)
FAHRENHEIT = IMAGE * 1.8 + 32


def rows(image=IMAGE, separator=",", decimal=".", first=None, end="\n", form="{:.2f}"):
    lines = [separator.join(form.format(value).replace(".", decimal) for value in row) for row in image]
    if first is not None:
        lines = [f"{number}{separator}{line}" for number, line in enumerate(lines, first)]
    return "".join(line + end for line in lines)


def numbers(first, separator):
    return "".join(f"{separator}{number}" for number in range(first, first + IMAGE.shape[1])) + "\n"


# name: (format, encoding, text)
GRIDS = {
    "bare": ("text grid", "utf-8-sig", rows()),
    "semicolons and points": ("text grid", "ascii", rows(separator=";", end=";\r")),
    "exponents and blanks": ("text grid", "ascii", rows(separator="  ", form="{:e}")),
    "quoted decimal commas": ("text grid", "ascii", rows(decimal=",", form='"{:.2f}"')),
    "row numbers only": ("text grid", "ascii", rows(first=1)),
    "Optris": ("Optris text", "ascii", "10,6\n" + rows()),
    "SmartView": (
        "Fluke SmartView text", "utf-16",
        "Tutte le temperature in °F.\n\nE:\\at 20°C.is2\n\n"
        + numbers(1, "\t") + rows(FAHRENHEIT, "\t", ",", 1, "\t\r\n"),
    ),
    "HIKMICRO": (
        "HIKMICRO Analyzer text", "cp1250",
        'Model,M30\nEmissivity,"0,93"\nReflected Temperature,"20,0 °C"\nCapture Time,2025/02/13 09:00:00\n'
        "Współrzędne X/Y" + numbers(0, ",") + rows(first=0),
    ),
    "FLIR Tools": (
        "FLIR Tools text", "cp1252",
        "File:,C:\\a.jpg\n\nParameters:,Emissivity:,0.93\n,Refl. temp.:,68.0 °F\n,Distance:,3.3 ft\n\nFrame 1,"
        + rows(FAHRENHEIT, end="\n,")[:-1],
    ),
    "ResearchIR": (
        "FLIR ResearchIR text", "ascii",
        "Filename = a.seq\nUnits = Temperature (K)\nTime = 044:09:00:00.000000\nFrameNumber = 1\nPreset = 0\n\n"
        + rows(IMAGE + 273.15),
    ),
    "IRBIS": (
        "InfraTec IRBIS text", "cp1252",
        "[Settings]\nImageWidth=10\nImageHeight=6\nShotRange=-40,0;120,0\nTempUnit=°F\n\n[Data]\n"
        + rows(FAHRENHEIT, ";", ","),
    ),
    "InfReC": ("InfReC text", "cp932", "単位\t℃\ny/x" + numbers(0, "\t") + rows(separator="\t", first=0)),
}  # fmt: skip
