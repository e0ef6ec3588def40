"""From the load cases on a mast to those on its foundation and on its guys' anchor."""

import math
from collections.abc import Sequence

from ..line.forces import Resultant, resultant
from ..provenance import STN_CE_141
from ..structures.cases import Case, acting, named
from ..structures.designs import Guy, Mast, Pole
from ..structures.guys import pull_kN
from ..structures.masts import Duty
from ..working import Sheet
from .designs import BaseCase, Pull, Seat

_NOTHING = Resultant(0.0, 0.0, 0.0, 0.0, 0.0, 0.0)


def seat_of(mast: Mast, duty: Duty, gamma_n: float) -> Seat:
    normative = _base_cases(duty.cases["normative"])
    return Seat(
        _base_cases([*duty.cases["strength"], *duty.earthquake]),
        normative,
        min(case.permanent.N_kN for case in normative) / gamma_n,
        duty.contact_m,
        "head_span" if duty.head_span else "pole" if isinstance(mast, Pole) else "steel",
    )


def note_datum_forces(sheet: Sheet, duty: Duty) -> None:
    """Of every design case; and the single forces of the case that bends the mast most."""
    cases, clause = [*duty.cases["strength"], *duty.earthquake], STN_CE_141.restored("7.8, 7.9")
    regimes = [case.name.key.partition(".")[2] for case in cases]
    sums = [resultant(case.forces) for case in cases]
    N_kN, Q_y_kN, M_y_kNm, Q_x_kN, M_x_kNm, _ = zip(*sums, strict=True)
    across, along = {"Q_y_kN": Q_y_kN, "M_y_kNm": M_y_kNm}, {"Q_x_kN": Q_x_kN, "M_x_kNm": M_x_kNm}
    sheet.note("step.datum_forces", clause, {"regime": regimes}, N_kN=N_kN, **across, **along)
    most = max(range(len(cases)), key=lambda n: math.hypot(M_y_kNm[n], M_x_kNm[n]))
    _, _, y_m, z_m, F_y_kN, G_kN, F_x_kN, x_m = zip(*acting(cases[most].forces), strict=True)
    given = {"regime": regimes[most], "z_m": z_m, "F_y_kN": F_y_kN, "G_kN": G_kN, "y_m": y_m}
    given |= {"F_x_kN": F_x_kN, "x_m": x_m} if M_x_kNm[most] else {}
    sheet.note("step.datum_parts", clause, given, M_y_kNm=M_y_kNm[most], M_x_kNm=M_x_kNm[most])


def pull_of(guy: Guy, design: Sequence[Case], normative: Sequence[Case]) -> Pull:
    """From the cases before the guys are added."""
    cosine = math.cos(math.radians(guy.angle_deg))
    forces_kN = {}
    for case in design:
        if permanent_kN := abs(pull_kN(case.only(permanent=True))) / cosine:
            variable_kN = abs(pull_kN(case.forces)) / cosine - permanent_kN
            forces_kN[permanent_kN, variable_kN] = case.name
    greatest_kN = max(abs(pull_kN(case.forces)) for case in normative) / cosine
    cases = tuple((name, *parts_kN) for parts_kN, name in forces_kN.items())
    return Pull(cases, greatest_kN, guy.angle_deg, guy.eye_m)


def _base_cases(cases: Sequence[Case]) -> tuple[BaseCase, ...]:
    """With the permanent loads alone as well, as the soil bears those worst (7.20)."""
    parts = [[resultant(case.only(permanent=p)) for p in (True, False)] for case in cases]
    found = {(lasting, _NOTHING): named("permanent") for lasting, _ in parts}
    for case, (lasting, passing) in zip(cases, parts, strict=True):
        found.setdefault((lasting, passing), case.name)
    return tuple(BaseCase(name, *both) for both, name in found.items())
