"""Small drawings, read without the rest of a run."""

import math
from itertools import pairwise

import shapely
from ezdxf.math import Matrix44

from opora.geometry.dxf.reader import read_drawing
from opora.plugin._project.layout import Layout, read_options
from tests.support import box, saved


def read_file(path, storeys=0, **keys):
    """`keys` are those of the project's [layout] table."""
    return read_drawing(path, read_options(Layout(**keys), (3.0,) * storeys))[0]


def read(drawing, folder, storeys=0, **keys):
    return read_file(saved(drawing, folder), storeys, **keys)


def lines(space, points, layer="WALLS"):
    for start, end in pairwise(points):
        space.add_line(start, end, {"layer": layer})


def moved(shapes, dx=0.0, dy=0.0, factor=1.0):
    return [[((x + dx) * factor, (y + dy) * factor) for x, y in shape] for shape in shapes]


def turned(drawing, angle_deg, mirrored=False):
    matrix = Matrix44.scale(-1 if mirrored else 1, 1, 1) * Matrix44.z_rotate(
        math.radians(angle_deg)
    )
    for entity in drawing.modelspace():
        entity.transform(matrix)
    return drawing


def square(x, y, side=0.4):
    return box(x - side / 2, y - side / 2, x + side / 2, y + side / 2)


def grid(across, up, bay=6.0, side=0.4):
    return [square(i * bay, j * bay, side) for i in range(across) for j in range(up)]


def ring(width, depth, thickness=0.3):
    """Outer walls, as an outline inside another."""
    return [
        box(0, 0, width, depth),
        box(thickness, thickness, width - thickness, depth - thickness),
    ]


def plan_of(layout, kind="wall"):
    return shapely.union_all([m.plan for m in layout.of_kind(kind) if m.bearing])


def said(layout, code):
    """The English text of every finding with this code."""
    return " ".join(f.message.text() for f in layout.findings if f.message.key == f"layout.{code}")


def asked(layout):
    return [key for doubt in layout.doubts for key in doubt.keys]


def guess(layout, key):
    return next(entry for entry in layout.guesses if entry.key == f"layout.{key}")
