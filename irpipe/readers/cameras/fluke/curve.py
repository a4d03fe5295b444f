"""Checking the calibration curve of either generation."""

from itertools import pairwise

import numpy as np

from irpipe.physics.radiometry import QuadraticResponse
from irpipe.readers.cameras.errors import Damaged

Piece = tuple[float, float, float, float]
MOST_PIECES = 64


def checked_response(pieces: list[Piece], background: float | None) -> QuadraticResponse:
    if not 0 < len(pieces) <= MOST_PIECES or not np.isfinite(pieces).all():
        raise Damaged("its calibration curve is missing or impossible")
    response = QuadraticResponse(tuple(pieces))
    if any(lower[0] >= upper[0] for lower, upper in pairwise(pieces)):
        raise Damaged("the pieces of its calibration curve are out of order")
    if background is None or not np.isfinite(response.signal(background)):
        raise Damaged("its calibration curve does not reach its background temperature")
    return response
