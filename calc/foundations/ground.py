"""The ground at one support, and its resistance in each season."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from ...common.errors import OutOfScope
from ..provenance import STN_CE_141
from ..structures.requirements import need
from ..working import Sheet, formula

ROCK, WEAK, PEATY = "rock", "weak", "peaty"
KEY = "supports.ground"
Season = Literal["thawed", "summer", "winter", "winter_against"]


class Layer(NamedTuple):
    soil: str  # a row of table 7.7, or rock, or weak
    bottom_m: float  # below the design surface


class Stratum(NamedTuple):
    bottom_m: float
    R_u_kN_m3: float
    C_f_m: float


@dataclass(frozen=True)
class Slope:
    """The formation beside a foundation: it falls by `height_m`, `edge_m` away."""

    height_m: float
    edge_m: float = 0.0
    rise_m: float | None = None  # on the other side, for a foundation on the slope itself
    falls: int = -1  # 1 towards the track, -1 towards the field


@dataclass(frozen=True)
class Frost:
    depth_m: float  # of freezing, or of thawing over permafrost
    section: Literal["conditional", "unfavourable", "severe"]
    permafrost_top_m: float | None = None
    sandy: bool = False
    anti_heave: bool = False
    adfreeze_kPa: float | None = None
    shear_kPa: float | None = None


@dataclass(frozen=True)
class Rock:
    strength_MPa: float
    joint_spacing_m: float
    chart_delta: float | None = None


@dataclass(frozen=True)
class PileSoil:
    """What the norm gives in charts that are lost."""

    friction_kPa: float | None = None
    toe_kPa: float | None = None
    driving: str = "hammer"
    tension_stiffness_kN_m: float | None = None
    compression_stiffness_kN_m: float | None = None


@dataclass(frozen=True)
class Fill:
    age_years: float
    density_ratio: float


@dataclass(frozen=True)
class Ground:
    layers: tuple[Layer, ...]
    datum_m: float  # the foundation datum above the design surface
    track_m: float  # from the track's axis to the foundation's
    cover_m: float = 0.0  # loose ballast on the design surface
    main_track: bool = True
    beyond_ditch: bool = False
    slope: Slope | None = None
    frost: Frost | None = None
    rock: Rock | None = None
    piles: PileSoil = PileSoil()
    fill: Fill | None = None
    water_table_m: float | None = None
    unit_weight_kN_m3: float | None = None
    sulphate_mg_l: float | None = None
    chloride_mg_l: float = 0.0

    @property
    def seasons(self) -> tuple[Season, ...]:
        return ("summer", "winter", "winter_against") if self.frost else ("thawed",)

    def down_to(self, depth_m: float) -> list[Layer]:
        """The layers that a foundation of this depth stands in."""
        found = []
        for layer in self.layers:
            found.append(layer)
            if layer.bottom_m >= depth_m - 1e-9:
                return found
        raise OutOfScope("foundation.below_layers", depth_m=depth_m, known_m=found[-1].bottom_m)

    def require_none_of(self, soils: tuple[str, ...], depth_m: float) -> None:
        for soil, _ in self.down_to(depth_m):
            if soil in soils:
                raise OutOfScope(f"foundation.in_{soil}")

    def soils_between(self, top_m: float, bottom_m: float) -> list[str]:
        """Downwards, as far as they are described."""
        tops_m = (0.0, *(layer.bottom_m for layer in self.layers))
        return [
            layer.soil
            for from_m, layer in zip(tops_m, self.layers, strict=False)
            if from_m < bottom_m and layer.bottom_m > top_m + 1e-9
        ]

    def soil_under(self, depth_m: float) -> str:
        """A base on the boundary of two layers rests on the lower one."""
        below = (layer for layer in self.layers if layer.bottom_m > depth_m + 1e-9)
        return ordinary(next(below, None) or self.down_to(depth_m)[-1])


def ordinary(layer: Layer) -> str:
    """The soil's name, if table 7.7 can speak for it."""
    if layer.soil in (ROCK, WEAK):
        raise OutOfScope(f"foundation.in_{layer.soil}")
    return layer.soil


@formula(STN_CE_141.printed("7.100"), "h_s_m")
def heaving_depth(*, h_f_m: float) -> float:
    return 2 * h_f_m / 3


@formula(STN_CE_141.restored("(7.129)"), "F_s_kN")
def sideways_heave(*, sigma_max_kPa: float, h_s_m: float, b_m: float) -> float:
    return 0.5 * sigma_max_kPa * h_s_m * b_m


def frost_section(frost: Frost) -> str:
    if frost.section == "severe":
        raise OutOfScope("foundation.severe_heave")
    return frost.section


def strata(sheet: Sheet, ground: Ground, depth_m: float, season: Season) -> list[Stratum]:
    """Table 7.7, or tables 7.10 and 7.11 where the ground heaves."""
    thawed = [_stratum(sheet, ordinary(layer), layer.bottom_m) for layer in ground.down_to(depth_m)]
    if season == "thawed":
        return thawed
    frost = need(ground.frost, f"{KEY}.frost")
    section = frost_section(frost)
    share, best = sheet.constant("foundations.thawed_share", section), _stratum(sheet, "stiff", 0)
    top_m = min(frost.permafrost_top_m or depth_m, depth_m)
    frozen_m = 0.0 if season == "summer" else min(frost.depth_m, top_m)
    found = [
        Stratum(min(bottom_m, top_m), share * min(R, best.R_u_kN_m3), share * min(C, best.C_f_m))
        for bottom_m, R, C in thawed
        if bottom_m > frozen_m
    ]
    if frozen_m:
        row = f"{section}_{'against' if season == 'winter_against' else 'with'}"
        found.insert(0, _frozen(sheet, row, frozen_m))
    if top_m < depth_m:
        found.append(_frozen(sheet, "permafrost", depth_m))
    return found


def _stratum(sheet: Sheet, soil: str, bottom_m: float) -> Stratum:
    R_u_kN_m3 = sheet.constant("foundations.soil_resistance", soil)
    return Stratum(bottom_m, R_u_kN_m3, sheet.constant("foundations.soil_spread", soil))


def _frozen(sheet: Sheet, row: str, bottom_m: float) -> Stratum:
    R_u_kN_m3 = sheet.constant("foundations.frozen_resistance", row)
    return Stratum(bottom_m, R_u_kN_m3, sheet.constant("foundations.frozen_spread", row))
