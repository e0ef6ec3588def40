"""A braced frame's elements, quantities, marks and schedules."""

from collections.abc import Iterator

import numpy as np

from ...calc.figures import Cell, Chart, Curve, Line, Mark, Plan, Schedule, Tag, storeys_title
from ...calc.industrial.frames.assessment import Assessment
from ...calc.industrial.frames.model import X, Y
from ...calc.industrial.frames.panel_checks import Checked
from ...calc.industrial.frames.series import drift_limit_mm
from ...calc.plane import rectangle
from ...calc.results import Element
from ...calc.working import Sheet
from ...common.messages import message
from ...geometry.products import Bar, Product
from .._building.assessing import BUILDING_ID
from .._discipline import Contribution
from .entries import bracing_entries
from .frames import Braced, frame_checks, frame_findings
from .panel_types import Typed, type_name
from .share import Quantities, Share
from .survey import Survey

_DRAWN_WIDTH_M, _BRACE_DIAMETER_M = 0.3, 0.15  # only to be seen
_FORCES = (
    "K_wind", "K_phi", "K_eta", "conditional_front_m", "wind_shear_kN", "wind_moment_kNm",
    "vertical_moment_kNm", "drift_mm", "full_drift_mm", "model_drift_mm",
)  # fmt: skip


def panel_share(found: Survey, known: Typed | None, *, checked: bool) -> Share:
    """The panels as geometry gives them. Those of a `checked` building share its verdict."""
    frame, names = found.job.layout.frame, found.storey_names
    elements = tuple(
        Element(
            panel.id,
            "bracing_panel",
            panel.source_ids,
            tuple(names[n] for n in panel.storeys),
            frame.world_point(panel.centre_m),
            {"span_m": panel.span_m, "resists": "XY"[panel.direction]},
            BUILDING_ID if checked else None,
        )
        for panel in found.panels
    )
    own = Contribution(
        elements,
        plans=tuple(_plans(found)),
        products=tuple(_products(found, known)),
        entries=bracing_entries(found),
    )
    return Share(own)


def frame_share(found: Survey, braced: Braced) -> Share:
    assessment, checks = braced.assessment, frame_checks(found, braced)
    quantities = {BUILDING_ID: _building(assessment)}
    if checks[0].demand and assessment.stability is None:
        quantities[BUILDING_ID] |= {"weight_kN": checks[0].demand, "critical_weight_kN": 0.0}
    rows = [(checked, _support(assessment, n)) for n, checked in enumerate(assessment.supports)]
    # A diaphragm that resists both ways shows the direction in which it takes more wind.
    for checked, figures in sorted(rows, key=lambda row: row[0].loaded.response.moment_kNm):
        support = checked.loaded.support
        if not support.diaphragm:
            computed = support.id in braced.assembly.computed
            figures = figures | {"stiffness_source": "computed" if computed else "typed"}
        quantities[support.id] = figures
    own = Contribution(
        checks=tuple(checks),
        findings=tuple(frame_findings(found, braced)),
        charts=tuple(_drift_charts(assessment)),
        schedules=tuple(_schedules(rows)) if rows else (),
    )
    if assessment.analysis is None:
        return Share(own, quantities)
    y_m, x_m = assessment.analysis.sharing.wind.centres_m
    return Share(own, quantities, found.job.layout.frame.world_point((x_m, y_m)))


def _building(assessment: Assessment) -> Quantities:
    stability, analysis = assessment.stability, assessment.analysis
    quantities: Quantities = {}
    if stability:
        weight_kN, index = sum(stability.frame.weights_kN), max(o.index for o in stability.orders)
        quantities |= {
            "weight_kN": weight_kN,
            "critical_weight_kN": stability.models.critical_weight_kN,
            "series_critical_weight_kN": weight_kN / index if index else None,
        }
    if analysis:
        quantities |= {
            "top_drift_mm": float(analysis.envelope.edge_drifts_mm.max()),
            "frame_method": "symmetric" if analysis.symmetric else "general",
            "edge_drifts_mm": tuple(edge.drift_mm for edge in assessment.edges),
            "column_moments_kNm": tuple(edge.moment_kNm for edge in assessment.edges),
            "column_shears_kN": tuple(edge.shear_kN for edge in assessment.edges),
        }
    return quantities


def _support(assessment: Assessment, number: int) -> Quantities:
    assert assessment.analysis is not None
    checked = assessment.supports[number]
    support, order, response = checked.loaded.support, checked.loaded.order, checked.loaded.response
    sway, fixings = response.worse, checked.fixings
    quantities: Quantities = {
        "panel_type": support.type.name or None,
        "wind_stiffness_kNm2": support.type.wind_stiffness_kNm2,
        "vertical_stiffness_kNm2": support.type.vertical_stiffness_kNm2,
        "rocking_stiffness_kNm": support.base.rocking_kNm,
        "columns_per_panel": order.n,
        "K_wind": response.K_wind,
        "K_phi": order.K_phi,
        "K_eta": order.K_eta,
        "conditional_front_m": response.conditional_front_m,
        "wind_shear_kN": response.shear_kN,
        "wind_moment_kNm": response.moment_kNm,
        "vertical_moment_kNm": max(own.vertical_kNm for own in response.sways),
        "axial_force_kN": support.loads.full.axial_kN,
        "drift_parts_mm": (sway.wind_mm, sway.vertical_mm, sway.tilt_mm),
        "drift_mm": sway.drift_mm,
        "full_drift_mm": max(own.full_mm for own in response.sways),
        "model_drift_mm": float(assessment.analysis.envelope.drifts_mm[number]),
    }
    if fixings:
        quantities |= {
            "holding_load_kN": support.loads.holding_kN,
            "static_tension_kN": max(checked.tension_kN or 0.0, 0.0),
            "anchor_force_kN": fixings.anchor_kN,
            "socket_shear_kN": fixings.socket_shear_kN,
            "socket_moment_kNm": fixings.socket_moment_kNm,
        }
    return quantities


def _schedules(rows: list[tuple[Checked, Quantities]]) -> Iterator[Schedule]:
    forces: list[tuple[Cell, ...]] = []
    reactions: list[tuple[Cell, ...]] = []
    for checked, figures in rows:
        which = checked.loaded.support.id, "XY"[checked.loaded.support.direction]
        cells = (figures[name] for name in _FORCES)
        forces.append((*which, *(cell if isinstance(cell, float) else None for cell in cells)))
        reactions += [
            (*which, message(f"industrial.{r.case}_load"), r.axial_kN, r.shear_kN, r.moment_kNm)
            for r in checked.reactions
        ]
    title = message("industrial.panel_schedule")
    yield Schedule(title, BUILDING_ID, ("element", "resists", *_FORCES), tuple(forces))
    columns = (
        "element",
        "resists",
        "vertical_case",
        "axial_force_kN",
        "shear_force_kN",
        "moment_kNm",
    )
    yield Schedule(
        message("industrial.foundation_schedule"), BUILDING_ID, columns, tuple(reactions)
    )


def _drift_charts(assessment: Assessment) -> Iterator[Chart]:
    """The drift of the top across each front, from the outermost column to the other."""
    if (analysis := assessment.analysis) is None:
        return
    limit_mm = drift_limit_mm(Sheet(analysis.stability.tables), analysis.frame.height_m)
    for d in (X, Y):
        ends_m = analysis.frame.columns.extents_m[1 - d]
        own = [(one.support.at_m, one.response) for one in analysis.resisting(d)]
        curves = (
            Curve(
                message("method.series"), tuple((at, r.worse.drift_mm) for at, r in own), "points"
            ),
            Curve(
                message("chart.fuller_drift"),
                tuple((at_m, max(sway.full_mm for sway in r.sways)) for at_m, r in own),
                "points",
            ),
            Curve(
                message("chart.model_edges"),
                tuple(zip(ends_m, analysis.envelope.edge_drifts_mm[d].tolist(), strict=True)),
                "points",
            ),
            Curve(message("chart.drift_limit"), tuple((at, limit_mm) for at in ends_m), "dashed"),
        )
        title = message("chart.frame_drift", direction=message(f"industrial.along_{'xy'[d]}"))
        yield Chart(title, BUILDING_ID, f"{'yx'[d]}_m", "drift_mm", curves)


def _plans(found: Survey) -> Iterator[Plan]:
    frame, by_storeys = found.job.layout.frame, dict[tuple[int, ...], list[Mark]]()
    for panel in found.panels:
        corners = tuple(map(frame.world_point, rectangle(*panel.ends_m, _DRAWN_WIDTH_M)))
        by_storeys.setdefault(panel.storeys, []).extend(
            [
                Line("verdict", corners, closed=True, element=panel.id),
                Line("verdict", corners[::2], element=panel.id),
                Line("verdict", corners[1::2], element=panel.id),
                Tag(frame.world_point(np.average(panel.ends_m, axis=0, weights=(1, 3))), panel.id),
            ]
        )
    for storeys, marks in by_storeys.items():
        names = tuple(found.storey_names[n] for n in storeys)
        yield Plan(storeys_title(names), names, tuple(marks))


def _products(found: Survey, known: Typed | None) -> Iterator[Product]:
    """A plan does not show the lattice, so every panel is given a triangular one."""
    layout = found.job.layout
    for panel in found.panels:
        name = type_name(known, panel.id, panel.names) if known else None
        *feet, apex = map(layout.frame.world_point, np.array([*panel.ends_m, panel.centre_m]))
        for n in panel.storeys:
            storey = layout.storeys[n]
            bars = (
                Bar((*f, storey.elevation_m), (*apex, storey.top_m), _BRACE_DIAMETER_M)
                for f in feet
            )
            yield Product(panel.id, "IfcMember", tuple(bars), n, type_name=name)
