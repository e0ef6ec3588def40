"""The floors as discs, on the supports and under the wind of the braced frame."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...calc.figures import Chart, Curve
from ...calc.industrial import catalogue
from ...calc.industrial.discs import checks as discs
from ...calc.industrial.discs.beam import Prop
from ...calc.industrial.frames.analysis import Analysis
from ...calc.industrial.frames.layout_rules import along
from ...calc.industrial.frames.model import X, Y
from ...calc.results import withheld
from ...calc.working import Sheet
from ...common.messages import message, warning
from ...geometry.industrial.discs import Plate, plate_of, stretches
from .._building.assessing import BUILDING_ID, with_layout_limits
from .._discipline import Contribution
from .._project import industrial as typed
from .entries import disc_entries
from .erection import erection_share
from .frames import Braced
from .share import Quantities, Share
from .survey import Survey

# An opening within this width of a row cuts its chord. A girder lies under the slabs.
_CHORD_WIDTHS_M = {"tie_slab": 1.4, "girder": 0.02}
_CHART_POINTS = 121


@dataclass(frozen=True, eq=False)
class _Alike:
    plate: Plate
    storeys: list[int]


def disc_shares(found: Survey, table: typed.Discs, braced: Braced) -> list[Share]:
    floors = _distinct_floors(found)
    sizes = [
        (found.storey_names[own.storeys[0]], own.plate.openings.area, own.plate.outline.area)
        for own in floors
        if own.plate.outline.area
    ]
    checks = [discs.openings_check(Sheet(found.job.tables), BUILDING_ID, sizes)] if sizes else []
    quantities: Quantities = {"openings_ratio": checks[0].demand if checks else None}
    analysis, findings, bent = braced.assessment.analysis, [], []
    limit = braced.assessment.checks[1].limit
    if not all(len(own.plate.columns_m) for own in floors):
        limit, analysis = message("limit.no_columns"), None
    calculated = [
        catalogue.blank(i, BUILDING_ID) for i in (catalogue.CHORDS, catalogue.JOINT_SHEAR)
    ]
    if analysis:
        bent = [
            discs.bend(found.job.tables, BUILDING_ID, disc, table_1_m=table.max_overhang_m)
            for own in floors
            for disc in _discs(found, analysis, own)
        ]
        calculated = [
            discs.chords_check(BUILDING_ID, bent),
            discs.shear_check(BUILDING_ID, bent, table.joint_shear_kN_m),
        ]
        calculated = [replace(c, basis=analysis.workings[:2] + c.basis) for c in calculated]
        findings += discs.screening(bent, tabulated=table.max_overhang_m is not None)
        quantities |= _figures(bent)
    missing = [*braced.assembly.missing, *(["discs.girder_direction"] * found.girders_guessed)]
    checks += withheld(calculated, missing=missing, limit=limit)
    if found.girders_guessed:
        findings.append(warning("industrial.girders_guessed", direction=along(found.girder_axis)))
    own = Contribution(
        checks=tuple(with_layout_limits(checks, found.geometry, found.job.project)),
        findings=tuple(findings),
        charts=tuple(_charts(bent)),
        entries=disc_entries(found),
    )
    shares = [Share(own, {BUILDING_ID: quantities})]
    if table.grouting_deferred:
        across = [b.disc for b in bent if b.disc.direction == found.girder_axis]
        shares.append(erection_share(found, table, braced, floors[0].plate, across, missing, limit))
    return shares


def _distinct_floors(found: Survey) -> list[_Alike]:
    layout, alike = found.job.layout, dict[object, _Alike]()
    for n in range(len(found.geometry.braced)):
        plan = found.geometry.floors[n].plan
        drawn = tuple(s for s in layout.drawn.get("slab_openings", ()) if n in s.storeys)
        key = plan.wkb, tuple(layout.in_storey("column", n)), drawn
        if key not in alike:
            alike[key] = _Alike(plate_of(layout, n, plan), [])
        alike[key].storeys.append(n)
    return list(alike.values())


def _discs(found: Survey, analysis: Analysis, floors: _Alike) -> Iterator[discs.Disc]:
    """Of equal floors, the one that takes the most wind."""
    for d in (X, Y):
        forces_kN: list[float] = analysis.winds[d].on_building_kN.tolist()
        storey = max(floors.storeys, key=lambda n: round(forces_kN[n], 6))
        if forces_kN[storey] <= 0:
            continue
        # The chords run across the wind.
        chord = "tie_slab" if d == found.girder_axis else "girder"
        bays = stretches(floors.plate, 1 - d, chord_width_m=_CHORD_WIDTHS_M[chord])
        props, cross = (
            [
                Prop(s.centre_m[1 - d], s.type.wind_stiffness_kNm2, s.centre_m[d])
                for s in analysis.frame.resisting(direction)
            ]
            for direction in (d, 1 - d)
        )
        yield discs.Disc(
            found.storey_names[storey],
            d,
            chord,
            [discs.Bay(bay.from_m, bay.to_m, bay.chords_m, bay.depth_m) for bay in bays],
            props,
            cross,
            forces_kN[storey],
            max(one.order.K_eta or 1.0 for one in analysis.resisting(d)),
        )


def _figures(bent: Sequence[discs.Bent]) -> Quantities:
    return {
        "disc_moment_kNm": max(estimate.demand for b in bent for estimate in b.chords),
        "disc_shear_kN": max(b.shear_kN for b in bent),
        "disc_unit_shear_kN_m": max(b.shear_kN_m for b in bent),
        "disc_overhang_m": max(b.lengths_m[0] for b in bent),
        "disc_span_m": max(b.lengths_m[1] for b in bent),
    }


def _charts(bent: Sequence[discs.Bent]) -> Iterator[Chart]:
    """The moments of the governing floor, under the capacity that its openings leave."""
    if not bent:
        return
    worst = max(bent, key=lambda b: round(max(e.utilisation for e in b.chords), 9))
    beam, disc = worst.beam, worst.disc
    x_m = np.union1d(np.linspace(*disc.ends_m, _CHART_POINTS), beam.stations_m(*disc.ends_m))
    curves = [
        Curve(
            message(f"method.{name}"),
            tuple(zip(x_m.tolist(), np.abs(diagram(x_m)[0]).tolist(), strict=True)),
        )
        for name, diagram in ((discs.SIMPLE, beam.simple), (discs.RIGID, beam.rigid))
    ]
    steps = zip(disc.bays, worst.capacities_kNm, strict=True)
    capacity = tuple((x, M_u_kNm) for bay, M_u_kNm in steps for x in (bay.from_m, bay.to_m))
    curves.append(Curve(message("chart.disc_capacity"), capacity, "dashed"))
    title = message("chart.disc_moments", storey=disc.storey, direction=along(disc.direction))
    yield Chart(title, BUILDING_ID, f"{'yx'[disc.direction]}_m", "moment_kNm", tuple(curves))
