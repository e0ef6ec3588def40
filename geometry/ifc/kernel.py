"""ifcopenshell's geometry kernel: the last resort, since it is slow."""

import os
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from ...common.types import Array

_STANDARD_OUTPUT = 1


def triangles_of(instance: Any) -> Array:
    """An item in its own axes, or a whole product in the world's; metres, openings not cut."""
    shape = _shape_of(instance)
    mesh = getattr(shape, "geometry", shape)
    return np.array(mesh.verts, float).reshape(-1, 3)[np.array(mesh.faces, np.intp).reshape(-1, 3)]


def polyline_of(curve: Any) -> Array:
    """The points along a curve, in its own axes and in metres."""
    return np.array(_shape_of(curve).verts, float).reshape(-1, 3)


def evaluated(placement: Any) -> Array:
    """The matrix of a placement along a curve, in metres."""
    return np.array(_shape_of(placement).matrix, float).reshape(4, 4).T


def _shape_of(instance: Any) -> Any:
    """The kernel prints while it follows a curve, which would spoil JSON on standard output."""
    import ifcopenshell.geom

    try:
        kept = os.dup(_STANDARD_OUTPUT)
    except OSError:  # a host program without a console
        return ifcopenshell.geom.create_shape(_settings(), instance)
    try:
        with Path(os.devnull).open("wb") as nowhere:
            os.dup2(nowhere.fileno(), _STANDARD_OUTPUT)
        return ifcopenshell.geom.create_shape(_settings(), instance)
    finally:
        os.dup2(kept, _STANDARD_OUTPUT)
        os.close(kept)


@cache
def _settings() -> Any:
    import ifcopenshell.geom

    settings = ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    settings.set("disable-opening-subtractions", True)
    return settings
