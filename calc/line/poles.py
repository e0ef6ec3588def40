"""The choice of a typical concrete pole (8.9, 8.12), and its checks in the special combinations."""

from collections.abc import Sequence
from dataclasses import replace

from ...common.messages import Message, message
from ..results import Check, Estimate
from ..tables import Tables
from ..working import Sheet, Working
from .catalogue import CLAUSES, TYPICAL_MAST
from .demands import Demands
from .forces import LimitState

# Clause 8.5 chooses by normative loads and 1.11 by design loads and cracking, so all are compared.
_ROWS: dict[LimitState, str] = {
    "strength": "structures.pole_design",
    "normative": "structures.pole_normative",
    "crack": "structures.pole_cracking",
}
_UNIT = "kN·m"


def classes_of(tables: Tables) -> list[str]:
    """From the weakest."""
    return list(tables[_ROWS["strength"]].value)


def design_moment_kNm(tables: Tables, pole: str) -> float:
    return _datum_kNm(tables, "strength", pole)


def smallest_fitting(tables: Tables, effect: float, capacities: Sequence[float]) -> int | None:
    """The place of the first typical design that takes the effect, with the excess of 8.9."""
    excess = tables["line.typical_excess"].value
    return next((n for n, most in enumerate(capacities) if abs(effect) <= excess * most), None)


def chosen_class(tables: Tables, demands: Demands) -> str:
    """The weakest that passes, or else the strongest."""
    classes = classes_of(tables)
    places = [
        smallest_fitting(
            tables, d.moment_kNm or 0.0, [_datum_kNm(tables, state, c) for c in classes]
        )
        for state, d in demands.basic.items()
    ]
    special = (
        n for n, c in enumerate(classes) if design_moment_kNm(tables, c) >= demands.least_pole_kNm
    )
    places.append(next(special, None))
    return classes[max(len(classes) - 1 if place is None else place for place in places)]


def typical_check(
    tables: Tables, element: str, demands: Demands, pole: str, basis: tuple[Working, ...]
) -> Check:
    sheet, estimates = Sheet(tables), []
    excess = sheet.constant("line.typical_excess")
    for state, demand in demands.basic.items():
        most_kNm, table = _datum_kNm(tables, state, pole), tables[_ROWS[state]]
        sheet.note(table.name, table.clause_of(pole), {"row": pole}, M_kNm=most_kNm)
        moment_kNm = demand.moment_kNm or 0.0
        estimates.append(
            Estimate(f"pole_{state}", moment_kNm, excess * most_kNm, _UNIT, demand.case)
        )
    steps = (*(step for demand in demands.basic.values() for step in demand.steps), *sheet.steps)
    advice, needed = None, chosen_class(tables, demands)
    if classes_of(tables).index(needed) > classes_of(tables).index(pole):
        advice = message("line.stronger_pole", pole=needed)
    clause = CLAUSES[TYPICAL_MAST]
    return Check(
        TYPICAL_MAST, element, clause, tuple(estimates), steps=steps, basis=basis, advice=advice
    )


def special_checks(
    element: str, demands: Demands, design_kNm: float | Message, basis: tuple[Working, ...]
) -> list[Check]:
    """Against a concrete pole's design moment, or with the reason why there is none."""
    checks = []
    for name, demand in demands.special.items():
        check = Check(
            name, element, CLAUSES[name], (), demand.missing, demand.limit, demand.steps, basis
        )
        if isinstance(design_kNm, Message):
            check = replace(check, limit=design_kNm)
        elif demand.moment_kNm is not None:
            most_kNm = demand.reserve * design_kNm
            estimate = Estimate(
                "special_combination", demand.moment_kNm, most_kNm, _UNIT, demand.case
            )
            check = replace(check, estimates=(estimate,))
        checks.append(check)
    return checks


def _datum_kNm(tables: Tables, state: LimitState, pole: str) -> float:
    return float(tables[_ROWS[state]].entry(pole)[0])
