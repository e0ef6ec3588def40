"""The checks of one support, and the forces on its foundation."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from ....common.messages import message
from ...diaphragms.analysis import SERIES, STOREY_MODEL
from ...provenance import SERIES_1_020
from ...results import Check, Estimate
from ...working import Sheet, formula
from .. import catalogue
from .analysis import Analysis, Loaded
from .details import Fixings, fixings, panel_uplift, static_column_tension
from .loads import base_pressures_kPa
from .model import SENSES, Support
from .series import drift_limit_mm


@formula(SERIES_1_020.restored("3.3.3, part 02"), "M_kNm")
def panel_foundation_moment(*, M_w_kNm: float, M_v_kNm: float, M_wall_kNm: float) -> float:
    return M_w_kNm + M_v_kNm + M_wall_kNm


@formula(SERIES_1_020.restored("3.3.3, part 02"), "M_f_kNm")
def panel_underside_moment(
    *, M_kNm: float, Q_kN: float, h_f_m: float, N_kN: float, e_m: float
) -> float:
    return M_kNm + Q_kN * h_f_m + N_kN * e_m


@dataclass(frozen=True)
class Reaction:
    """At the top of the foundation, under one vertical load and wind in one sense."""

    case: str
    axial_kN: float
    shear_kN: float
    moment_kNm: float


@dataclass(frozen=True, eq=False)
class Checked:
    loaded: Loaded
    checks: tuple[Check, ...]
    reactions: tuple[Reaction, ...]
    fixings: Fixings | None  # of a panel
    tension_kN: float | None  # in a panel's column, by plain statics


def applying_to(support: Support) -> list[str]:
    ids = [catalogue.PANEL_CAPACITY, catalogue.DRIFT]
    ids += [] if support.diaphragm else [catalogue.UPLIFT]
    ids += (
        [catalogue.FOUNDATION_FACTOR] if support.base.rocking_kNm and not support.diaphragm else []
    )
    return ids + ([catalogue.BASE_CONTACT] if support.base.size_m else [])


def check_support(analysis: Analysis, number: int) -> Checked:
    loaded = analysis.supports[number]
    support, response = loaded.support, loaded.response
    forces = Sheet(analysis.stability.tables)
    reactions, panel = tuple(_reactions(forces, loaded)), not support.diaphragm
    found = fixings(forces, support.type, Q_kN=response.shear_kN) if panel else None
    checks, tension_kN = [], None
    for check_id in applying_to(support):
        sheet, basis = Sheet(analysis.stability.tables), loaded.basis
        check = catalogue.blank(check_id, support.id)
        if check_id == catalogue.PANEL_CAPACITY:
            check, sheet = _capacity(check, analysis, number), forces
        elif check_id == catalogue.DRIFT:
            check = _drift(sheet, check, analysis, number)
        elif check_id == catalogue.UPLIFT:
            check, tension_kN = _uplift(sheet, check, loaded)
        elif check_id == catalogue.FOUNDATION_FACTOR:
            check = _foundation_factor(check, loaded)
        else:
            check = _contact(sheet, check, support, reactions)
        if any(estimate.method == STOREY_MODEL for estimate in check.estimates):
            basis += analysis.workings[-1:]
        checks.append(replace(check, steps=sheet.steps, basis=basis))
    return Checked(loaded, tuple(checks), reactions, found, tension_kN)


def _type_key(support: Support, key: str) -> str:
    if not support.type.name:
        return f"bracing.panels.{support.id}.type"
    return f"bracing.types.{support.type.name}.{key}"


def _capacity(check: Check, analysis: Analysis, number: int) -> Check:
    """3.2.1; and 4.2.1, whose vertical figures a symmetric frame may go without."""
    loaded, model = analysis.supports[number], analysis.envelope
    support, kind, response = loaded.support, loaded.support.type, loaded.response
    vertical_kNm = max(sway.vertical_kNm for sway in response.sways)
    both_kNm = None
    if kind.wind_moment_kNm and kind.vertical_moment_kNm:
        both_kNm = kind.wind_moment_kNm + kind.vertical_moment_kNm
    # The type's key, the capacity and its unit, and the demands by the series and the storey model.
    rows = [
        (
            "wind_moment_kNm",
            kind.wind_moment_kNm,
            "kN·m",
            response.moment_kNm,
            model.wind_moments_kNm,
        ),
        ("shear_kN", kind.shear_kN, "kN", response.shear_kN, model.shears_kN),
        (
            "vertical_moment_kNm",
            both_kNm,
            "kN·m",
            response.moment_kNm + vertical_kNm,
            model.total_moments_kNm,
        ),
        ("axial_kN", kind.axial_kN, "kN", support.loads.full.axial_kN, None),
    ]
    estimates = []
    for key, capacity, unit, by_series, by_model in rows:
        case = message(f"case.panel_{key.rsplit('_', 1)[0]}")
        if capacity:
            estimates.append(Estimate(SERIES, by_series, capacity, unit, case))
        if capacity and by_model is not None:
            estimates.append(Estimate(STOREY_MODEL, float(by_model[number]), capacity, unit, case))
    needed = [row[0] for row in rows[: 2 if analysis.symmetric else 4]]
    missing = (_type_key(support, key) for key in needed if getattr(kind, key) is None)
    return replace(check, estimates=tuple(estimates), missing=tuple(dict.fromkeys(missing)))


def _drift(sheet: Sheet, check: Check, analysis: Analysis, number: int) -> Check:
    limit_mm = drift_limit_mm(sheet, analysis.frame.height_m)
    by_series_mm = analysis.supports[number].response.worse.drift_mm
    by_model_mm = float(analysis.envelope.drifts_mm[number])
    estimates = (
        Estimate(SERIES, by_series_mm, limit_mm, "mm", message("case.design_loads")),
        Estimate(STOREY_MODEL, by_model_mm, limit_mm, "mm", message("case.normative_loads")),
    )
    return replace(check, estimates=estimates)


def _uplift(sheet: Sheet, check: Check, loaded: Loaded) -> tuple[Check, float]:
    """Without the figure of table 8, K2 is that of statics, which is the safe one."""
    support, moment_kNm = loaded.support, loaded.response.moment_kNm
    holding_kN = support.loads.holding_kN
    lifting_kN = sheet.run(
        panel_uplift, K_2_1m=support.type.K2_1m or 1 / support.span_m, M_w_kNm=moment_kNm
    )
    tension_kN = sheet.run(
        static_column_tension, M_w_kNm=moment_kNm, s_m=support.span_m, N_min_kN=holding_kN
    )
    return replace(check, estimates=(Estimate(SERIES, lifting_kN, holding_kN, "kN"),)), tension_kN


def _foundation_factor(check: Check, loaded: Loaded) -> Check:
    if (most := loaded.support.type.K_phi_max) is None:
        return replace(check, missing=(_type_key(loaded.support, "K_phi_max"),))
    return replace(check, estimates=(Estimate(SERIES, loaded.order.K_phi, most, ""),))


def _reactions(sheet: Sheet, loaded: Loaded) -> Iterator[Reaction]:
    loads, response = loaded.support.loads, loaded.response
    for sense, sway, uneven in zip(SENSES, response.sways, loads.uneven, strict=True):
        for case, axial_kN, vertical_kNm in (
            ("uneven", uneven.axial_kN, sense * sway.vertical_kNm),
            ("full", loads.full.axial_kN, response.full_kNm),
            ("least", loads.least.axial_kN, response.least_kNm),
        ):
            moment_kNm = sheet.run(
                panel_foundation_moment,
                M_w_kNm=sense * response.moment_kNm,
                M_v_kNm=vertical_kNm,
                M_wall_kNm=loaded.support.base.wall_moment_kNm,
            )
            yield Reaction(case, axial_kN, sense * response.shear_kN, moment_kNm)


def _contact(
    sheet: Sheet, check: Check, support: Support, reactions: tuple[Reaction, ...]
) -> Check:
    """The least pressure stays above zero while the bending pressure is under the mean one."""
    base = support.base
    assert base.size_m is not None
    if base.weight_kN is None or base.height_m is None:
        given = {"footing_weight_kN": base.weight_kN, "footing_height_m": base.height_m}
        missing = (f"bracing.panels.{support.id}.{k}" for k, v in given.items() if v is None)
        return replace(check, missing=tuple(missing))
    estimates = []
    for reaction in reactions:
        moment_kNm = sheet.run(
            panel_underside_moment,
            M_kNm=reaction.moment_kNm,
            Q_kN=reaction.shear_kN,
            h_f_m=base.height_m,
            N_kN=reaction.axial_kN,
            e_m=base.offset_m,
        )
        least_kPa, most_kPa = base_pressures_kPa(
            sheet,
            N_kN=reaction.axial_kN + base.weight_kN,
            M_kNm=moment_kNm,
            length_m=base.size_m[0],
            width_m=base.size_m[1],
        )
        load = message(f"industrial.{reaction.case}_load")
        case = message("case.base_pressures", load=load, least=least_kPa, most=most_kPa)
        bending_kPa, mean_kPa = (most_kPa - least_kPa) / 2, (most_kPa + least_kPa) / 2
        estimates.append(Estimate(SERIES, bending_kPa, mean_kPa, "kPa", case))
    return replace(check, estimates=(max(estimates, key=lambda e: round(e.utilisation, 9)),))
