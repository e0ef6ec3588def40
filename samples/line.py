"""Three kilometres of single line in survey coordinates, with a station and two reverse curves.

The drawing has the main line's straights and arcs as lines and arcs, and its transitions as dense
polylines. The model has an alignment with clothoids, and masts placed by distance and offset.
"""

import cmath
import math
from dataclasses import dataclass, field
from functools import cache
from itertools import accumulate
from typing import Any

import numpy as np
from ezdxf import filemanagement, zoom
from ezdxf.document import Drawing

_START, _HEADING_RAD = complex(412_300.0, 5_671_850.0), math.radians(12)
# Length, and the radius at both ends: positive to the left, and 0 on a straight.
_MAIN = (
    (900.0, 0, 0),
    *((80.0, 0, 1000), (380.0, 1000, 1000), (80.0, 1000, 0)),
    (560.0, 0, 0),
    *((100.0, 0, -800), (360.0, -800, -800), (100.0, -800, 0)),
    (540.0, 0, 0),
)
_SIDINGS = {"3": 5.3, "4": -5.3}  # left of the main line
_STATION_M = (130.0, 520.0)
# A portal and a head-span of the catalogue, and the foundations of their left and right legs.
_CROSSINGS = {170.0: "RB-45", 230.0: "RB-45", 290.0: "RB-45", 350.0: "GP-15"}
_CROSSINGS |= {410.0: "GP-15", 470.0: "RB-45"}
_FOUNDATIONS = {"RB-45": ("TC", "TC"), "GP-15": ("FS", "FP-4")}
_OFFSET_M = 3.3
# The spans of the main line beyond the station, and which of their ends anchor.
_FIRST_BEYOND_M = 530.0
_SPANS_M = (*[60] * 6, 55, *[52] * 9, 55, *[60] * 9, 52, *[48] * 10, 52, *[58] * 8)
_ANCHORS = {530: "mid", 770: "anchor", 945: "anchor", 1309: "mid", 1768: "anchor"}
_ANCHORS |= {1948: "anchor", 2348: "mid", 3056: "anchor"}


@dataclass(frozen=True)
class _Mast:
    station_m: float
    left_m: float
    attributes: dict[str, str] = field(default_factory=dict)


def _masts() -> list[_Mast]:
    anchor, side_m = {"ANCHOR": "anchor"}, _SIDINGS["3"] + _OFFSET_M
    masts = [_Mast(10.0, -_OFFSET_M, anchor), _Mast(60.0, -_OFFSET_M), _Mast(115.0, -_OFFSET_M)]
    for station_m in sorted((*_STATION_M, *_CROSSINGS)):
        kind = _CROSSINGS.get(station_m)
        legs = [{"TYPE": kind, "FOUNDATION": each} for each in _FOUNDATIONS[kind]] if kind else None
        masts += map(_Mast, [station_m] * 2, (side_m, -side_m), legs or [anchor] * 2)
    for station_m in accumulate(_SPANS_M, initial=_FIRST_BEYOND_M):
        left_m = _OFFSET_M if station_m > 1700 else -_OFFSET_M  # outside both curves
        role = _ANCHORS.get(round(station_m))
        masts.append(_Mast(station_m, left_m, {"ANCHOR": role} if role else {}))
    return [
        _Mast(mast.station_m, mast.left_m, {"NUMBER": str(n), **mast.attributes})
        for n, mast in enumerate(masts, 1)
    ]


@cache
def _main_line() -> tuple[Any, Any]:
    """Its point, as a complex number, and its heading at every metre."""
    curvatures = [
        np.interp(np.arange(length_m) + 0.5, (0, length_m), [r and 1 / r for r in radii_m])
        for length_m, *radii_m in _MAIN
    ]
    headings = _HEADING_RAD + np.append(0, np.cumsum(np.concatenate(curvatures)))
    steps = np.exp(0.5j * (headings[:-1] + headings[1:]))
    return _START + np.append(0, np.cumsum(steps)), headings


def _at(station_m: float, left_m: float = 0.0) -> tuple[float, float]:
    points, headings = _main_line()
    point = points[round(station_m)] + 1j * left_m * cmath.exp(1j * headings[round(station_m)])
    return float(point.real), float(point.imag)


def _heading_rad(station_m: float) -> float:
    return float(_main_line()[1][round(station_m)])


def _segments() -> list[tuple[float, float, int, int]]:
    """Each with its start."""
    starts_m = accumulate((length_m for length_m, _, _ in _MAIN), initial=0.0)
    return [(start_m, *segment) for start_m, segment in zip(starts_m, _MAIN, strict=False)]


def drawing() -> Drawing:
    plan = filemanagement.new("R2010", units=6)
    for name, colour in (("TRACK", 7), ("MASTS", 4), ("NOTES", 8)):
        plan.layers.add(name, color=colour)
    space, on_track = plan.modelspace(), {"layer": "TRACK"}
    for start_m, length_m, first_m, last_m in _segments():
        ends = _at(start_m), _at(start_m + length_m)
        if first_m != last_m:
            space.add_lwpolyline(
                [_at(start_m + s) for s in range(0, int(length_m) + 1, 5)], dxfattribs=on_track
            )
        elif first_m:
            bulge = math.tan(length_m / first_m / 4)
            space.add_lwpolyline([(*ends[0], bulge), (*ends[1], 0)], "xyb", dxfattribs=on_track)
            look = {
                "layer": "NOTES",
                "insert": _at(start_m + length_m / 2, math.copysign(22, first_m)),
            }
            space.add_text(f"R = {abs(first_m)}", height=3, dxfattribs=look)
        else:
            space.add_line(*ends, on_track)
    for name, left_m in _SIDINGS.items():
        space.add_line(_at(_STATION_M[0], left_m), _at(_STATION_M[1], left_m), on_track)
        space.add_text(name, height=1.6, dxfattribs=on_track | {"insert": _at(145, left_m + 0.4)})
    space.add_text("I", height=1.6, dxfattribs=on_track | {"insert": _at(145, 0.4)})

    symbol = plan.blocks.new("MAST")
    symbol.add_circle((0, 0), 0.6)
    for tag in ("NUMBER", "TYPE", "ANCHOR", "STAGGER", "FOUNDATION"):
        symbol.add_attdef(tag, (1, 0), dxfattribs={"height": 1.2, "flags": 1})
    for mast in _masts():
        placed = space.add_blockref("MAST", _at(mast.station_m, mast.left_m), {"layer": "MASTS"})
        placed.add_auto_attribs(mast.attributes)
    side_m = _SIDINGS["3"] + _OFFSET_M
    for station_m in _CROSSINGS:
        space.add_line(_at(station_m, side_m), _at(station_m, -side_m), {"layer": "MASTS"})
    zoom.window(space, _at(0, -120), _at(620, 120))
    return plan


def model() -> Any:
    from .line_model import Railway

    railway = Railway("Contact line sample")
    main = railway.alignment(
        "I", [(_at(one[0]), _heading_rad(one[0]), *one[1:]) for one in _segments()]
    )
    first_m, last_m = _STATION_M
    for name, left_m in _SIDINGS.items():
        railway.alignment(name, [(_at(first_m, left_m), _HEADING_RAD, last_m - first_m, 0, 0)])
    for mast in _masts():
        crossing = {"CROSS_SPAN": f"{mast.station_m:g}"} if mast.station_m in _CROSSINGS else {}
        at_m = _at(mast.station_m, mast.left_m)
        name, properties = f"Mast {mast.attributes['NUMBER']}", mast.attributes | crossing
        railway.mast(name, main, mast.station_m, mast.left_m, at_m, properties)
    return railway.model
