"""The adapter for whole buildings, whose walls are given by their design stiffness."""

from itertools import accumulate

import numpy as np

from opora.calc.diaphragms.analysis import facade_of
from opora.calc.diaphragms.block import block_of
from opora.calc.diaphragms.drift import drift_of
from opora.calc.diaphragms.frame import Floor, Frame, Part, Stiffness, combined, loading_of
from opora.calc.diaphragms.hand_method import hand_method, mean_creep
from opora.calc.diaphragms.storey_model import storey_model
from opora.calc.plane import bending_tensor, carry_to, region
from opora.calc.wind import snip85
from opora.calc.wind.drift_limits import top_limit_mm
from opora.calc.wind.model import Frequencies, Site
from opora.calc.working import Sheet
from tests.support import recorded

CASES = ("windX", "windY", "vertical")


def building(
    *, storey_heights_m, plan_m, weight_short_kN, weight_long_kN, phi_b2, service_weight_ratio,
    region, terrain, walls, ground_level_m=0.0,
):  # fmt: skip
    frame, eccentric_kNm = frame_of(storey_heights_m, plan_m, walls)
    unscaled, _ = frame_of(storey_heights_m, plan_m, [w | {"storey_factors": None} for w in walls])
    sheet, count = Sheet(), len(storey_heights_m)
    weights_kN = np.full(count, (weight_short_kN + weight_long_kN) / count)
    creep = mean_creep(N_short_kN=weight_short_kN, N_long_kN=weight_long_kN, phi_b2=phi_b2)
    block, model = block_of(sheet, unscaled.lowest), storey_model(frame)
    hand = hand_method(sheet, unscaled, block, weights_kN)
    f1_Hz = model.modes(weights_kN * service_weight_ratio)[0][0]
    site = Site("snip-85", region, terrain)
    facades = [facade_of(frame, axis, ground_m=ground_level_m) for axis in (0, 1)]
    winds = [snip85.wind_load(sheet, site, facade, Frequencies(f1_Hz)) for facade in facades]
    design = loading_of(weights_kN, creep, winds, eccentric_kNm)
    normative = design.scaled(
        wind=1 / sheet.constant("wind.load_factor"), vertical=service_weight_ratio
    )

    found = _block_figures(recorded(sheet), unscaled, block, hand) | {
        "phi_m": creep,
        "storey.f1": f1_Hz,
    }
    critical_kN = {
        "storey": model.critical_weight_kN(weights_kN),
        "series": hand.series_critical_weight_kN,
        "matrix": hand.matrix_critical_weight_kN,
    }
    for level, N_cr in critical_kN.items():
        found |= {f"{level}.Ncr": N_cr, f"{level}.stable": creep * weights_kN.sum() < N_cr}
    if found["storey.stable"]:
        found |= _moments("storey", frame, model.solve(design).forces)
        found |= _movements("storey", frame, block, model.solve(normative).displacements)
    if any("storey_factors" in wall for wall in walls):
        return found
    if found["series.stable"]:
        found |= _moments("series", frame, hand.series_forces(sheet, design))
        for axis in "xyw":
            found[f"series.eta_short_{axis}"] = recorded(sheet)[f"eta_{axis}"]
            found[f"series.eta_long_{axis}"] = recorded(sheet)[f"eta_{axis}_long"]
    if found["matrix.stable"]:
        found |= _moments("matrix", frame, hand.matrix_forces(design))
        found |= _movements("matrix", frame, block, hand.displacements(normative))
    return found


def frame_of(storey_heights_m, plan_m, walls):
    """The frame, and the eccentric moment on top of each of its parts."""
    floors = tuple(
        Floor(z, region([plan_m]), np.array(plan_m)) for z in accumulate(storey_heights_m)
    )
    parts, footings, eccentric_kNm = [], [], []

    def add(
        *, name, xs_m, ys_m, Bx_kNm2, By_kNm2, Bxy_kNm2=0.0, Bw_kNm4=0.0, GJ_kNm2=0.0,
        mx_kNm=None, my_kNm=None, mxy_kNm=0.0, N_long_kN=0.0, ex_m=0.0, ey_m=0.0,
        storey_factors=None,
    ):  # fmt: skip
        tensor = bending_tensor(about_x=Bx_kNm2, about_y=By_kNm2, product=Bxy_kNm2)
        factors = [factor for factor in storey_factors or [1.0] * len(floors) if factor]
        if mx_kNm:
            footings.append(bending_tensor(about_x=mx_kNm, about_y=my_kNm, product=mxy_kNm))
        for storey, k in enumerate(factors):
            stiffness = Stiffness(np.array([xs_m, ys_m]), k * tensor, k * Bw_kNm4, k * GJ_kNm2)
            below = ((len(parts) - 1, np.eye(3)),) if storey else ()
            footing = len(footings) - 1 if mx_kNm and not storey else None
            parts.append(Part(name, storey, stiffness, below, footing))
            eccentric_kNm.append(np.array([ex_m, ey_m]) * N_long_kN / len(factors))

    for wall in walls:
        add(**wall)
    return Frame(floors, tuple(parts), tuple(footings)), np.array(eccentric_kNm)


def _block_figures(steps, frame, block, hand):
    names = {
        "xc": "x_c_m", "yc": "y_c_m", "Dx": "D_x_kNm2", "Dy": "D_y_kNm2", "Dxy": "D_xy_kNm2",
        "Dw": "D_w_kNm4", "D_max": "D_max_kNm2", "D_min": "D_min_kNm2",
        "stiff_direction": "alpha_deg", "gamma_plan": "gamma_plan_m2",
        "Rx": "R_x_kNm", "Ry": "R_y_kNm", "Rw": "R_w_kNm3",
    }  # fmt: skip
    found = {theirs: steps.get(ours) for theirs, ours in names.items()}
    for axis, critical_kN in zip("yxw", hand.critical_kN, strict=True):
        found[f"series.Ncr_rigid_{axis}"] = steps[f"N_cr_{axis}_kN"]
        found[f"series.Ncr_{axis}"] = critical_kN
    for name, parts in frame.diaphragms.items():
        shares = block.share(frame.parts[parts[0]].stiffness)[:2].ravel()
        labels = ("Kyy", "Kyx", "Kyw", "Kxy", "Kxx", "Kxw")
        found |= {f"{name}.{label}": share for label, share in zip(labels, shares, strict=True)}
    return found


def _moments(level, frame, forces):
    found = {}
    for name, parts in frame.diaphragms.items():
        cases = forces.bottom[:, parts[0]]
        loads = dict(zip(CASES, cases, strict=True))
        loads["wind45"] = combined(cases * [[1], [1], [0]])[1]
        loads["envelope"] = np.abs(combined(cases)).max(axis=0)
        for load, (My, Mx, _) in loads.items():
            found |= {f"{level}.{name}.{load}.My": My, f"{level}.{name}.{load}.Mx": Mx}
    return found


def _movements(level, frame, block, displacements):
    drift = drift_of(frame, displacements)
    top_m = drift.total_m[:, -1].max()
    limit_mm = top_limit_mm(
        Sheet(), height_m=frame.height_m, storeys=len(frame.floors), fixing="rigid"
    )
    found = {
        f"{level}.drift_top": top_m,
        f"{level}.drift_storey_ratio": (drift.storey_m / frame.storey_heights_m).max(),
        f"{level}.drift_utilisation": 1000 * top_m / limit_mm,
    }
    for load, top in zip(CASES, displacements[:, -1] @ carry_to(block.centre_m).T, strict=True):
        found |= {
            f"{level}.top.{load}.{name}": value
            for name, value in zip(("u", "v", "theta"), top, strict=True)
        }
    return found
