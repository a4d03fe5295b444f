"""Rasters, contours and photos."""

from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import Colormap, ListedColormap, Normalize, to_hex
from matplotlib.image import AxesImage, PcolorImage
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from numpy.typing import NDArray

from irpipe.report.figures.series import plain
from irpipe.report.figures.style import GREY, INK, wrapped
from irpipe.results.charts import Contours, Photo, Raster

Numbers = NDArray[np.float64]

# Paul Tol's light palette for colour-blind readers: dark lines stay visible on it.
_MATERIALS = ("#77AADD", "#EEDD88", "#EE8866", "#44BB99", "#FFAABB", "#99DDFF", "#BBCC33", "#DDDDDD", "#AAAA00")
_UNDER_LINES = ListedColormap(colormaps["RdYlBu_r"](np.linspace(0.1, 0.88, 256)))


def edges(layer: Raster | Photo) -> tuple[Numbers, Numbers]:
    rows, columns = np.shape(layer.values if isinstance(layer, Raster) else layer.pixels)[:2]
    x, y = (layer.x, layer.y) if isinstance(layer, Raster) else (None, None)
    return (
        np.arange(columns + 1) - 0.5 if x is None else plain(x),
        np.arange(rows + 1) - 0.5 if y is None else plain(y),
    )


def draw_photo(axes: Axes, photo: Photo) -> None:
    axes.imshow(np.asarray(photo.pixels))
    axes.set_axis_off()


def draw_raster(axes: Axes, raster: Raster, size: tuple[float, float], has_contours: bool) -> list[tuple[str, Artist]]:
    """`size` is about what the picture will measure, in inches. Returns the legend's entries."""
    values = plain(raster.values)
    if raster.categories:
        colours = _category_colours(raster, values)
        _image(axes, raster, values, colours, Normalize(-0.5, colours.N - 0.5))
        return [(name, Patch(facecolor=colours(index))) for index, name in enumerate(raster.categories)]
    low, high = raster.limits or colour_range(values)
    scale = _UNDER_LINES if has_contours else colormaps["inferno" if "°C" in raster.label else "viridis"]
    image = _image(axes, raster, values, scale, Normalize(low, high))
    extend = ("neither", "min", "max", "both")[int(np.any(values < low)) + 2 * int(np.any(values > high))]
    width, height = size
    tall = max(1, 1.2 / height)
    beside = axes.inset_axes((1 + 0.1 / width, (1 - tall) / 2, 0.12 / width, tall))
    bar = axes.figure.colorbar(image, cax=beside, extend=extend)
    bar.set_label(wrapped(raster.label, max(20, int(13 * height))))
    return []


def _category_colours(raster: Raster, values: Numbers) -> Colormap:
    """A category that covers next to nothing, such as sheet steel, needs the darkest colour to be seen."""
    count = len(raster.categories)
    palette = ListedColormap(_MATERIALS) if count <= len(_MATERIALS) else colormaps["tab20"].resampled(count)
    colours = [to_hex(palette(index)) for index in range(count)]
    x, y = edges(raster)
    cells = np.abs(np.outer(np.diff(y), np.diff(x)))
    areas = [cells[values == index].sum() or np.inf for index in range(count)]
    if min(areas) < 0.02 * cells.sum():
        colours[int(np.argmin(areas))] = "#332288"
    return ListedColormap(colours)


def colour_range(values: Numbers) -> tuple[float, float]:
    """The whole range, unless a few far pixels, such as foil, would leave the wall one colour."""
    finite = values[np.isfinite(values)]
    if not finite.size:
        return 0, 1
    low, high = np.percentile(finite[:: max(1, finite.size // 50_000)], [4, 96])
    reach = (high - low) / 2 or np.inf
    return max(finite.min(), low - reach), min(finite.max(), high + reach)


def _image(axes: Axes, raster: Raster, values: Numbers, colours: Colormap, norm: Normalize) -> AxesImage:
    x, y = edges(raster)
    if all(np.allclose(np.diff(axis), axis[1] - axis[0], rtol=1e-4, atol=0) for axis in (x, y)):
        extent = (x[0], x[-1], y[0], y[-1])
        image = axes.imshow(values, colours, norm, origin="lower", extent=extent, interpolation="none")
    else:
        image = PcolorImage(axes, x, y, values, cmap=colours, norm=norm, extent=(x.min(), x.max(), y.min(), y.max()))
        axes.add_image(image)
    axes.set(xlim=(x[0], x[-1]), ylim=(y[-1], y[0]) if raster.y is None else (y[0], y[-1]), aspect="equal")
    return image


def draw_contours(axes: Axes, contours: Contours, order: int, height: float) -> Artist | None:
    """`order` counts the panel's earlier sets of contours, which this one must differ from."""
    values = plain(contours.values)
    levels = np.unique(plain(contours.levels))
    levels = levels[[bool(np.any(values < level) and np.any(values > level)) for level in levels]]
    if not levels.size or min(values.shape) < 2:
        return None
    colour = (INK, GREY)[order % 2]
    dashes: Any = ("solid", "dashed", "dotted")[order % 3]
    lines = axes.contour(
        plain(contours.x), plain(contours.y), values, levels, colors=colour, linewidths=0.6, linestyles=dashes
    )
    if contours.labelled:
        room = int(np.clip(5 * height, 2, 10))
        axes.clabel(lines, levels[:: -(-len(levels) // room)].tolist(), fontsize=7, fmt="%g", inline_spacing=2)
    return Line2D([], [], color=colour, linewidth=0.8, linestyle=dashes)
