"""What each diaphragm stands on: a rigid base, drawn footings, or typed stiffnesses."""

from collections.abc import Sequence
from dataclasses import dataclass

from ...calc.diaphragms.building import Footing
from ...calc.diaphragms.footings import Soil
from ...calc.units import KPA_PER_MPA
from ...common.errors import InputError
from ...common.graph import components
from ...common.messages import Finding, info
from ...geometry.building import BuildingGeometry
from ...geometry.shapes import near_pairs, polygons_of, welded
from .._project import building as tables
from .shapes import pad_of

_LEAST_SEATED_SHARE = 0.5  # of a diaphragm's base, for the drawn footings to be its own


@dataclass(frozen=True)
class Foundations:
    footing_of: Sequence[int | None]  # by diaphragm
    footings: tuple[Footing, ...] = ()
    soil: Soil | None = None
    missing: tuple[str, ...] = ()
    findings: tuple[Finding, ...] = ()


def foundations_of(
    typed: tables.Foundation, overrides: Sequence[tables.Diaphragm], geometry: BuildingGeometry
) -> Foundations:
    """Once any part of the base is soft, none of it is taken as rigid by default."""
    diaphragms = geometry.diaphragms
    has_own = any(own.footing_stiffness_kNm for own in overrides)
    if typed.raft_stiffness_kNm and (has_own or typed.soil_modulus_MPa):
        raise InputError("project.two_foundations")
    if typed.raft_stiffness_kNm:
        return Foundations(
            [0] * len(diaphragms), (Footing(stiffness_kNm=typed.raft_stiffness_kNm),)
        )
    if typed == tables.Foundation() and not has_own:
        return Foundations([None] * len(diaphragms), findings=(info("default.rigid_base"),))

    drawn = polygons_of(
        welded((m.plan for m in geometry.layout.of_kind("footing") if m.bearing), 0.001)
    )
    bases = [diaphragm.base for diaphragm in diaphragms]
    under: list[list[int]] = [[] for _ in diaphragms]
    for d, f in near_pairs(bases, drawn):
        if not overrides[d].footing_stiffness_kNm and polygons_of(bases[d].intersection(drawn[f])):
            under[d].append(f)
    seated = [
        sum(base.intersection(drawn[f]).area for f in own) >= _LEAST_SEATED_SHARE * base.area
        for base, own in zip(bases, under, strict=True)
    ]
    soil, missing = _soil(typed) if any(seated) else (None, [])
    missing += [
        f"diaphragms.{diaphragm.id}.footing_stiffness_kNm"
        for diaphragm, own, is_seated in zip(diaphragms, overrides, seated, strict=True)
        if not is_seated and not own.footing_stiffness_kNm
    ]

    first_on: dict[int, int] = {}
    sharing = [(d, first_on.setdefault(f, d)) for d, own in enumerate(under) for f in own]
    footing_of, footings, irregular = [0] * len(diaphragms), [], []
    for number, group in enumerate(components(len(diaphragms), sharing)):
        pads = [pad_of(drawn[f]) for f in sorted({f for d in group for f in under[d]})]
        footings.append(
            Footing(tuple(pad for pad, _ in pads), overrides[group[0]].footing_stiffness_kNm)
        )
        for d in group:
            footing_of[d] = number
        if not all(regular for _, regular in pads):
            irregular += [diaphragms[d].id for d in group]
    findings = (info("caution.irregular_footing", names=irregular),) if irregular else ()
    return Foundations(footing_of, tuple(footings), soil, tuple(missing), findings)


def _soil(typed: tables.Foundation) -> tuple[Soil | None, list[str]]:
    poisson = typed.soil if typed.soil_poisson is None else typed.soil_poisson
    if typed.soil_modulus_MPa is not None and poisson is not None:
        return Soil(typed.soil_modulus_MPa * KPA_PER_MPA, poisson), []
    values = {
        "foundation.soil_modulus_MPa": typed.soil_modulus_MPa,
        "foundation.soil_poisson": poisson,
    }
    return None, [key for key, value in values.items() if value is None]
