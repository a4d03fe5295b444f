"""Draws the pictures of docs/python.md by running that page: `python -m tools.python_figures`, from the root."""

import re
from pathlib import Path
from typing import Any

import matplotlib

PAGE = Path(__file__).parent.parent / "docs" / "python.md"


def run_page() -> dict[str, Any]:
    """The variables that its blocks leave. They run in one namespace, as a notebook's cells do."""
    matplotlib.use("agg")
    Path("out").mkdir(exist_ok=True)
    variables: dict[str, Any] = {}
    for block in re.findall(r"^```py\n(.*?)^```", PAGE.read_text(encoding="utf-8"), re.M | re.S):
        exec(block, variables)
    return variables


if __name__ == "__main__":
    made = run_page()
    for name in re.findall(r"figures/python_(\w+)\.png", PAGE.read_text(encoding="utf-8")):
        made[name].savefig(PAGE.parent / "figures" / f"python_{name}.png", dpi=90, bbox_inches="tight")
