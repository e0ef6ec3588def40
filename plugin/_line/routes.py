"""Each run of a plan as a route with its wires, and the loads that it puts on its holders."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise
from math import copysign

from ...calc.line.demands import Curve
from ...calc.line.girder import break_pull_kN
from ...calc.line.loading import Loading
from ...calc.line.mast_loads import Holder, Loader
from ...calc.line.model import MastShape
from ...calc.line.route import Hold, Route, Span
from ...calc.line.stretch import Stretch
from ...calc.line.wind import mast_wind
from ...calc.line.wiring import Wiring
from ...calc.working import Sheet, Working
from ...geometry.line.plan import Crossing, Mast
from ...geometry.line.runs import Place, Run
from .handover import Loaded
from .inputs import Stretches
from .reading import Marking

Markings = Mapping[Mast, Marking]


@dataclass(frozen=True, eq=False)
class Standing:
    """A mast on its route."""

    loaded: Loaded
    stretch: Stretch
    stagger_m: float  # positive away from the mast
    curve: Curve | None
    spans: tuple[str, ...]  # the ids of those beside it


def track_id(number: int) -> str:
    return f"T{number + 1}"


def route_of(run: Run, span_ids: list[str], markings: Markings, stretches: Stretches) -> Route:
    holds = [
        _hold(run.track, place, turn_1m, markings, stretches.at(place.station_m))
        for place, turn_1m in zip(run.places, run.turns_1m, strict=True)
    ]
    over = [stretches.over(a.station_m, b.station_m) for a, b in pairwise(run.places)]
    spans = map(Span, span_ids, run.lengths_m, run.bends_1m, over)
    return Route(track_id(run.track), tuple(holds), tuple(spans))


def own_masts(track: int, place: Place) -> list[Mast]:
    """Those with cantilevers, and the legs that stand by this track, in the source's order."""
    legs = [leg for leg in place.legs if leg.foot and leg.foot.track == track]
    return sorted([*place.masts, *legs], key=lambda mast: mast.rank)


def _hold(track: int, place: Place, turn_1m: float, markings: Markings, stretch: Stretch) -> Hold:
    sides_m = {mast: mast.foot.left_m for mast in place.masts if mast.foot}
    for crossing, passage in place.crossings:
        first_m = copysign(passage.at_m, passage.from_left - 0.5)
        second_m = first_m - copysign(crossing.length_m, first_m)
        sides_m |= dict(zip(crossing.legs, (first_m, second_m), strict=True))
    own = own_masts(track, place)
    marked = sorted(
        (m for m in own if markings[m].anchoring), key=lambda m: markings[m].anchoring or ""
    )
    speaker = (marked or own or place.legs)[0]
    staggers_m = (
        -copysign(1, sides_m[mast]) * stagger_m + 0.0
        for mast in (*own, *place.legs)
        if (stagger_m := markings[mast].stagger_m) is not None
    )
    return Hold(
        speaker.id,
        turn_1m,
        sides_m[speaker],
        abs(sides_m[speaker]) if speaker in place.masts else None,
        markings[speaker].anchoring if marked else None,
        next(staggers_m, None),
        speaker.rank,
        stretch,
    )


def loads_on(
    run: Run, wiring: Wiring, markings: Markings, shape: MastShape
) -> Iterator[tuple[Mast | Crossing, Standing]]:
    loader, holds = Loader(wiring, shape), wiring.route.holds
    for n, (place, hold) in enumerate(zip(run.places, holds, strict=True)):
        holders: list[tuple[Mast | Crossing, Holder]] = [
            (crossing, Holder("crossing", copysign(passage.at_m, passage.from_left - 0.5)))
            for crossing, passage in place.crossings
        ]
        for mast in own_masts(run.track, place):
            assert mast.foot
            anchors = markings[mast].anchoring == "anchor"
            holder = Holder(
                "cantilever" if mast in place.masts else "leg", mast.foot.left_m, anchors
            )
            holders.append((mast, holder))
        near = slice(max(n - 1, 0), n + 1)
        spans = tuple(span.element for span in wiring.route.spans[near])
        for owner, holder in holders:
            element = owner.id if isinstance(owner, Mast) else owner.legs[0].id
            loading, basis = loader.loading(n, holder, element)
            away, curve = -copysign(1, holder.at_m), None
            if hold.kappa_1m:
                inwards = int(copysign(1, away * hold.kappa_1m))
                radius_m = float(
                    f"{1 / abs(hold.kappa_1m):.3g}"
                )  # so that 599.9 reads the table at 600
                curve = Curve(radius_m, inwards, max(run.lengths_m[near]))
            stagger_m = away * wiring.staggers_m[n] + 0.0
            loaded = _loaded(loading, basis, hold.stretch)
            yield owner, Standing(loaded, hold.stretch, stagger_m, curve, spans)


def _loaded(loading: Loading, basis: tuple[Working, ...], stretch: Stretch) -> Loaded:
    reshaped = partial(_with_shape, loading, stretch)
    return Loaded(loading, basis, reshaped, partial(_break_pull_kN, loading, stretch))


def _with_shape(loading: Loading, stretch: Stretch, shape: MastShape) -> Loading:
    return replace(loading, body=mast_wind(Sheet(stretch.tables), shape, stretch.climate))


def _break_pull_kN(loading: Loading, stretch: Stretch, sheet: Sheet) -> float | None:
    charts, weight_kN = stretch.charts, loading.catenary_weight_kN(half_ice=False)
    if charts.k_T is None or charts.k_lambda is None:
        return None
    return break_pull_kN(sheet, iced_weight_kN=weight_kN, k_T=charts.k_T, k_lambda=charts.k_lambda)
