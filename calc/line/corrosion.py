"""The life of a steel part under corrosion (4.10, appendix 10)."""

from dataclasses import dataclass

from ..expression import power
from ..provenance import STN_CE_141 as STN
from ..working import Sheet, formula

_CLAUSE = STN.printed("appendix 10")
_HEAVY_LOSS = 0.25
_WEAKENED = 0.9


@dataclass(frozen=True)
class Part:
    thickness_mm: float
    faces: int  # that are exposed
    allowed_loss_mm: float  # of thickness, from its reserve of strength
    coating_years: tuple[float, ...]


@dataclass(frozen=True)
class Life:
    bare_years: float
    years: float
    loss_mm: float  # at the end of the required life
    resistance_factor: float


@formula(_CLAUSE, "delta_1_um")
def guaranteed_first_loss(*, delta_0_um: float, v: float) -> float:
    return delta_0_um * (1 + 1.96 * v)


@formula(_CLAUSE, "T_r_years")
def bare_steel_life(*, delta_mm: float, faces: float, delta_1_um: float, n: float) -> float:
    return power(1000 * delta_mm / (faces * delta_1_um), 1 / n)


@formula(_CLAUSE, "delta_mm")
def thickness_lost(*, faces: float, delta_1_um: float, T_years: float, n: float) -> float:
    return faces * delta_1_um * power(T_years, n) / 1000


def life_of(
    sheet: Sheet, part: Part, *, delta_0_um: float, n: float, v: float, required_years: float
) -> Life:
    """With the variation `v` the life is guaranteed; with none it is the mean."""
    first_um = sheet.run(guaranteed_first_loss, delta_0_um=delta_0_um, v=v)
    rate = {"faces": part.faces, "delta_1_um": first_um, "n": n}
    bare_years = sheet.run(bare_steel_life, delta_mm=part.allowed_loss_mm, **rate)
    coated_years = sum(part.coating_years)
    loss_mm = sheet.run(thickness_lost, T_years=max(required_years - coated_years, 0.0), **rate)
    factor = _WEAKENED if loss_mm > _HEAVY_LOSS * part.thickness_mm else 1.0
    years = coated_years + bare_years
    given = {"T_coat_years": coated_years, "T_r_years": bare_years}
    sheet.note("step.corrosion_life", _CLAUSE, given, T_years=years, gamma_R=factor)
    return Life(bare_years, years, loss_mm, factor)
