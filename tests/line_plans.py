"""Line plans for the tests, with geometry in closed form."""

import cmath
import copy
import math
import tomllib
from itertools import accumulate

import ezdxf

from opora.plugin import check

from .support import ROOT, elements, saved

SAMPLE = tomllib.loads((ROOT / "samples" / "line.opora.toml").read_text(encoding="utf-8"))
del SAMPLE["supports"]
ANCHOR, MID = {"ANCHOR": "anchor"}, {"Анкеровка": "средняя"}
STRAIGHT = [(300, 0)]
# Length and radius, which is positive to the left.
S_CURVE = [(150, 0), (200, 600), (120, 0), (180, -900), (110, 0)]


def line_project(**changes):
    """The sample's `[line]` without its corrosion. A change of None takes the key out."""
    line = copy.deepcopy(SAMPLE["line"])
    for key, value in ({"corrosion": None} | changes).items():
        line[key] = line.get(key, {}) | value if isinstance(value, dict) else value
    return {"line": _without_none(line)}


def _without_none(table):
    return {
        key: _without_none(value) if isinstance(value, dict) else value
        for key, value in table.items()
        if value is not None
    }


def point_at(segments, station_m, left_m=0.0, start=0j, heading=0.0):
    point = start
    for length_m, radius_m in segments:
        step_m = min(station_m, length_m)
        turn = radius_m and step_m / radius_m
        chord_m = 2 * radius_m * math.sin(turn / 2) if radius_m else step_m
        point += cmath.rect(chord_m, heading + turn / 2)
        heading, station_m = heading + turn, station_m - step_m
    point += cmath.rect(left_m, heading + math.pi / 2)
    return point.real, point.imag


def track_rows(segments, **placing):
    """Vertices with bulges."""
    stations_m = accumulate((length_m for length_m, _ in segments), initial=0)
    bulges = [radius_m and math.tan(length_m / radius_m / 4) for length_m, radius_m in segments]
    return [
        (*point_at(segments, station_m, **placing), bulge)
        for station_m, bulge in zip(stations_m, [*bulges, 0], strict=True)
    ]


def line_drawing(segments=STRAIGHT, masts=(), *, track=True, **placing):
    """A mast is a station, or a station with its distance to the left and its attributes."""
    drawing = ezdxf.new("R2010", units=6)
    space = drawing.modelspace()
    if track:
        space.add_lwpolyline(track_rows(segments, **placing), "xyb", dxfattribs={"layer": "TRACK"})
    for mast in masts:
        station_m, left_m, attributes = (
            (*mast, {})[:3] if isinstance(mast, tuple) else (mast, -3.3, {})
        )
        add_mast(drawing, point_at(segments, station_m, left_m, **placing), attributes)
    return drawing


def section(count, span_m=50, left_m=-3.3, mid=True):
    roles = {0: ANCHOR, count: ANCHOR} | ({count // 2: MID} if mid else {})
    return [(n * span_m, left_m, roles.get(n, {})) for n in range(count + 1)]


def add_mast(drawing, at, attributes=None):
    space, look = drawing.modelspace(), {"layer": "MASTS"}
    if not attributes:
        return space.add_point(at, look)
    if "POLE" not in drawing.blocks:
        drawing.blocks.new("POLE").add_circle((0, 0), 0.4)
    mast = space.add_blockref("POLE", at, look)
    for tag, text in attributes.items():
        mast.add_attrib(tag, str(text), at)
    return mast


def check_line(folder, drawing, project=None):
    return check(saved(drawing, folder), project)


def values(results, kind, name):
    return [element.quantities[name] for element in elements(results, kind)]


def checks_named(results, name):
    return [one for one in results.checks if one.id.endswith(f".{name}")]
