"""What each panel or diaphragm of a braced frame stands on."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from shapely.geometry.base import BaseGeometry

from ...calc.industrial.frames.loads import base_stiffness_kNm
from ...calc.industrial.frames.model import Base
from ...calc.units import KPA_PER_MPA
from ...calc.working import Sheet
from ...common.types import Point
from ...geometry.model import Member
from ...geometry.shapes import centre_of, near_pairs, polygons_of, welded
from .._discipline import Job
from .._project import building as tables
from .._project import industrial as typed
from .panel_types import Typed
from .survey import Survey

_RECTANGULAR = 0.95  # of the box round it


@dataclass(frozen=True, eq=False)
class Ground:
    """Once any part of the base is soft, none of it is taken as rigid by default."""

    job: Job
    soft: bool
    footings: dict[frozenset[Member], BaseGeometry]  # by all that stands on each
    middle_m: Point  # of the building

    def under(self, members: Sequence[Member]) -> BaseGeometry | None:
        """The footing that these stand on, and nothing else does."""
        return self.footings.get(frozenset(member for member in members if 0 in member.storeys))

    def base(
        self,
        sheet: Sheet,
        name: str,
        row: typed.Panel,
        members: Sequence[Member],
        direction: int,
        centre_m: Point,
    ) -> tuple[Base, list[str]]:
        """With the keys that it lacks. The series knows one rectangular footing to a support."""
        footing = self.under(members)
        size_m, offset_m, rocking_kNm, missing = None, 0.0, row.rocking_stiffness_kNm, []
        if footing is not None and footing.area >= _RECTANGULAR * footing.envelope.area:
            low, high = np.reshape(footing.bounds, (2, 2))
            size_m = float((high - low)[direction]), float((high - low)[1 - direction])
            offset_m = round(centre_m[direction] - float((low + high)[direction]) / 2, 6)
        soil = self.job.project.foundation
        if self.soft and rocking_kNm is None:
            poisson = soil.soil_poisson
            if poisson is None and soil.soil:
                poisson = sheet.constant("diaphragms.soil_poisson", soil.soil)
            if size_m is None or soil.raft_stiffness_kNm:
                missing = [f"bracing.panels.{name}.rocking_stiffness_kNm"]
            elif soil.soil_modulus_MPa is None or poisson is None:
                given = {"soil_modulus_MPa": soil.soil_modulus_MPa, "soil_poisson": poisson}
                missing = [f"foundation.{key}" for key, value in given.items() if value is None]
            else:
                rocking_kNm = base_stiffness_kNm(
                    sheet,
                    modulus_kPa=soil.soil_modulus_MPa * KPA_PER_MPA,
                    poisson=poisson,
                    length_m=size_m[0],
                    width_m=size_m[1],
                )
        outward = 1 if centre_m[direction] >= self.middle_m[direction] - 1e-6 else -1
        base = Base(
            rocking_kNm,
            None if row.rocking_stiffness_kNm else size_m,  # a typed stiffness is that of piles
            offset_m,
            row.footing_height_m,
            row.footing_weight_kN,
            outward * row.wall_moment_kNm,
        )
        return base, missing


def ground_of(found: Survey, known: Typed) -> Ground:
    layout, project = found.job.layout, found.job.project
    drawn = polygons_of(welded((m.plan for m in layout.of_kind("footing") if m.bearing), 0.001))
    standing = [*layout.in_storey("column", 0), *layout.in_storey("wall", 0)]
    on: list[set[Member]] = [set() for _ in drawn]
    for f, n in near_pairs(drawn, [member.plan.representative_point() for member in standing]):
        on[f].add(standing[n])
    soft = (
        project.foundation != tables.Foundation()
        or any(row.rocking_stiffness_kNm for row in (*known.rows.values(), *known.groups))
        or any(own.footing_stiffness_kNm for own in project.diaphragms.values())
    )
    middle_m = centre_of(found.geometry.floors[0].plan.envelope)
    return Ground(found.job, soft, dict(zip(map(frozenset, on), drawn, strict=True)), middle_m)
