"""The soil's pressure and the moment in a foundation, against depth."""

from typing import NamedTuple

import numpy as np

from ...common.messages import Message
from ...common.types import Array
from ..working import Draft
from .designs import Foundation, Prism, Seat, Stepped
from .ground import Ground
from .prism_checks import Sunk
from .shaft import bedding
from .solver import Face, Sleeper

_POINTS = 61


class Diagram(NamedTuple):
    case: Message
    depths_m: Array
    pressure_kPa: Array
    moment_kNm: Array


def diagram(
    draft: Draft, design: Foundation, depth_m: float, ground: Ground, seat: Seat
) -> Diagram | None:
    """Of a single foundation under its greatest design moment, by the elastic model of 7.40."""
    planes = [(case, *plane) for case in seat.design for plane in case.planes(ground.datum_m)]
    if not planes or not isinstance(design, Prism | Stepped):
        return None
    case, direction, load = max(planes, key=lambda plane: plane[2].net.moment_kNm)
    face, y_m = design.face(direction, depth_m), np.linspace(0, depth_m, _POINTS)
    b_m = face.width_m(0)
    if isinstance(design, Prism) and (sunk := Sunk(design, depth_m, ground)).weak_top_m:
        moment_kNm = sunk.soft_pile(draft, direction).moment_kNm(load.net, y_m)
        shear_kN = np.gradient(moment_kNm, y_m, edge_order=2)
        return Diagram(case.name, y_m, -np.gradient(shear_kN, y_m, edge_order=2) / b_m, moment_kNm)
    bed = bedding(draft, load.net, d_m=depth_m, b_m=b_m, sleepers=(*face.sleepers, *_ledges(face)))
    return Diagram(case.name, y_m, bed.pressure_kPa(y_m), bed.moment_kNm(y_m))


def _ledges(face: Face) -> list[Sleeper]:
    """Steps, as a stack of thin sleepers."""
    slice_m = face.depth_m / (_POINTS - 1)
    middles_m = np.arange(slice_m / 2, face.depth_m, slice_m).tolist()
    return [Sleeper(y_m, face.width_m(y_m), slice_m) for y_m in middles_m]
