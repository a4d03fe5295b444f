"""Named shapes over a picture, with their names placed clear of one another."""

import numpy as np

from irpipe.report.figures.lettering import fitted, text_width
from irpipe.report.figures.sheet import Line, Mark, Numbers, Plot, Text
from irpipe.report.figures.style import INK, TINY, WHITE

_DIRECTIONS = ((0, -1), (0, 1), (1, 0), (-1, 0), (1, -1), (-1, -1), (1, 1), (-1, 1))
_DISTANCES = (4, 14, 26, 40, 58)
_LONGEST_NAME = 140


def outline_marks(points: Numbers, closed: bool, width: float = 0.9) -> list[Mark]:
    """White with a dark edge shows on any colour."""
    x, y = (np.vstack([points, points[:1]]) if closed and len(points) > 1 else points).T
    if len(points) == 1:
        return [Line(x, y, INK, 0, marker="o", size=4.4), Line(x, y, WHITE, 0, marker="o", size=3)]
    return [Line(x, y, INK, 2.1 * width), Line(x, y, WHITE, width)]


def name_isolines(plot: Plot, isolines: list[tuple[str, Numbers]]) -> list[Mark]:
    """Each at the point of its line that is nearest a quarter of the way along, and clear of the rest."""
    marks: list[Mark] = []
    taken = np.empty((0, 4))
    for label, points in isolines:
        places = np.column_stack(plot.on_sheet(*points.T))
        along = np.append(0, np.cumsum(np.hypot(*np.diff(places, axis=0).T)))
        half = _size(label) / 2
        for share in (0.25, 0.75, 0.1, 0.9, 0.5):
            centre = np.array([np.interp(share * along[-1], along, column) for column in places.T])
            place = np.append(centre - half, centre + half)[None]
            if not (_overlaps(place, taken)[0] or _outside(place, plot)[0]):
                taken = np.vstack([taken, place])
                marks.append(_text(plot, centre, label))
                break
    return marks


def name_outlines(plot: Plot, outlines: list[tuple[str, Numbers]]) -> list[Mark]:
    """Small shapes choose first, since they have the fewest places to point at."""
    shapes = [np.column_stack(plot.on_sheet(*points.T)) for _, points in outlines]
    boxes = np.reshape([np.append(corners.min(0) - 2, corners.max(0) + 2) for corners in shapes], (-1, 4))
    taken = np.empty((0, 4))
    leaders: list[Mark] = []
    names: list[Mark] = []
    for index in np.argsort((boxes[:, 2:] - boxes[:, :2]).sum(1), kind="stable"):
        label = fitted(outlines[index][0], _LONGEST_NAME, TINY)
        place, distance = _free_place(index, boxes, _size(label), taken, plot)
        taken = np.vstack([taken, place])
        centre = (place[:2] + place[2:]) / 2
        names.append(_text(plot, centre, label))
        if distance > _DISTANCES[0]:
            nearest = shapes[index][np.hypot(*(shapes[index] - centre).T).argmin()]
            ends = np.array([np.clip(nearest, place[:2] + 1, place[2:] - 1), nearest])
            leaders += outline_marks(np.column_stack(plot.in_units(*ends.T)), False, 0.5)
    return leaders + names


def _size(label: str) -> Numbers:
    return np.array([text_width(label, TINY) + 4, TINY + 4])


def _text(plot: Plot, centre: Numbers, label: str) -> Text:
    x, y = plot.in_units(*centre)
    return Text(float(x), float(y), label, "middle", TINY, is_backed=True)


def _free_place(index: int, boxes: Numbers, size: Numbers, labels: Numbers, plot: Plot) -> tuple[Numbers, int]:
    """The nearest place that covers no label, stays in the picture, and if it can covers no small shape."""
    shape = boxes[index, 2:] - boxes[index, :2]
    distances, directions = np.repeat(_DISTANCES, len(_DIRECTIONS)), np.tile(_DIRECTIONS, (len(_DISTANCES), 1))
    reach = (shape + size) / 2 + (distances - _DISTANCES[0])[:, None]
    centres = boxes[index, :2] + shape / 2 + directions * reach
    places = np.hstack([centres - size / 2, centres + size / 2])
    is_small = (boxes[:, 2:] - boxes[:, :2]).min(1) < 3 * size[1]
    cost = distances + 100 * _overlaps(places, labels) + 50 * _outside(places, plot)
    cost += 15 * _overlaps(places, boxes[is_small], -0.4)
    cost += 3 * _overlaps(places, boxes[is_small & (np.arange(len(boxes)) != index)], 4)
    # A name beyond the end of a line can only be that line's.
    along = shape > 4 * shape.min()
    cost += 5 * (along.any() & (np.abs(directions) != along).any(1))
    return places[cost.argmin()], int(distances[cost.argmin()])


def _overlaps(places: Numbers, others: Numbers, padding: float = 0) -> np.ndarray:
    """For each box (left, top, right, bottom), how many of the others it meets."""
    meets = (places[:, None, :2] - padding < others[:, 2:]) & (places[:, None, 2:] + padding > others[:, :2])
    return np.count_nonzero(meets.all(2), axis=1)


def _outside(places: Numbers, plot: Plot) -> np.ndarray:
    box = plot.box
    return np.asarray(((places[:, :2] < (box.left, box.top)) | (places[:, 2:] > (box.right, box.bottom))).any(1))
