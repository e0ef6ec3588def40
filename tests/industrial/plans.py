"""Plans of industrial frames for the tests, and the series' own examples."""

from itertools import pairwise, product

import ezdxf
from ezdxf.math import Matrix44

from opora.calc.units import KN_PER_TF as TF
from opora.plugin import check
from tests.support import SITE, box, saved


class Plan:
    """A grid of 0.4 m columns, drawn in metres."""

    def __init__(self, xs=(0, 6, 12, 18, 24), ys=(0, 6, 12), girders="spans", slab=(0, 0)):
        self.drawing = ezdxf.new("R2010", units=6)
        self.space = self.drawing.modelspace()
        for x, y in product(xs, ys):
            self.outline("COLUMNS", box(x - 0.2, y - 0.2, x + 0.2, y + 0.2))
        if slab:
            dx, dy = slab
            self.outline("SLABS", box(xs[0] - dx, ys[0] - dy, xs[-1] + dx, ys[-1] + dy))
        stretches = [(ys[0], ys[-1])] if girders in ("long", "long outlines") else pairwise(ys)
        for x, (start, end) in product(xs, stretches) if girders else ():
            if "outlines" in girders:
                self.outline("BEAMS", box(x - 0.15, start + 0.22, x + 0.15, end - 0.22))
            else:
                self.line("BEAMS", (x, start), (x, end))

    def outline(self, layer, corners):
        return self.space.add_lwpolyline(corners, close=True, dxfattribs={"layer": layer})

    def line(self, layer, start, end):
        return self.space.add_line(start, end, {"layer": layer})

    def text(self, text, at, layer="EQUIPMENT"):
        return self.space.add_text(text, height=0.2, dxfattribs={"layer": layer, "insert": at})

    def machine(self, corners, text=None):
        if text:
            self.text(text, [sum(own) / len(own) for own in zip(*corners, strict=True)])
        return self.outline("EQUIPMENT", corners)

    def point(self, at, text):
        self.text(text, (at[0] + 0.2, at[1] + 0.2))
        return self.space.add_point(at, {"layer": "EQUIPMENT"})

    def panel(self, start, end, footing=True):
        """On a footing of 12 x 4 m."""
        (x, y), along_x = ((a + b) / 2 for a, b in zip(start, end, strict=True)), start[1] == end[1]
        dx, dy = (6, 2) if along_x else (2, 6)
        if footing:
            self.outline("FOOTINGS", box(x - dx, y - dy, x + dx, y + dy))
        return self.line("BRACING", start, end)

    def turn(self, angle_rad, to=(0, 0)):
        for entity in self.space:
            entity.transform(Matrix44.z_rotate(angle_rad) * Matrix44.translate(*to, 0))

    def check(self, folder, tables=None, **equipment):
        return check(saved(self.drawing, folder), tables or {"equipment": equipment})


def at(results, kind, x, y):
    """The element of a kind that is nearest to a point."""
    own = [element for element in results.elements if element.kind == kind]
    return min(own, key=lambda e: (e.position_m[0] - x) ** 2 + (e.position_m[1] - y) ** 2)


def check_of(results, check_id, element="B1"):
    (found,) = [c for c in results.checks if c.id.endswith(check_id) and c.element == element]
    return found


def by_method(check, method):
    return max((e for e in check.estimates if e.method == method), key=lambda e: e.utilisation)


EDGE_BAY, MIDDLE_BAY = (-9, -3), (-3, 3)
_ACROSS = {
    1: {-24: EDGE_BAY, 0: MIDDLE_BAY, 24: EDGE_BAY},
    2: {-24: EDGE_BAY, 24: EDGE_BAY},
    3: {-24: EDGE_BAY, -6: EDGE_BAY, 24: EDGE_BAY},
    4: {-24: EDGE_BAY},
}


def example(number):
    """Examples 1-4 of part 02: 60 x 18 m, with slabs that overhang the long sides by 0.23 m.

    The capacities that the examples do not quote are set high enough not to govern.
    """
    plan = Plan(range(-30, 31, 6), (-9, -3, 3, 9), slab=(0, 0.23))
    panels = {
        plan.panel((x, start), (x, end)).dxf.handle: {"wall_moment_kNm": 150.8 * TF * (start < -3)}
        for x, (start, end) in _ACROSS[number].items()
    }
    for y in (-9, 9):
        plan.panel((0, y), (6, y))
    strong = dict.fromkeys(("wind_moment_kNm", "vertical_moment_kNm", "axial_kN"), 1e4)
    shared = strong | {"K_phi_max": 3, "shear_kN": 41.8 * TF, "K2_1m": 0.06}
    types = {
        "pentagonal": shared
        | _stiffnesses(0.186e7, 0.8e7)
        | {"K1": 7.5e-3, "anchor_kN": 77 * TF, "socket_moment_kNm": 13.6 * TF},
        "triangular": shared | _stiffnesses(0.41e7, 0.5e7) | {"K1": 6.424e-3},
    }
    footing = {"footing_height_m": 1.5, "footing_weight_kN": 190 * TF}
    panels |= {"all": footing, "y": {"type": "pentagonal"}, "x": {"type": "triangular"}}
    if number == 4:
        plan.outline("WALLS", box(23.92, -8.8, 24.08, -3.2))
        plan.outline("FOOTINGS", box(22, -12, 26, 0))
        types["wall"] = strong | _stiffnesses(1.32e7, 1.32e7) | {"shear_kN": 1e4}
        panels["D1"] = footing | {"type": "wall", "wall_moment_kNm": 150.8 * TF}
    upper = 1.27 if number == 2 else 1.82
    return plan, {
        "site": {"wind_region": "II", "terrain": "B"},
        "building": {
            "storey_heights_m": [4.8] * 4,
            "parapet_m": 1.35,
            "construction": "monolithic",
            "concrete": "B25",
            "floor_long_kPa": [q * TF for q in (1.82, upper, upper, 0.98)],
            "floor_short_kPa": 0,
            "floor_permanent_kPa": [q * TF for q in (0.96, 0.96, 0.96, 0.98)],
        },
        "foundation": {"soil_modulus_MPa": 4 * TF, "soil_poisson": 0.23},
        "bracing": {
            "series_wind": True,
            "foundation_depth_m": 0.2 if number < 3 else 0.0,
            "types": types,
            "panels": panels,
        },
    }


def _stiffnesses(wind_tfm2, vertical_tfm2):
    return {"wind_stiffness_kNm2": wind_tfm2 * TF, "vertical_stiffness_kNm2": vertical_tfm2 * TF}


def frame(*panels, **bracing):
    """On a rigid base, with one type of panel."""
    plan = Plan(range(0, 37, 6), (0, 6, 12, 18))
    for ends in panels:
        plan.panel(*ends, footing=False)
    kind = {"wind_stiffness_kNm2": 4e7, "vertical_stiffness_kNm2": 8e7, "wind_moment_kNm": 9000}
    kind |= {"shear_kN": 900, "vertical_moment_kNm": 9000, "axial_kN": 9000}
    loads = {"floor_long_kPa": 9, "floor_short_kPa": 2, "floor_permanent_kPa": 7}
    return plan, {
        "site": SITE,
        "building": {"storey_heights_m": [4.8] * 3} | loads,
        "bracing": {"types": {"one": kind}} | bracing,
    }


ACROSS = [((6, 6), (6, 12)), ((30, 6), (30, 12))]
ALONG = [((12, 0), (18, 0)), ((12, 18), (18, 18))]
