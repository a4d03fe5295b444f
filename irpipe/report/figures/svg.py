"""A sheet as SVG, whose text stays text."""

from base64 import b64encode
from html import escape

import numpy as np

from irpipe.report.figures.axes import painted
from irpipe.report.figures.lettering import BASELINE
from irpipe.report.figures.png import encoded
from irpipe.report.figures.sheet import Area, Line, Mark, Picture, Sheet, Text, runs
from irpipe.report.figures.style import CORNERS
from irpipe.report.text import printable

_MOST_PIXELS_A_POINT = 4


def as_svg(sheet: Sheet) -> bytes:
    lines = [
        '<?xml version="1.0" encoding="utf-8"?>',
        '<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" '
        f'width="{sheet.width * sheet.zoom:.2f}pt" height="{sheet.height * sheet.zoom:.2f}pt" '
        f'viewBox="0 0 {sheet.width:.2f} {sheet.height:.2f}" stroke-linejoin="round" '
        'font-family="DejaVu Sans, Verdana, sans-serif">',
        '<rect width="100%" height="100%" fill="#fff"/>',
    ]
    for number, (box, marks) in enumerate(painted(sheet)):
        if box:
            lines.append(f'<clipPath id="plot{number}"><rect {_extent(*box)}/></clipPath>')
        lines += [f'<g clip-path="url(#plot{number})">' if box else "<g>", *filter(None, map(_element, marks)), "</g>"]
    return "\n".join([*lines, "</svg>\n"]).encode()


def _element(mark: Mark) -> str:
    match mark:
        case Line():
            return _line(mark) + _markers(mark)
        case Area():
            return f'<path d="{_path(mark)}" fill="{mark.colour}" fill-opacity="{mark.opacity}"/>'
        case Text():
            return _text(mark)
        case Picture():
            return _picture(mark)


def _path(mark: Line | Area) -> str:
    points, starts = runs(mark.x, mark.y)
    return "".join(np.where(starts, "M%.2f %.2f", "L%.2f %.2f").tolist()) % tuple(points.ravel().tolist())


def _line(line: Line) -> str:
    if not line.width or not (path := _path(line)):
        return ""
    dashes = " ".join(f"{line.width * length:.2f}" for length in line.dashes) or "none"
    return (
        f'<path d="{path}" fill="none" stroke="{line.colour}" stroke-width="{line.width}" stroke-dasharray="{dashes}"/>'
    )


def _markers(line: Line) -> str:
    if not line.marker:
        return ""
    points = runs(line.x, line.y)[0]
    if line.marker in CORNERS:
        corners = np.array(CORNERS[line.marker]) * line.size / 2
        points = points + corners[0]
        shape = "l" + " ".join(f"{step:.2f}" for step in np.diff(corners, axis=0).ravel()) + "z"
        paint = f'fill="{line.colour}"'
    else:
        shape, paint = "h.01", f'stroke="{line.colour}" stroke-width="{line.size}" stroke-linecap="round"'
    path = f"M%.2f %.2f{shape}" * len(points) % tuple(points.ravel().tolist())
    return f'<path d="{path}" {paint}/>'


def _text(text: Text) -> str:
    turn = f' transform="rotate(-90 {text.x:.2f} {text.y:.2f})"' * text.is_turned
    weight = ' font-weight="bold"' * text.is_bold
    return (
        f'<text x="{text.x:.2f}" y="{text.y + BASELINE * text.size:.2f}" font-size="{text.size}" fill="{text.colour}" '
        f'text-anchor="{text.anchor}"{weight}{turn}>{escape(printable(text.text))}</text>'
    )


def _picture(picture: Picture) -> str:
    width, height = float(np.ptp(picture.x)), float(np.ptp(picture.y))
    across, down = (max(1, round(_MOST_PIXELS_A_POINT * length)) for length in (width, height))
    data = b64encode(encoded(picture.pixels(across, down, may_be_fewer=True))).decode()
    return (
        f'<image {_extent(picture.x.min(), picture.y.min(), width, height)} preserveAspectRatio="none" '
        f'image-rendering="optimizeSpeed" style="image-rendering:pixelated" xlink:href="data:image/png;base64,{data}"/>'
    )


def _extent(left: float, top: float, width: float, height: float) -> str:
    return f'x="{left:.2f}" y="{top:.2f}" width="{width:.2f}" height="{height:.2f}"'
