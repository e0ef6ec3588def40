"""The line's charts: blow-off in the governing span, stringing curves and utilisation along it."""

from collections.abc import Iterator, Sequence

import numpy as np

from ...calc.figures import Chart, Curve
from ...calc.results import Check, Element
from ...common.messages import message
from ...common.types import Point
from .plans import fixed_wires, temperatures_degC
from .routes import track_id
from .survey import Survey

_MOST_TRACKS = 4


def charts_of(survey: Survey, elements: Sequence[Element], checks: Sequence[Check]) -> list[Chart]:
    return [*_blow_off(survey), *_stringing(survey), *_along_the_line(survey, elements, checks)]


def _blow_off(survey: Survey) -> Iterator[Chart]:
    rated = [result for result in survey.spans.values() if result.check.governing]
    if not rated:
        return
    result = max(rated, key=lambda one: one.check.utilisation or float("inf"))
    span_m, (right, left) = result.check.demand or 0.0, result.lies
    at_m, limit_m = np.linspace(0, span_m, 41), result.blown.allowed_m(left.straight)
    blown_m = [
        side * result.blown.displacement_m(lie, span_m, at_m)
        for side, lie in ((-1, right), (1, left))
    ]
    still_m = np.interp(at_m, (0, span_m), (left.a_1_m, left.a_2_m))
    still_m += (left.kappa_1m - right.kappa_1m) * at_m * (span_m - at_m) / 4

    def points(y_m: object) -> tuple[Point, ...]:
        return tuple(
            zip(at_m.tolist(), np.broadcast_to(np.asarray(y_m), at_m.shape).tolist(), strict=True)
        )

    curves = (
        *(Curve(message("line.curve_blown"), points(y_m)) for y_m in blown_m),
        Curve(message("line.curve_still"), points(still_m)),
        *(Curve(message("line.curve_limit"), points(y_m), "dashed") for y_m in (-limit_m, limit_m)),
    )
    title = message("line.blow_off_chart", span=result.check.element)
    yield Chart(title, result.check.element, "along_span_m", "wire_displacement_m", curves)


def _stringing(survey: Survey) -> Iterator[Chart]:
    """Of each make of wire, the run with the longest equivalent span."""
    by_span = sorted(fixed_wires(survey), key=lambda pair: pair[0].spans_m)
    for wire, run in {wire.wire.mark: (wire, run) for wire, run in by_span}.values():
        tens = temperatures_degC(next(iter(wire.tensions)))
        rows = [(float(t_degC), *wire.at(t_degC)) for t_degC in range(tens.start, tens.stop, 5)]
        tension, *sags = (tuple((row[0], row[n]) for row in rows) for n in (1, 2, 3))
        labels = [message("line.curve_span", span=round(span_m, 1)) for span_m in wire.spans_m]
        on = wire.check.element, "temperature_degC"
        yield Chart(
            message("line.tension_chart", run=run), *on, "tension_kN", (Curve(labels[0], tension),)
        )
        yield Chart(
            message("line.sag_chart", run=run), *on, "sag_m", tuple(map(Curve, labels, sags))
        )


def _along_the_line(
    survey: Survey, elements: Sequence[Element], checks: Sequence[Check]
) -> Iterator[Chart]:
    worst: dict[str, float] = {}
    for check in checks:
        if check.utilisation is not None:
            worst[check.element] = max(worst.get(check.element, 0.0), check.utilisation)
    for run in sorted(survey.wirings, key=lambda run: -len(run.places))[:_MOST_TRACKS]:
        name, curves = survey.plan.tracks[run.track].name, []
        for kind in ("span", "mast"):
            points = [
                (chainage_m, worst[e.id])
                for e in elements
                if e.kind == kind and e.quantities["track"] == name and e.id in worst
                if isinstance(chainage_m := e.quantities["chainage_m"], float)
            ]
            if points:
                curves.append(Curve(message(f"line.curve_{kind}s"), tuple(points), "points"))
        if chainages_m := [x for curve in curves for x, _ in curve.points]:
            limit = (min(chainages_m), 1.0), (max(chainages_m), 1.0)
            curves.append(Curve(message("line.curve_limit"), limit, "dashed"))
            title = message("line.utilisation_chart", track=name)
            yield Chart(title, track_id(run.track), "chainage_m", "utilisation", tuple(curves))
