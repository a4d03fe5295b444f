"""Print the example `house`, and save its worst picture's page for the manual: `python -m tools.inspection_page`.

It needs Chromium and pdftoppm on the PATH.
"""

import os
import subprocess
from pathlib import Path
from tempfile import TemporaryDirectory

from PIL import Image, ImageOps

import irpipe

ROOT = Path(__file__).parent.parent
TARGET = ROOT / "docs" / "figures" / "inspection.png"

_QUIET = ("gpu", "quic", "background-networking", "component-update", "sync")


def print_to_pdf(page: Path, pdf: Path) -> None:
    flags = ["--headless", "--no-first-run", "--no-pdf-header-footer", *(f"--disable-{name}" for name in _QUIET)]
    flags += ["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0)
    flags += [f"--user-data-dir={pdf.parent / 'profile'}", f"--print-to-pdf={pdf}"]
    subprocess.run(["chromium", *flags, page.as_uri()], check=True, capture_output=True)


def main() -> None:
    with TemporaryDirectory() as name:
        folder = Path(name)
        irpipe.run(ROOT / "pipelines" / "house.yaml", folder)
        print_to_pdf(folder / "report.html", folder / "report.pdf")
        second_page = ["-f", "2", "-l", "2", "-singlefile"]
        subprocess.run(["pdftoppm", "-png", "-r", "110", *second_page, "report.pdf", "page"], cwd=folder, check=True)
        with Image.open(folder / "page.png") as page:
            body = page.convert("RGB").crop((0, 0, page.width, round(page.height * 0.94)))  # without its number
    ImageOps.expand(body.crop(ImageOps.invert(body).getbbox()), 24, "white").save(TARGET, optimize=True)


if __name__ == "__main__":
    main()
