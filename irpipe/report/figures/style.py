"""One look for every figure, and how a figure is saved."""

import textwrap
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from io import BytesIO
from pathlib import Path
from typing import Any

import matplotlib.style
import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.font_manager import fontManager
from PIL import Image

from irpipe.report.text import display_width, shortened

# Inches: the text width of an A4 page.
WIDTH = 6.7
DPI = 200
INK, GREY = "#222222", "#6b6b6b"
# Okabe and Ito's palette for colour-blind readers, without its yellow, which is faint on white.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#999999")
MARKERS = "osD^vP<X"

# DejaVu Sans comes with Matplotlib. The others fill in the scripts that it lacks, where they are installed.
_FALLBACK_FONTS = (
    *("Noto Sans CJK JP", "Noto Sans CJK SC", "WenQuanYi Zen Hei", "Droid Sans Fallback", "Noto Sans Devanagari"),
    *("Microsoft YaHei", "Yu Gothic", "Malgun Gothic", "Nirmala UI", "Leelawadee UI", "Arial Unicode MS"),
)
_SETTINGS: dict[Any, Any] = {
    "font.size": 8.5,
    "text.color": INK,
    "text.parse_math": False,
    "axes.titlesize": 9,
    "axes.titlelocation": "left",
    "axes.linewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "axes.formatter.limits": (-7, 7),
    "figure.constrained_layout.w_pad": 0.07,
    "figure.constrained_layout.h_pad": 0.05,
    "axes.xmargin": 0.02,
    "grid.color": "#e6e6e6",
    "grid.linewidth": 0.5,
    "lines.linewidth": 1.2,
    "lines.markersize": 3.5,
    "legend.frameon": False,
    "legend.fontsize": 8,
    "legend.columnspacing": 1.4,
    "xtick.labelsize": 8,
    "ytick.labelsize": 8,
    "xtick.major.width": 0.6,
    "ytick.major.width": 0.6,
    "svg.fonttype": "none",
    "svg.hashsalt": "irpipe",
}


@contextmanager
def house_style() -> Iterator[None]:
    """Sets aside the user's own Matplotlib settings, and restores them."""
    installed = {font.name for font in fontManager.ttflist}
    fonts = ["DejaVu Sans", *(name for name in _FALLBACK_FONTS if name in installed), "sans-serif"]
    with matplotlib.style.context(["default", _SETTINGS | {"font.family": fonts}]), warnings.catch_warnings():
        # The SVG keeps its text, so the report shows these glyphs even where the PNG cannot.
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        yield


class _Shown(Figure):
    """A notebook shows this figure without pyplot."""

    def _repr_png_(self) -> bytes:
        picture = BytesIO()
        with house_style():
            self.savefig(picture, format="png", dpi=DPI * 0.6)
        return picture.getvalue()


def new_figure(height: float, width: float = WIDTH) -> Figure:
    figure = _Shown((width, height), DPI, layout="constrained")
    FigureCanvasAgg(figure)
    return figure


def settle(figure: Figure) -> None:
    """Lay the figure out once, rather than at every save."""
    if engine := figure.get_layout_engine():
        engine.execute(figure)
        figure.set_layout_engine(None)


def save(figure: Figure, stem: Path) -> bytes:
    """Write the PNG and the SVG, and return the SVG."""
    settle(figure)
    canvas = figure.canvas
    assert isinstance(canvas, FigureCanvasAgg)
    canvas.draw()
    picture = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")
    picture.save(f"{stem}.png", dpi=(DPI, DPI), compress_level=3)
    svg = BytesIO()
    figure.savefig(svg, format="svg", dpi=DPI, metadata={"Date": None})
    Path(f"{stem}.svg").write_bytes(svg.getvalue())
    return svg.getvalue()


def wrapped(text: str, width: int, lines: int = 2) -> str:
    """A label of at most `lines` lines of about `width` characters."""
    text = shortened(text, width * lines)
    return "\n".join(textwrap.wrap(text, max(1, width * len(text) // max(1, display_width(text)))))
