"""Array types shared by the physics."""

from typing import Any

from numpy.typing import NDArray

Array = NDArray[Any]
Values = Array | float

ZERO_CELSIUS = 273.15
