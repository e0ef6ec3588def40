"""The document's tributary moduli, for a full rectangular grid of piles (4.3, table 1).

The checks use the shares measured on the plan, which equal these for square piles.
"""

from dataclasses import dataclass

from ..provenance import NIIOSP_1972
from ..working import Sheet, formula
from .pile import Section, Share

_TABLE = NIIOSP_1972.restored("table 1")


@formula(NIIOSP_1972.restored("4.3"), "F_k_m2")
def grid_area(*, L_a_m: float, L_b_m: float, d_m: float) -> float:
    return (L_a_m + d_m) * (L_b_m + d_m)


@formula(NIIOSP_1972.restored("(22)"), "U_m")
def grid_perimeter(*, L_a_m: float, L_b_m: float, d_m: float) -> float:
    return 2 * (L_a_m + L_b_m + 2 * d_m)


@formula(NIIOSP_1972.restored("(19)"), "M_1_m2")
def inner_pile_area(*, a_m: float, b_m: float, F_m2: float) -> float:
    return a_m * b_m - F_m2


@formula(NIIOSP_1972.restored("(21)"), "M_1_m2")
def outer_pile_area(
    *, F_k_m2: float, L_a_m: float, a_m: float, L_b_m: float, b_m: float, n_p: float, F_m2: float
) -> float:
    return (F_k_m2 - (L_a_m - a_m) * (L_b_m - b_m)) / n_p - F_m2


@formula(NIIOSP_1972.restored("(22)"), "M_2_m")
def outer_pile_perimeter(*, U_m: float, n_p: float) -> float:
    return U_m / n_p


@formula(_TABLE, "M_1_m2")
def edge_pile_area(*, a_m: float, b_m: float, d_m: float, F_m2: float) -> float:
    return 0.5 * a_m * (b_m + d_m) - F_m2


@formula(_TABLE, "M_1_m2")
def corner_pile_area(*, a_m: float, b_m: float, d_m: float, F_m2: float) -> float:
    return 0.25 * (a_m + d_m) * (b_m + d_m) - F_m2


@formula(_TABLE, "M_2_m")
def corner_pile_perimeter(*, a_m: float, b_m: float, d_m: float) -> float:
    return 0.5 * (a_m + b_m) + d_m


@dataclass(frozen=True)
class Grid:
    """At least two piles each way."""

    nx: int
    ny: int
    a_m: float
    b_m: float
    section: Section

    @property
    def spans_m(self) -> tuple[float, float]:
        """Between the outer axes."""
        return (self.nx - 1) * self.a_m, (self.ny - 1) * self.b_m


@dataclass(frozen=True)
class Moduli:
    area_m2: float
    perimeter_m: float
    shares: dict[str, Share]  # inner, edge_a, edge_b, corner; and "perimeter", their mean


def moduli_of(sheet: Sheet, grid: Grid) -> Moduli:
    (L_a, L_b), a, b = grid.spans_m, grid.a_m, grid.b_m
    d, F = grid.section.size_m, grid.section.area_m2
    n_p = 2 * (grid.nx + grid.ny) - 4
    F_k = sheet.run(grid_area, L_a_m=L_a, L_b_m=L_b, d_m=d)
    U = sheet.run(grid_perimeter, L_a_m=L_a, L_b_m=L_b, d_m=d)
    mean_m2 = sheet.run(
        outer_pile_area, F_k_m2=F_k, L_a_m=L_a, a_m=a, L_b_m=L_b, b_m=b, n_p=n_p, F_m2=F
    )
    shares = {
        "perimeter": Share(mean_m2, sheet.run(outer_pile_perimeter, U_m=U, n_p=n_p)),
        "inner": Share(sheet.run(inner_pile_area, a_m=a, b_m=b, F_m2=F), 0.0),
        "edge_a": Share(sheet.run(edge_pile_area, a_m=a, b_m=b, d_m=d, F_m2=F), a),
        "edge_b": Share(sheet.run(edge_pile_area, a_m=b, b_m=a, d_m=d, F_m2=F), b),
        "corner": Share(
            sheet.run(corner_pile_area, a_m=a, b_m=b, d_m=d, F_m2=F),
            sheet.run(corner_pile_perimeter, a_m=a, b_m=b, d_m=d),
        ),
    }
    return Moduli(F_k, U, shares)
