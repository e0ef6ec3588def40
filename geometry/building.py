"""Everything that is measured from a building's layout."""

from dataclasses import dataclass
from itertools import count

from ..common.messages import Finding, info
from .diaphragms import Bracing, Diaphragm, bracing_findings, column_plan, find_bracing
from .floors import Floor, floor_findings, floor_over
from .load_areas import LoadAreas, load_areas
from .model import Layout, Member, Storey
from .options import ReadOptions, selects
from .spans import Span, girder_spans, grid_lines

_PREFIXES = {"column": "C", "wall": "W", "slab": "S", "footing": "F"}


@dataclass(frozen=True, eq=False)
class BuildingGeometry:
    layout: Layout
    floors: tuple[Floor, ...]  # over every storey, an attic included
    diaphragms: tuple[Diaphragm, ...]
    load_areas: tuple[LoadAreas, ...]  # of every braced storey
    spans: tuple[Span, ...]
    grid_m: tuple[list[float], list[float]]
    names: dict[Member, str]
    findings: tuple[Finding, ...]

    @property
    def braced(self) -> tuple[Storey, ...]:
        """Every storey but an attic."""
        return tuple(storey for storey in self.layout.storeys if not storey.attic)


def measure_building(layout: Layout, options: ReadOptions) -> BuildingGeometry:
    floors = [floor_over(layout, n, options.joint_gap_m) for n in range(len(layout.storeys))]
    braced = [f.plan for f, s in zip(floors, layout.storeys, strict=True) if not s.attic]
    bracing = find_bracing(layout, braced, options)
    numbers = {kind: count(1) for kind in _PREFIXES}
    names = {
        m: f"{_PREFIXES[m.kind]}{next(numbers[m.kind])}"
        for m in layout.members
        if m.kind in _PREFIXES
    }
    findings = [*floor_findings(layout, floors), *bracing_findings(bracing, names)]
    if excluded := [m for m in layout.members if selects(m, options.exclude)]:
        findings.append(
            info(
                "layout.excluded", (i for m in excluded for i in m.source_ids), count=len(excluded)
            )
        )
    return BuildingGeometry(
        layout=layout,
        floors=tuple(floors),
        diaphragms=tuple(bracing.diaphragms),
        load_areas=tuple(_load_areas(layout, n, floors[n], bracing) for n in range(len(braced))),
        spans=tuple(girder_spans(layout)),
        grid_m=grid_lines(layout, bracing.diaphragms),
        names=names,
        findings=tuple(findings),
    )


def _load_areas(layout: Layout, storey: int, floor: Floor, bracing: Bracing) -> LoadAreas:
    pieces = [p for diaphragm in bracing.diaphragms for p in diaphragm.pieces if p.storey == storey]
    joined = {column for piece in pieces for column in piece.columns}
    others = [
        (column, column_plan(column, layout.storeys[storey]))
        for column in layout.in_storey("column", storey)
        if column not in joined
    ]
    others += [(loose.wall, loose.plan) for loose in bracing.loose if loose.storey == storey]
    return load_areas(floor.plan, pieces, others)
