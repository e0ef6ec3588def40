"""The table that steers the search for a building's walls."""

from .layout import Ring, Thickness
from .values import Names, Section


class Suggest(Section):
    wall_thickness_m: Thickness = 0.2
    fixed: Names = ()
    no_walls_m: tuple[Ring, ...] = ()
