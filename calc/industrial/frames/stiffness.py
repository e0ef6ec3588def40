"""B' and B'' of a panel from its members, in place of the lost tables 12 and 13.

The panel is a pin-jointed truss whose girders do not stretch. Each stiffness is the one with
which (3.11) or (3.12) gives the truss's own top drift, found by virtual work.
"""

from typing import Literal

import numpy as np

from ....common.types import Array
from ...provenance import SERIES_1_020
from ...units import KPA_PER_MPA
from ...working import Sheet, formula
from .second_order import equal_moments
from .series import force_sum_kNm3, moment_sum_kNm3

# Two braces from the columns' feet to the middle of the girder; or one, from corner to corner.
Lattice = Literal["triangular", "diagonal"]


@formula(SERIES_1_020.extension("tables 12, 13, part 02"), "B_kNm2")
def computed_panel_stiffness(*, S_kNm3: float, delta_c_m: float, delta_b_m: float) -> float:
    return S_kNm3 / (delta_c_m + delta_b_m)


def panel_stiffnesses_kNm2(
    sheet: Sheet,
    storey_heights_m: tuple[float, ...],
    *,
    lattice: Lattice,
    span_m: float,
    brace_m2: float,
    column_m2: float,
    concrete_kPa: float,
) -> tuple[float, float]:
    h_m = np.array(storey_heights_m)
    levels_m, braces = np.cumsum(h_m), 2 if lattice == "triangular" else 1
    lengths_m = np.hypot(h_m, span_m / braces)
    steel_kPa = sheet.constant("industrial.brace_modulus") * KPA_PER_MPA
    arms_m = levels_m[-1] - levels_m

    def stiffness_kNm2(load: str, S_kNm3: float, shears_kN: Array, tops_kNm: Array) -> float:
        """From each storey's shear, and the moment at its top."""
        modulus_kPa = concrete_kPa * sheet.constant("industrial.column_modulus_factor", load)
        # A single diagonal leaves one column the moment at the foot of the storey.
        drop_m = h_m * (braces == 1)
        work = tops_kNm * arms_m + (tops_kNm + shears_kN * drop_m) * (arms_m + drop_m)
        columns_m = work @ h_m / (span_m**2 * modulus_kPa * column_m2)
        braces_m = braces * shears_kN @ lengths_m**3 / (span_m**2 * steel_kPa * brace_m2)
        sheet.note(
            "step.truss_drift",
            SERIES_1_020.extension("tables 12, 13, part 02"),
            {
                "s_m": span_m,
                "h_m": h_m,
                "Q_kN": shears_kN,
                "M_kNm": tops_kNm,
                "EA_c_kN": modulus_kPa * column_m2,
                "EA_b_kN": steel_kPa * brace_m2,
                "l_b_m": lengths_m,
            },
            delta_c_m=columns_m,
            delta_b_m=braces_m,
        )
        return sheet.run(
            computed_panel_stiffness.named(f"B_{load[0]}_kNm2"),
            S_kNm3=S_kNm3,
            delta_c_m=columns_m,
            delta_b_m=braces_m,
        )

    # An even wind, and equal moments at the floors under the roof.
    forces_kN = 10 * (h_m + np.append(h_m[1:], 0.0)) / 2
    moments_kNm = 1000.0 * equal_moments(len(h_m))
    return (
        stiffness_kNm2(
            "wind",
            force_sum_kNm3(sheet, forces_kN, levels_m),
            np.cumsum(forces_kN[::-1])[::-1],
            np.maximum(levels_m - levels_m[:, None], 0) @ forces_kN,
        ),
        stiffness_kNm2(
            "vertical",
            moment_sum_kNm3(sheet, moments_kNm, levels_m),
            0 * h_m,
            np.cumsum(moments_kNm[::-1])[::-1],
        ),
    )
