"""The forces at the foot of a cantilever wall, from the levels of water and soil.

Soil and groundwater stand behind the wall, against the section's bottom face; a positive moment
stretches that face. Pressures act horizontally: nothing resting on a sloping face is counted.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise, product

import numpy as np

from ..provenance import SP_RK_HYDRAULIC as CODE
from ..units import GRAVITY_M_S2
from ..working import formula
from .materials import density_kg_m3
from .member import Member
from .pad import Pad
from .rows import DESIGN, SERVICE, Rows, joined, rows_of

WATER_KN_M3 = GRAVITY_M_S2
# Under its own weight alone a wall buckles at G = 7.84·EI/H² if it is prismatic (Greenhill), and at
# 6.59·EI/H² if it is a wedge (Dinnik). These are the effective lengths, as shares of its height.
_PRISM_LENGTH, _WEDGE_LENGTH = 1.12, 1.23
_LOADS = CODE.extension("4.4.6")


@formula(_LOADS, "F_kN")
def trapezoid_force(*, p_low_kPa: float, p_high_kPa: float, H_m: float, b_m: float) -> float:
    return (p_low_kPa + p_high_kPa) / 2 * H_m * b_m


@formula(_LOADS, "M_kNm")
def trapezoid_moment(
    *, p_low_kPa: float, p_high_kPa: float, H_m: float, b_m: float, F_kN: float, z_m: float
) -> float:
    return (p_low_kPa + 2 * p_high_kPa) * H_m**2 * b_m / 6 + F_kN * z_m


@formula(_LOADS, "G_kN")
def wall_weight(*, rho_kg_m3: float, V_m3: float) -> float:
    return 9.81 * rho_kg_m3 * V_m3 / 1000


@dataclass(frozen=True)
class Stem:
    """The wall above the section, over the section's width."""

    foot_m: float
    top_m: float
    volume_m3: float
    offset_m: float = 0.0  # of its centroid from the section's, towards the front


@dataclass(frozen=True)
class Backfill:
    level_m: float
    unit_weight_kN_m3: float
    submerged_kN_m3: float
    pressure_coefficient: float
    surcharge_kPa: float = 0.0


@dataclass(frozen=True)
class Levels:
    name: str
    kind: str = "main"
    front_water_m: float | None = None
    back_water_m: float | None = None
    backfilled: bool = True


@dataclass(frozen=True)
class Pressure:
    """A diagram that is straight between its levels, which rise from the foot."""

    source: str
    levels_m: tuple[float, ...]
    values_kPa: tuple[float, ...]

    def at(self, level_m: float) -> float:
        return float(np.interp(level_m, self.levels_m, self.values_kPa, right=0.0))


def tapered_stem(foot_m: float, top_m: float, member: Member, top_thickness_m: float) -> Stem:
    """With one face upright and the member's `sloping_face` battered."""
    low_m, high_m = member.section.height_m, top_thickness_m
    from_upright_m = (low_m**2 + low_m * high_m + high_m**2) / (3 * (low_m + high_m))
    towards_front = 1 if member.sloping_face == "bottom" else -1
    volume_m3 = member.section.profile.area_m2 * (1 + high_m / low_m) / 2 * (top_m - foot_m)
    return Stem(foot_m, top_m, volume_m3, towards_front * (low_m / 2 - from_upright_m))


def self_weight_length_m(height_m: float, *, battered: bool) -> float:
    return (_WEDGE_LENGTH if battered else _PRISM_LENGTH) * height_m


def pressures(stem: Stem, soil: Backfill | None, levels: Levels) -> list[Pressure]:
    """Normative pressures: the water in front, the water behind, and the soil."""

    def water(source: str, level_m: float | None) -> Pressure:
        surface_m = stem.foot_m if level_m is None else max(level_m, stem.foot_m)
        ends_m = stem.foot_m, min(surface_m, stem.top_m)
        return Pressure(source, ends_m, tuple(WATER_KN_M3 * (surface_m - z_m) for z_m in ends_m))

    found = [water("front_water", levels.front_water_m), water("back_water", levels.back_water_m)]
    if soil is None or not levels.backfilled or soil.level_m <= stem.foot_m:
        return [*found, water("soil", None)]
    table_m = stem.foot_m if levels.back_water_m is None else min(levels.back_water_m, soil.level_m)
    crest_m = min(soil.level_m, stem.top_m)
    bends_m = tuple(sorted({stem.foot_m, min(max(table_m, stem.foot_m), crest_m), crest_m}))

    def vertical_kPa(z_m: float) -> float:
        dry_m, sunk_m = soil.level_m - max(z_m, table_m), max(table_m - z_m, 0.0)
        return soil.surcharge_kPa + soil.unit_weight_kN_m3 * dry_m + soil.submerged_kN_m3 * sunk_m

    values_kPa = tuple(soil.pressure_coefficient * vertical_kPa(z_m) for z_m in bends_m)
    return [*found, Pressure("soil", bends_m, values_kPa)]


def cantilever_rows(
    pad: Pad, member: Member, stem: Stem, soil: Backfill | None, cases: Sequence[Levels]
) -> Rows:
    """For each case a service row, and design rows with soil and weight each high and low."""
    G_kN = pad.number(wall_weight, rho_kg_m3=density_kg_m3(pad, member.mix), V_m3=stem.volume_m3)
    return joined(
        [_case_rows(pad, member, stem, G_kN, case, pressures(stem, soil, case)) for case in cases]
    )


def _case_rows(
    pad: Pad, member: Member, stem: Stem, G_kN: float, case: Levels, diagrams: list[Pressure]
) -> Rows:
    b_m, (front, back, soil) = float(member.section.profile.widths_m.max()), diagrams
    resultants = np.array([_resultant(pad, case, diagram, b_m) for diagram in diagrams])
    soils = [
        pad.constant("hydraulic.load_factor", f"soil_{n}")
        for n in ("high", "low")
        if any(soil.values_kPa)
    ]
    weights = [pad.constant("hydraulic.load_factor", f"weight_{n}") for n in ("high", "low")]
    factors = [*product(soils or [1.0], weights)]
    factors += [(1.0, 1.0)] * (case.kind in ("main", "construction"))
    gamma_soil, gamma_weight = np.array(factors).T
    signs = np.column_stack([-np.ones(len(factors)), np.ones(len(factors)), gamma_soil])
    Q_kN, M_kNm = (signs @ resultants).T
    N_kN, M_kNm = gamma_weight * G_kN, M_kNm + gamma_weight * G_kN * stem.offset_m
    # What relieves an inclined crack: the least net load within its longest projection.
    reach_m = np.linspace(stem.foot_m, stem.foot_m + 2 * member.section.height_m, 5)
    net_kPa = signs @ np.array([[diagram.at(z_m) for z_m in reach_m] for diagram in diagrams])
    load_kN_m = b_m * np.maximum((net_kPa * np.sign(Q_kN)[:, None]).min(axis=1), 0.0)
    design = np.arange(len(factors)) < len(soils or [1.0]) * len(weights)
    for n in range(len(factors)):
        inputs = {"row": case.name, "gamma_f_E": gamma_soil[n], "gamma_f_G": gamma_weight[n]}
        pad.note(
            "step.cantilever_forces", _LOADS, inputs, N_kN=N_kN[n], M_kNm=M_kNm[n], Q_kN=Q_kN[n]
        )
    return rows_of(
        len(factors),
        name=case.name,
        kind=case.kind,
        group=np.where(design, DESIGN, SERVICE),
        N_kN=N_kN,
        M_kNm=M_kNm,
        Q_kN=Q_kN,
        p_bottom_kPa=back.values_kPa[0],
        p_top_kPa=front.values_kPa[0],
        load_kN_m=load_kN_m,
    )


def _resultant(pad: Pad, case: Levels, diagram: Pressure, b_m: float) -> tuple[float, float]:
    """The force and its moment about the foot."""
    force_kN, moment_kNm, pad = 0.0, 0.0, pad.when(any(diagram.values_kPa))
    shown = {"z_m": diagram.levels_m, "p_kPa": diagram.values_kPa}
    pad.note(f"hydraulic_pressure.{diagram.source}", _LOADS, {"row": case.name}, **shown)
    for (low_m, p_low), (high_m, p_high) in pairwise(
        zip(diagram.levels_m, diagram.values_kPa, strict=True)
    ):
        piece = {"p_low_kPa": p_low, "p_high_kPa": p_high, "H_m": high_m - low_m, "b_m": b_m}
        F_kN = pad.number(trapezoid_force, **piece)
        moment_kNm += pad.number(
            trapezoid_moment, F_kN=F_kN, z_m=low_m - diagram.levels_m[0], **piece
        )
        force_kN += F_kN
    return force_kN, moment_kNm
