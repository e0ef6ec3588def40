"""The charts of figures 2.1-2.4, for any span and bays."""

import numpy as np

from ....common.types import Array
from .influence import MOMENT, SECOND_SHEAR, Girder

_POINTS = 13


def isoline(girder: Girder, effect: int, level: float, side: int) -> Array:
    """Where K equals a level under 2, left (-1) or right (1) of the axis; in the girder's axes.

    It starts on the axis. K = 2·e·f, with e linear in x and f in y, so it is a hyperbola.
    """
    bay_m = girder.bay_right_m if side > 0 else girder.bay_left_m
    f = np.geomspace(level / 2, 1.0, _POINTS)
    x_m = side * bay_m * (1 - level / (2 * f))
    if effect == MOMENT:
        y_m = f * girder.span_m / 2
        x_m, y_m = np.append(x_m, x_m[-2::-1]), np.append(y_m, girder.span_m - y_m[-2::-1])
    else:
        y_m = girder.span_m * (f if effect == SECOND_SHEAR else 1 - f)
    return np.column_stack([x_m, y_m])
