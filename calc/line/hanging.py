"""The weight, ice and wind on a metre of wire, and what a wire puts on a support."""

from dataclasses import dataclass
from typing import Literal

from numpy import pi

from ..expression import sqrt
from ..provenance import STN_CE_141 as STN
from ..working import Sheet, formula
from .model import Climate, Tension, WireLoad
from .wind import mean_wind_on_wire, unevenness, wind_from_wire

Role = Literal["messenger", "contact", "feeder"]


@dataclass(frozen=True)
class Exposure:
    """Wires that hang together, as the weather sees them."""

    role: Role
    count: int
    weight_N_m: float  # of one
    diameter_mm: float  # for a contact wire, the height of its section
    mean_diameter_mm: float  # which the ice grows on
    cx: float
    iced_cx: float


@dataclass(frozen=True)
class PerMetre:
    """Normative, of all the wires together. The winds are means, with α = 1."""

    weight_N_m: float
    ice_N_m: float = 0.0
    half_ice_N_m: float = 0.0
    wind_N_m: float = 0.0
    iced_wind_N_m: float = 0.0


@dataclass(frozen=True)
class Path:
    """A wire's way past one support. Sideways positions are from the track's axis, along +y.

    A span of zero means that the wire ends here.
    """

    before_m: float
    after_m: float
    kappa_1m: float = 0.0  # the track's curvature; positive at a mast outside the curve
    s_before_m: float = 0.0
    s_m: float = 0.0
    s_after_m: float = 0.0

    @property
    def span_m(self) -> float:
        return (self.before_m + self.after_m) / 2


@formula(STN.restored("2.26"), "g_ice_N_m")
def ice_on_wire(*, b_mm: float, d_mm: float) -> float:
    return 0.9 * 9.81 * pi * b_mm * (d_mm + b_mm) / 1000


@formula(STN.printed("2.29"), "g_ice_N_m")
def ice_on_messenger(*, b_mm: float, d_mm: float) -> float:
    return 0.8 * ice_on_wire(b_mm=b_mm, d_mm=d_mm)


@formula(STN.printed("2.29"), "g_ice_N_m")
def ice_on_contact_wire(*, b_mm: float, d_mm: float) -> float:
    return ice_on_wire(b_mm=b_mm / 2, d_mm=d_mm)


@formula(STN.printed("(2.10), (2.11)"), "g_ice_N_m")
def ice_on_droppers(*, k_d: float, b_mm: float, d_mm: float) -> float:
    return 0.9 * 9.81 * pi * k_d * b_mm * (1.15 * b_mm + d_mm) / 1000


@formula(STN.printed("(2.1), (2.9)"), "Q_kN")
def weight_from_wire(*, g_N_m: float, l_m: float) -> float:
    return g_N_m * l_m / 1000


@formula(STN.restored("8.7"), "F_T")
def change_of_direction(
    *, kappa_1m: float, l_1_m: float, l_2_m: float, s_1_m: float, s_m: float, s_2_m: float
) -> float:
    return kappa_1m * (l_1_m + l_2_m) / 2 + (s_1_m - s_m) / l_1_m + (s_2_m - s_m) / l_2_m


@formula(STN.restored("8.7"), "F_T")
def run_off_to_anchor(*, kappa_1m: float, l_1_m: float, s_1_m: float, s_m: float) -> float:
    return kappa_1m * l_1_m / 2 + (s_1_m - s_m) / l_1_m


@formula(STN.printed("3.11"), "q_N_m")
def resultant_load(*, g_N_m: float, p_N_m: float) -> float:
    return sqrt(g_N_m**2 + p_N_m**2)


_ICE = {"messenger": ice_on_messenger, "contact": ice_on_contact_wire, "feeder": ice_on_wire}


def per_metre(sheet: Sheet, wires: Exposure, climate: Climate) -> PerMetre:
    ice, half_ice = (
        sheet.run(_ICE[wires.role], b_mm=b_mm, d_mm=wires.mean_diameter_mm)
        for b_mm in (climate.b_mm, climate.b_mm / 2)
    )
    contact = wires.role == "contact"
    iced_mm = wires.diameter_mm + (1 if contact else 2) * climate.b_mm
    in_wind = 1 if contact else wires.count
    wind = sheet.run(
        mean_wind_on_wire, C_x=wires.cx, q_Pa=climate.q_wind_Pa, d_mm=wires.diameter_mm
    )
    iced_wind = sheet.run(
        mean_wind_on_wire.named("p_ice_N_m"), C_x=wires.iced_cx, q_Pa=climate.q_ice_Pa, d_mm=iced_mm
    )
    count = wires.count
    return PerMetre(
        count * wires.weight_N_m, count * ice, count * half_ice, in_wind * wind, in_wind * iced_wind
    )


def droppers_per_metre(
    sheet: Sheet, *, weight_N_m: float, d_mm: float, contact_wires: int, b_mm: float
) -> PerMetre:
    """The wind on them is in the wires' C_x."""
    k_d = sheet.constant("line.dropper_ice", str(contact_wires))
    ice, half = (sheet.run(ice_on_droppers, k_d=k_d, b_mm=b, d_mm=d_mm) for b in (b_mm, b_mm / 2))
    return PerMetre(weight_N_m, ice, half)


def carrying(messenger: PerMetre, *hung: PerMetre) -> PerMetre:
    """A messenger with the weight and ice of what hangs from it, and with its own wind."""
    parts = (messenger, *hung)
    return PerMetre(
        sum(part.weight_N_m for part in parts),
        sum(part.ice_N_m for part in parts),
        sum(part.half_ice_N_m for part in parts),
        messenger.wind_N_m,
        messenger.iced_wind_N_m,
    )


@dataclass(frozen=True, eq=False)
class Strung:
    """A wire in its climate and under its tension, ready to be hung on any support."""

    role: Role
    load: PerMetre  # what its own support point takes: a contact wire's weight is the messenger's
    xi: tuple[float, float]  # bare and iced
    tension: Tension
    point_kN: float = 0.0  # the point loads of one span


def turn_of(sheet: Sheet, path: Path) -> float:
    """The share of a wire's tension that acts along +y."""
    if path.before_m and path.after_m:
        return sheet.run(
            change_of_direction,
            kappa_1m=path.kappa_1m,
            l_1_m=path.before_m,
            l_2_m=path.after_m,
            s_1_m=path.s_before_m,
            s_m=path.s_m,
            s_2_m=path.s_after_m,
        )
    far_m = path.s_before_m if path.before_m else path.s_after_m
    return sheet.run(
        run_off_to_anchor, kappa_1m=path.kappa_1m, l_1_m=2 * path.span_m, s_1_m=far_m, s_m=path.s_m
    )


def wire_load(
    sheet: Sheet,
    wire: Strung,
    climate: Climate,
    path: Path,
    *,
    y_m: float,
    z_m: float,
    pull: float = 0.0,
) -> WireLoad:
    load, l_m = wire.load, path.span_m
    nu = sheet.curve("line.correlation", l_m=l_m)

    def wind_kN(name: str, q_Pa: float, p_N_m: float, m: float, xi: float) -> float:
        alpha = unevenness(sheet, q_Pa)
        on_wire = wind_from_wire.named(name)
        return sheet.run(on_wire, alpha=alpha, p_N_m=p_N_m, l_m=l_m, nu=nu, m=m, xi=xi)

    def down_kN(name: str, g_N_m: float) -> float:
        return g_N_m and sheet.run(weight_from_wire.named(name), g_N_m=g_N_m, l_m=l_m)

    return WireLoad(
        part=wire.role,
        y_m=y_m,
        z_m=z_m,
        weight_kN=down_kN("Q_kN", load.weight_N_m) + wire.point_kN,
        ice_kN=down_kN("Q_ice_kN", load.ice_N_m),
        half_ice_kN=weight_from_wire(g_N_m=load.half_ice_N_m, l_m=l_m),
        wind_kN=wind_kN("P_kN", climate.q_wind_Pa, load.wind_N_m, climate.m_wind, wire.xi[0]),
        iced_wind_kN=wind_kN(
            "P_ice_kN", climate.q_ice_Pa, load.iced_wind_N_m, climate.m_ice, wire.xi[1]
        ),
        tension=wire.tension,
        turn=turn_of(sheet, path),
        pull=pull,
    )
