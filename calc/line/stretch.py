"""A track's wires in one climate: the loads on a metre of each, ready for any span and mast."""

from dataclasses import dataclass

from ...common.types import Point
from ..provenance import STN_CE_141 as STN
from ..tables import Tables
from ..working import Sheet, Working
from .climate import LostChart
from .hanging import Exposure, PerMetre, Role, carrying, droppers_per_metre, per_metre
from .loading import Rules
from .model import Climate
from .wind import wire_drag
from .wires import Lacking, Wire


@dataclass(frozen=True, eq=False)
class Feeder:
    """Single wires on a bracket. They run parallel to the track and are not compensated."""

    wire: Wire
    count: int
    height_m: float
    arm_m: float  # from the mast's axis towards the field
    bracket_kN: float
    bracket_ice_kN: float
    tension_kN: float | None  # of one, at the annual mean; by default as tight as is allowed
    point_loads: tuple[Point, ...] = ()  # in each span: the share of its length, and the load in N


@dataclass(frozen=True, eq=False)
class Catenary:
    messenger: Wire
    contact: Wire
    contact_wires: int
    compensated: bool
    messenger_kN: float | None  # nominal; if semi-compensated, at the no-sag temperature
    contact_kN: float | None  # of one wire
    contact_height_m: float
    system_height_m: float
    string_m: float
    first_dropper_m: float
    steady_arm_m: float
    dropper_N_m: float  # for each contact wire
    dropper_mm: float
    cantilever_kN: float
    cantilever_ice_kN: float
    mid_anchor_kN: float | None
    feeders: tuple[Feeder, ...]


@dataclass(frozen=True)
class Charts:
    """What stands for the norm's lost charts."""

    pulsation: LostChart
    dynamic: LostChart
    ce: float | None = None
    k_T: float | None = None
    k_lambda: float | None = None


@dataclass(frozen=True)
class Weathered:
    load: PerMetre
    xi: tuple[float, float]  # bare and iced


@dataclass(frozen=True, eq=False)
class Stretch:
    tables: Tables
    catenary: Catenary
    charts: Charts
    rules: Rules
    K_kN: float  # of all the contact wires
    messenger: Weathered  # with all that hangs from it
    contact: Weathered
    feeders: tuple[Weathered, ...]  # of one wire each
    basis: tuple[Working, ...]

    @property
    def climate(self) -> Climate:
        return self.rules.climate


def stretch_of(
    tables: Tables, catenary: Catenary, charts: Charts, rules: Rules, site: Working
) -> Stretch:
    """`site` is the working of the climate."""
    sheet, climate, count = Sheet(tables), rules.climate, catenary.contact_wires

    def weathered(load: PerMetre) -> Weathered:
        weights = load.weight_N_m, load.weight_N_m + load.ice_N_m
        xi = charts.dynamic.at(weights[0]), charts.dynamic.at(weights[1])
        sheet.note("step.dynamic_chart", STN.unconfirmed("figure 2.4"), {"g_N_m": weights}, xi=xi)
        return Weathered(load, xi)

    contact = weathered(_load(sheet, catenary.contact, "contact", count, climate))
    own = _load(sheet, catenary.messenger, "messenger", 1, climate)
    droppers = droppers_per_metre(
        sheet,
        weight_N_m=count * catenary.dropper_N_m,
        d_mm=catenary.dropper_mm,
        contact_wires=count,
        b_mm=climate.b_mm,
    )
    messenger = weathered(carrying(own, contact.load, droppers))
    feeders = tuple(weathered(_load(sheet, f.wire, "feeder", 1, climate)) for f in catenary.feeders)
    K_kN = count * (catenary.contact_kN or _nominal_contact_kN(sheet, catenary.contact))
    wires = Working(f"{site.id}:wires", "working.wire_loads", site.element, sheet.steps)
    return Stretch(
        tables, catenary, charts, rules, K_kN, messenger, contact, feeders, (site, wires)
    )


def _load(sheet: Sheet, wire: Wire, role: Role, count: int, climate: Climate) -> PerMetre:
    g_N_m, d_mm = wire.read(sheet, g_N_m="weight_N_m", d_mm="diameter_mm")
    mean_mm = (d_mm + wire.read(sheet, A_mm="width_mm")[0]) / 2 if role == "contact" else d_mm
    drag = wire_drag(
        sheet,
        in_catenary=role != "feeder",
        twin=count > 1,
        d_mm=d_mm,
        embankment_m=climate.embankment_m,
    )
    return per_metre(sheet, Exposure(role, count, g_N_m, d_mm, mean_mm, *drag), climate)


def _nominal_contact_kN(sheet: Sheet, wire: Wire) -> float:
    if wire.mark not in sheet.tables["wires.contact_tension"].value:
        raise Lacking("line.catenary.contact_tension_kN")
    return sheet.constant("wires.contact_tension", wire.mark)
