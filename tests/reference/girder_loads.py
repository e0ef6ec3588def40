"""Adapters for the cases of series 1.020-1/83, part 01."""

import numpy as np
import shapely

from opora.calc.industrial.girders.capacity import column_live_load, reaction_kN
from opora.calc.industrial.girders.equivalent import girder_line_load, load_girder
from opora.calc.industrial.girders.influence import Girder
from opora.calc.industrial.girders.loads import patch_load, point_load, together
from opora.calc.industrial.girders.worst import COARSE_STEP_M, Exposed, worst_position
from opora.calc.units import KN_PER_TF
from opora.calc.working import Sheet
from opora.geometry.industrial.room import room_between
from opora.geometry.typed import box_at
from tests.support import box

KGF = KN_PER_TF / 1000
EFFECTS = ("M", "Q0", "Q1")


def fixed(*, points=(), patches=(), **sizes):
    girder = _girder(**sizes)
    loaded = load_girder(Sheet(), girder, _loads(points, patches)[0])
    found = {"tributary_width_m": girder.width_m}
    for mode, equivalent in (("exact", loaded.exact), ("chart", loaded.chart)):
        line_kN_m = girder_line_load(gamma_f=1, q_kPa=equivalent.q_kPa, b_m=girder.width_m)
        found |= _figures(mode, equivalent) | {f"line_load_{mode}_kgf_m": line_kN_m / KGF}
    factors = zip(EFFECTS, loaded.chart_factors, strict=True)
    return found | {f"K_{effect}_chart": K.tolist() for effect, K in factors}


def worst(*, column_m=0.4, points=(), patches=(), **sizes):
    """The grid goes on without end, and the layout may come over the girder with any part."""
    girder, (loads, shapes) = _girder(**sizes), _loads(points, patches)
    left, bottom, right, top = shapely.total_bounds(shapes)
    window = (girder.across_m[0] - right, -top, girder.across_m[2] - left, girder.span_m - bottom)
    xs = {n * bay for n in range(9) for bay in (-girder.bay_left_m, girder.bay_right_m)}
    columns = [box_at((x, n * girder.span_m), (column_m,) * 2) for x in xs for n in range(-8, 9)]
    room = room_between(shapes, columns, window, COARSE_STEP_M)
    found = worst_position(Sheet(), [Exposed(girder, loads, np.zeros(3))], room)
    return _figures("exact", found.equivalent) | {"tributary_width_m": girder.width_m}


def column(*, girders, n_c=1.0):
    def reaction(*, q_kgf_m2, tributary_width_m, span_m):
        least_kPa = Sheet().constant("industrial.least_live_load")
        effects_kPa = [q_kgf_m2 * KGF] * 3
        return reaction_kN(effects_kPa, least_kPa=least_kPa, b_m=tributary_width_m, l_m=span_m)

    reactions_kN = sum(reaction(**girder) for girder in girders)
    return {"N_live_kgf": column_live_load(gamma_f=1, n_c=n_c, Sigma_R_kN=reactions_kN) / KGF}


def _girder(*, span_m, bay_left_m, bay_right_m, edge_strip_m=0.0):
    at_edge = not (bay_left_m and bay_right_m)
    return Girder(span_m, bay_left_m, bay_right_m, edge_strip_m if at_edge else 0.0)


def _loads(points, patches):
    def point(*, P_kgf, x_m, y_m):
        return point_load((x_m, y_m), weight_kN=P_kgf * KGF), shapely.Point(x_m, y_m)

    def patch(*, p_kgf_m2, x_m=None, y_m=None, polygon_m=None):
        ring = polygon_m or box(x_m[0], y_m[0], x_m[1], y_m[1])
        return patch_load([ring], load_kPa=p_kgf_m2 * KGF), shapely.Polygon(ring)

    found = [point(**p) for p in points] + [patch(**p) for p in patches]
    return together([load for load, _ in found]), [shape for _, shape in found]


def _figures(mode, equivalent):
    effects = zip(EFFECTS, equivalent.effects_kPa, strict=True)
    found = {f"q_{effect}_{mode}_kgf_m2": q_kPa / KGF for effect, q_kPa in effects}
    return found | {f"q_{mode}_kgf_m2": equivalent.q_kPa / KGF}


KINDS = {"fixed": fixed, "worst": worst, "column": column}
