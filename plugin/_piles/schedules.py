"""Tables for the report: the methods side by side, the soil, and the field tests."""

import math
from collections.abc import Iterator, Mapping, Sequence

from ...calc.figures import Cell, Schedule
from ...calc.piles.assessment import Assessment
from ...calc.piles.catalogue import GROUND_CAPACITY, SINGLE_SETTLEMENT
from ...calc.piles.comparison import SP24
from ...calc.piles.loaded import METHOD
from ...calc.piles.soil import Profile
from ...calc.results import Estimate, QuantityValue
from ...common.messages import Message, message
from .assessing import Assessor, Checked
from .elements import pile_quantities

_COMPARED = (
    "pile_method", "neutral_depth_m", "drag_kN", "allowed_normative_kN", "allowed_design_kN",
    "utilisation",
)  # fmt: skip
_OF_PILES = (
    "element", "drag_kN", "utilisation", "sp24_drag_kN", "sp24_utilisation", "beta_drag_kN",
    "beta_utilisation",
)  # fmt: skip
_OF_LAYERS = {
    "soil_layer": "title", "layer_bottom_m": "bottom_m", "soil_weight_kN_m3": "unit_weight_kN_m3",
    "liquidity_index": "liquidity_index", "soil_cohesion_kPa": "cohesion_kPa",
    "soil_friction_deg": "friction_deg", "deformation_modulus_MPa": "modulus_MPa",
    "compressibility_1MPa": "compressibility_1MPa", "cv_m2_year": "cv_m2_year",
}  # fmt: skip
_OF_TESTS = ("time_days", "settlement_mm", "excess_settlement_mm", "pile_settlement_mm", "drag_kN")
Row = Mapping[str, QuantityValue | Message]


def schedules_of(
    assessor: Assessor, piles: Sequence[Checked], governing: Sequence[Checked]
) -> Iterator[Schedule]:
    for rank, pile in enumerate(governing):
        if pile.found and (rows := list(_compared(pile.found))):
            title = message("schedule.pile_methods", pile=pile.given.id)
            yield _schedule(title, _COMPARED, rows, pile.given.id, on_drawing=not rank)
    if rows := [_pile_row(pile) for pile in piles if pile.found]:
        yield _schedule(message("schedule.piles"), _OF_PILES, rows)
    yield from map(_soil, assessor.sites)
    for trial, stage in assessor.trials.items():
        if stage.value and (nomogram := stage.value.nomogram):
            title = message("schedule.nomogram", test=trial.name, drag=stage.value.pulled_kN)
            moments = nomogram.moments
            cells = ((m.day, m.ground_mm, m.excess_mm, m.pile_mm, m.drag_kN) for m in moments)
            yield Schedule(title, None, _OF_TESTS, tuple(cells))


def _schedule(
    title: Message,
    columns: Sequence[str],
    rows: Sequence[Row],
    element: str | None = None,
    *,
    on_drawing: bool = False,
) -> Schedule:
    """A column with nothing in it is left out."""
    kept = tuple(name for name in columns if any(row.get(name) is not None for row in rows))
    cells = tuple(tuple(_cell(row.get(name)) for name in kept) for row in rows)
    return Schedule(title, element, kept, cells, on_drawing)


def _cell(value: QuantityValue | Message) -> Cell:
    return None if isinstance(value, tuple) or value == math.inf else value


def _pile_row(pile: Checked) -> Row:
    used = pile.found.utilisation if pile.found else None
    return {"element": pile.given.id, **pile_quantities(pile), "utilisation": used or None}


def _compared(found: Assessment) -> Iterator[Row]:
    neutral = found.pile.seat.neutral.value
    if neutral is None or found.drag_kN is None:
        return

    def row(method: str, depth_m: float, drag_kN: float, estimates: Mapping[str, Estimate]) -> Row:
        settling, ground = estimates.get(SINGLE_SETTLEMENT), estimates.get(GROUND_CAPACITY)
        return {
            "pile_method": message(f"method.{method}"),
            "neutral_depth_m": depth_m,
            "drag_kN": drag_kN,
            "allowed_normative_kN": settling.capacity if settling else None,
            "allowed_design_kN": ground.capacity if ground and method in (METHOD, SP24) else None,
            "utilisation": max((e.utilisation for e in estimates.values()), default=None),
        }

    own = {c.id: e for c in found.checks for e in c.estimates if e.method == METHOD}
    yield row(METHOD, neutral.depth_m, found.drag_kN, own)
    yield from (row(r.method, r.neutral_m, r.drag_kN, r.estimates) for r in found.rivals)


def _soil(profile: Profile) -> Schedule:
    rows = [
        {column: getattr(x, name) for column, name in _OF_LAYERS.items()} for x in profile.layers
    ]
    title = (
        message("schedule.borehole", name=profile.name)
        if profile.name
        else message("schedule.soil")
    )
    return _schedule(title, tuple(_OF_LAYERS), rows)
