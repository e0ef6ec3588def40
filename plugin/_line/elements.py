"""Tracks, spans and masts as the elements of the results, and as bodies for a new model."""

from collections.abc import Iterator, Mapping
from itertools import pairwise

import numpy as np

from ...calc.line.model import MastShape
from ...calc.results import Element, QuantityValue
from ...common.types import Point
from ...geometry.line.found import Track
from ...geometry.line.plan import Mast
from ...geometry.line.runs import Place
from ...geometry.products import LINE_SET, Bar, Product, Trace
from .handover import Supported
from .masts import MastResult
from .routes import Standing, track_id
from .survey import Survey

_MAST_QUANTITIES = (
    *("name", "track", "chainage_m", "side", "offset_m", "radius_m", "stagger_m", "anchoring"),
    *("mast_type", "base_moment_kNm", "moment_to_track_kNm", "moment_to_field_kNm"),
    *("base_shear_kN", "base_axial_force_kN", "span_utilisation", "anchor_pull_kN"),
)
_WIRE_M = 0.05  # drawn thicker than it is, so that a viewer shows it


def _point(xy: object) -> Point:
    x, y = np.round(np.asarray(xy, float), 6).tolist()
    return x, y


def _radius_m(curvature_1m: float) -> float | None:
    return round(1 / abs(curvature_1m), 3) if curvature_1m else None


def track_elements(survey: Survey) -> Iterator[Element]:
    counts = {run.track: len(ids) for run, ids in survey.span_ids.items()}
    for n, track in enumerate(survey.plan.tracks):
        axis = track.axis
        radii_m = tuple(round(radius_m, 3) for radius_m in axis.arc_radii_m())
        sharpest_m = _radius_m(float(np.abs(axis.curvature_1m(axis.stations_m)).max()))
        quantities: dict[str, QuantityValue] = {
            "name": track.name,
            "length_m": axis.length_m,
            "start_chainage_m": track.chainage_m(0.0),
            "end_chainage_m": track.chainage_m(axis.length_m),
            "radii_m": radii_m,
            "min_radius_m": min(radii_m, default=sharpest_m),
            "span_count": counts.get(n, 0),
        }
        yield Element(
            track_id(n), "track", track.source_ids, (), _point(axis.points_m[0]), quantities
        )


def _holder(place: Place) -> Mast:
    return (*place.masts, *place.legs)[0]


def span_elements(survey: Survey) -> Iterator[Element]:
    """A span has no entity of its own. It goes by its track's, where the track is only one."""
    for run, span_ids in survey.span_ids.items():
        track = survey.plan.tracks[run.track]
        middles_m = [(first.station_m + last.station_m) / 2 for first, last in pairwise(run.places)]
        points_m = track.axis.at(middles_m)[0]
        source_ids = track.source_ids if len(track.source_ids) == 1 else ()
        curvatures_1m = track.axis.curvature_1m(middles_m).tolist()
        for n, span_id in enumerate(span_ids):
            first, last = (_holder(place) for place in run.places[n : n + 2])
            result = survey.spans.get(span_id)
            quantities: dict[str, QuantityValue] = {
                "length_m": run.lengths_m[n],
                "max_length_m": result.longest_m if result else None,
                "track": track.name,
                "chainage_m": track.chainage_m(middles_m[n]),
                "radius_m": _radius_m(curvatures_1m[n]),
                "between": (first.id, last.id),
            }
            yield Element(span_id, "span", source_ids, (), _point(points_m[n]), quantities)


def mast_element(survey: Survey, mast: Mast, result: MastResult, supported: Supported) -> Element:
    """Every mast has every quantity, if only as None. The line's own figures prevail."""
    own: dict[str, QuantityValue] = {
        "name": mast.name,
        "anchoring": survey.markings[mast].anchoring,
        "mast_type": result.type_name,
    }
    if foot := mast.foot:
        track = survey.plan.tracks[foot.track]
        own["track"], own["chainage_m"] = track.name, track.chainage_m(foot.station_m)
        own["side"], own["offset_m"] = "left" if foot.left_m >= 0 else "right", abs(foot.left_m)
        own["radius_m"] = _radius_m(foot.curvature_1m)
    if standing := survey.standing.get(mast):
        own["stagger_m"] = standing.stagger_m
        own["span_utilisation"] = _span_utilisation(survey, standing)
        own["anchor_pull_kN"] = standing.loaded.loading.anchor_pull_kN()
    if demands := result.demands:
        own["base_moment_kNm"] = max(demands.to_track_kNm, -demands.to_field_kNm)
        own["moment_to_track_kNm"] = demands.to_track_kNm
        own["moment_to_field_kNm"] = demands.to_field_kNm
        own["base_shear_kN"], own["base_axial_force_kN"] = demands.shear_kN, demands.axial_kN
    known = {name: value for name, value in own.items() if value is not None}
    quantities = {
        **dict.fromkeys(_MAST_QUANTITIES),
        **supported.quantities.get(mast.id, {}),
        **known,
    }
    return Element(mast.id, "mast", mast.post.source_ids, (), mast.post.position_m, quantities)


def _span_utilisation(survey: Survey, standing: Standing) -> float | None:
    """Of the worse span beside a mast, as a model has no product for a span."""
    found = (survey.spans[span].check.utilisation for span in standing.spans)
    return max((utilisation for utilisation in found if utilisation), default=None)


def products_of(survey: Survey, shapes: Mapping[str, MastShape]) -> Iterator[Product]:
    """`shapes` has the masts that are not the line's own pole."""
    for n, track in enumerate(survey.plan.tracks):
        given = survey.line.tracks.get(track.name)
        yield _as_drawn(track_id(n), track.reversed() if given and given.reversed else track)
    for crossing in survey.plan.crossings:
        ends_m = tuple(leg.post.position_m for leg in crossing.legs)
        shown = {"Kind": "crossing", "Layer": crossing.tie.layer, **crossing.tie.attributes}
        yield Product(crossing.id, "IfcAnnotation", (Trace(ends_m),), properties={LINE_SET: shown})
    for mast in sorted(survey.plan.masts, key=lambda mast: mast.rank):
        shape, at_m = shapes.get(mast.id, survey.shape), mast.post.position_m
        body = Bar(
            (*at_m, 0.0), (*at_m, shape.height_m), (shape.top_width_m + shape.base_width_m) / 2
        )
        shown = {"Kind": "mast", "NUMBER": mast.name, **mast.post.attributes}
        yield Product(mast.id, "IfcColumn", (body,), properties={LINE_SET: shown})
    for run, wiring in survey.wirings.items():
        axis = survey.plan.tracks[run.track].axis
        held_m = axis.beside([place.station_m for place in run.places], wiring.staggers_m)
        z_m = wiring.route.holds[0].stretch.catenary.contact_height_m
        for span_id, (first, last) in zip(survey.span_ids[run], pairwise(held_m), strict=True):
            wire = Bar((*_point(first), z_m), (*_point(last), z_m), _WIRE_M)
            yield Product(span_id, "IfcCableSegment", (wire,))


def _as_drawn(element: str, track: Track) -> Product:
    """Arcs stay arcs, and a transition stays the chords that it was drawn with."""
    axis, shown = track.axis, {"Kind": "track", "Name": track.name}
    bulges = np.tan(axis.turns_rad / 4) * np.equal(*axis.curvatures_1m.T)
    trace = Trace(tuple(map(_point, axis.points_m)), bulges=tuple(bulges.tolist()))
    if track.gaps_m:
        shown["Gaps"] = " ".join(f"{station_m:.2f}" for gap in track.gaps_m for station_m in gap)
    return Product(element, "IfcAnnotation", (trace,), properties={LINE_SET: shown})
