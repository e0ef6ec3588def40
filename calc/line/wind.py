"""Wind on wires and on structures (2.13-2.19)."""

from ..provenance import STN_CE_141 as STN
from ..working import Sheet, formula
from .loading import MastWind
from .model import Climate, MastShape

_THICK_MM = 20.0
_HIGH_EMBANKMENT_M = 5.0


@formula(STN.printed("(2.5)"), "p_N_m")
def mean_wind_on_wire(*, C_x: float, q_Pa: float, d_mm: float) -> float:
    return C_x * q_Pa * d_mm / 1000


@formula(STN.printed("(2.5), (2.6)"), "P_kN")
def wind_from_wire(
    *, alpha: float, p_N_m: float, l_m: float, nu: float, m: float, xi: float
) -> float:
    return alpha * p_N_m * l_m * (1 + 0.73 * nu * m * xi) / 1000


@formula(STN.printed("(2.3), (2.4)"), "P_kN")
def wind_on_structure(*, q_Pa: float, C_x: float, A_m2: float, nu: float, m: float) -> float:
    return q_Pa * C_x * A_m2 * (1 + 0.73 * nu * m) / 1000


def unevenness(sheet: Sheet, q_Pa: float) -> float:
    """α, which goes in steps."""
    band = next((f"to_{most}" for most in (400, 650, 1000) if q_Pa <= most), "above")
    return sheet.constant("line.unevenness", band)


def wire_drag(
    sheet: Sheet, *, in_catenary: bool, twin: bool, d_mm: float, embankment_m: float
) -> tuple[float, float]:
    """C_x bare and iced. Twin contact wires have one wire's area; the second is in C_x."""
    if in_catenary:
        high = "twin_on_embankment" if embankment_m > _HIGH_EMBANKMENT_M else "twin_contact"
        cx = sheet.constant("line.drag", high if twin else "catenary")
        return cx, cx
    bare = sheet.constant("line.drag", "thick_wire" if d_mm >= _THICK_MM else "wire")
    return bare, sheet.constant("line.drag", "wire")


def structure_wind_kN(
    sheet: Sheet, *, q_Pa: float, cx: float, area_m2: float, size_m: float, m: float
) -> float:
    """Normative, mean and pulsation together."""
    nu = sheet.curve("line.correlation", l_m=size_m)
    return sheet.run(wind_on_structure, q_Pa=q_Pa, C_x=cx, A_m2=area_m2, nu=nu, m=m)


def mast_wind(sheet: Sheet, shape: MastShape, climate: Climate) -> MastWind:
    widths_m = shape.top_width_m + shape.base_width_m
    body = {"cx": shape.cx, "area_m2": widths_m / 2 * shape.height_m, "size_m": shape.height_m}
    return MastWind(
        z_m=shape.height_m * (widths_m + shape.top_width_m) / (3 * widths_m),
        wind_kN=structure_wind_kN(sheet, q_Pa=climate.q_wind_Pa, m=climate.m_wind, **body),
        iced_wind_kN=structure_wind_kN(sheet, q_Pa=climate.q_ice_Pa, m=climate.m_ice, **body),
        weight_kN=shape.weight_kN,
    )
