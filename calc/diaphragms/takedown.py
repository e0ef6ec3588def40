"""Floor loads carried down to the foundation: each diaphragm's N, and how far off centre."""

from dataclasses import dataclass

import numpy as np

from ...common.types import Array
from ..provenance import SERIES_1_034
from ..working import Sheet, formula
from .building import Building
from .members import Structure


@formula(SERIES_1_034.printed("2.1"), "q_min_kPa")
def least_floor_load(*, gamma_f: float, g_kPa: float, gamma_w: float, w_up_kPa: float) -> float:
    return gamma_f * g_kPa - gamma_w * w_up_kPa


@dataclass(frozen=True, eq=False)
class Takedown:
    """One vertical combination, by part."""

    axial_kN: Array
    eccentric_kNm: Array  # (N·ex, N·ey) that arises at the part's top
    bearings: list[tuple[Array, Array]]  # the points and loads that its own floor puts on it


def least_loads_kPa(sheet: Sheet, building: Building) -> Array | None:
    """The minimum combination; uplift acts on the share of each floor that is a roof."""
    loads = building.loads
    if loads.permanent_kPa is None or loads.roof_uplift_kPa is None:
        return None
    areas_m2 = np.array([storey.floor.plan.area_m2 for storey in building.storeys])
    roof_shares = np.maximum(1 - np.append(areas_m2[1:], 0) / areas_m2, 0)
    factors = {
        "gamma_f": sheet.constant("diaphragms.permanent_factor"),
        "gamma_w": sheet.constant("wind.load_factor"),
    }
    return np.array(
        [
            sheet.run(
                least_floor_load, g_kPa=g_kPa, w_up_kPa=share * loads.roof_uplift_kPa, **factors
            )
            for g_kPa, share in zip(loads.permanent_kPa, roof_shares, strict=True)
        ]
    )


def take_down(building: Building, structure: Structure, floor_kPa: Array) -> Takedown:
    """A load on a column, or on a wall that is left out, passes to the nearest support below."""
    count = len(structure.members)
    axial_kN, eccentric_kNm = np.zeros(count), np.zeros((count, 2))
    bearings = [(np.zeros((0, 2)), np.zeros(0))] * count
    loose_m, loose_kN = np.zeros((0, 2)), np.zeros(0)
    for storey, q_kPa in zip(building.storeys[::-1], floor_kPa[::-1], strict=True):
        points_m, loads_kN = storey.bearing_points_m, storey.bearing_areas_m2 * q_kPa
        nearest = [np.argmin(np.sum((points_m - point) ** 2, axis=1)) for point in loose_m]
        np.add.at(loads_kN, np.array(nearest, np.intp), loose_kN)
        parts = np.array(
            [structure.part_of_piece.get((d, p), -1) for d, p in storey.bearing_pieces.tolist()]
        )
        loose_m, loose_kN = points_m[parts < 0], loads_kN[parts < 0]
        for part in np.unique(parts[parts >= 0]).tolist():
            bearings[part] = points_m[parts == part], loads_kN[parts == part]

    for part in reversed(range(count)):
        points_m, loads_kN = bearings[part]
        axial_kN[part] += loads_kN.sum()
        eccentric_kNm[part] += loads_kN @ (points_m - structure.members[part].section.centroid_m)
        for lower, seat in structure.seats[part]:
            passed_kN = seat.share * axial_kN[part]
            axial_kN[lower] += passed_kN
            eccentric_kNm[lower] += passed_kN * (
                seat.centre_m - structure.members[lower].section.centroid_m
            )
    return Takedown(axial_kN, eccentric_kNm, bearings)
