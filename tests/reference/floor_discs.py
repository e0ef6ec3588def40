"""Adapters for the cases of series 1.020-1/83, parts 03 and 04."""

import numpy as np

from opora.calc.industrial.discs import beam, checks
from opora.calc.industrial.discs import erection as ungrouted
from opora.calc.industrial.discs.beam import Prop
from opora.calc.tables import standard_tables
from opora.calc.units import KN_PER_TF as TF
from opora.calc.working import Sheet


def erection(*, slab, bays, storeys, count_all_rows=False, braced_longitudinal_rows=0, **plan):
    name = {"hollow-core": "hollow_core", "ribbed": "ribbed_slab"}[slab]
    M_u_kNm = ungrouted.capacity_kNm(Sheet(), slab=name, bays=bays, all_rows=count_all_rows)
    rows = ungrouted.unbraced_rows_m(range(bays + 1), range(braced_longitudinal_rows))
    return (_erected(M_u_kNm, **plan) if plan else {}) | {
        "M_capacity_tfm": M_u_kNm / TF,
        "storeys_ok": checks.storeys_check(Sheet(), "B1", storeys).status == "pass",
        "temporary_longitudinal_rows": len(rows),
    }


def _erected(M_u_kNm, *, length_m, grid_m, w_tf_m, supports_at_m):
    lines_m = np.append(np.arange(0, length_m, grid_m), length_m)
    found = ungrouted.erect(
        Sheet(), (0, length_m), supports_at_m, lines_m, w_kN_m=w_tf_m * TF, M_u_kNm=M_u_kNm
    )
    return {
        "M_overhang_tfm": found.moments_kNm[0] / TF,
        "M_span_tfm": found.moments_kNm[1] / TF,
        "overhang_limit_m": found.limits_m[0],
        "span_limit_m": found.limits_m[1],
        "temporary_needed": found.temporary_m != (),
        "temporary_transverse": None if found.temporary_m is None else len(found.temporary_m),
    }


def disc(
    *, length_m, w_tf_m, chord, chords_m, supports, cross_supports=(), K_eta=1.0, table1_m=None
):
    whole = [checks.Bay(0, length_m, tuple(chords_m), max(chords_m) - min(chords_m))]
    props, cross = ([_prop(**s) for s in own] for own in (supports, cross_supports))
    kind, wind_kN = chord.replace("-", "_"), w_tf_m * TF * length_m
    floor = checks.Disc("1", 1, kind, whole, props, cross, wind_kN, K_eta)
    bent = checks.bend(standard_tables(), "B1", floor, table_1_m=table1_m)
    check, lever_m = checks.chords_check("B1", [bent]), beam.lever_m(Sheet(), chords_m)
    return {
        "overhang_m": bent.lengths_m[0],
        "span_m": bent.lengths_m[1],
        "reactions_tf": (bent.beam.reactions_kN / TF).tolist(),
        "M_simple_tfm": bent.chords[0].demand / TF,
        "M_rigid_tfm": bent.chords[1].demand / TF,
        "M_tfm": check.demand / TF,
        "V_tf": bent.shear_kN / TF,
        "lever_m": lever_m,
        "M_capacity_tfm": check.capacity / TF,
        "chord_force_tf": beam.disc_chord_force(M_kNm=check.demand, z_m=lever_m) / TF,
        "chord_ok": check.status == "pass",
        "overhang_limit_m": bent.limits_m[0],
        "span_limit_m": bent.limits_m[1],
        "screening_ok": bent.screened,
    }


def rules(*, length_m, floor_area_m2, openings_m2, table1_m, supports):
    openings = checks.openings_check(Sheet(), "B1", [("1", openings_m2, floor_area_m2)])
    overhang_m, span_m = beam.screened_lengths_m((0, length_m), [_prop(**s) for s in supports])
    return {
        "opening_ratio": openings.demand,
        "openings_ok": openings.status == "pass",
        "overhang_m": overhang_m,
        "span_m": span_m,
        "overhang_ok": overhang_m <= table1_m,
        "span_ok": span_m <= beam.disc_span_limit(l_k_max_m=table1_m),
    }


def _prop(*, at_m, B_tfm2, y_m=0.0):
    return Prop(at_m, B_tfm2 * TF, y_m)


KINDS = {"erection": erection, "disc": disc, "rules": rules}
