"""A circular conduit under inner pressure, as a metre of its wall in the hoop direction.

The wall's bottom face is the bore, where the lining is, and its top face the outside.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from .member import Member
from .normal import conduit_hoop_force
from .profile import banded
from .rows import Rows, given, rows_of
from .section import Bars, Section


def wall_thickness_m(ring: Section) -> float:
    return (ring.height_m - (ring.profile.bore_m or 0.0)) / 2


def hoop_wall(ring: Member, hoops: Sequence[Bars]) -> Member:
    """The hoops are per metre, with their depths from the outside."""
    wall = Section(
        banded([(wall_thickness_m(ring.section), 1.0)]),
        tuple(hoops),
        ring.section.bore_plate_m,
        hoop=True,
    )
    radius_m = (ring.section.profile.bore_m or 0.0) / 2 - wall.bottom_plate_m
    return replace(
        ring, section=wall, form="slab", support="span", ring_radius_m=radius_m, stirrups=None
    )


def hoop_rows(wall: Member, rows: Rows) -> Rows:
    """The rows that have an inner pressure, with the hoop force as their only force."""
    rows = rows.take(given(rows.p_inner_kPa))
    ring = {"r_m": wall.ring_radius_m or 0.0, "b_m": wall.section.profile.web_m}
    N_kN = conduit_hoop_force.on_arrays(p_kPa=rows.p_inner_kPa, **ring)
    kept = ("name", "kind", "group", "long_term_share", "asymmetry", "p_inner_kPa")
    return rows_of(len(rows), N_kN=N_kN, **{name: getattr(rows, name) for name in kept})


def is_squeezed(ring: Section, rows: Rows) -> bool:
    """The water outside a bore exceeds that in it, which (50) does not cover."""
    outer_kPa = np.fmax(rows.p_bottom_kPa, rows.p_top_kPa)
    return bool(ring.profile.bore_m and np.any(outer_kPa > np.nan_to_num(rows.p_inner_kPa)))
