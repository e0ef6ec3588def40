"""Sections from their sizes in millimetres. Fillets are left out, which costs 1-2 % of the area."""

import math
from dataclasses import dataclass, replace
from typing import Literal

from ..units import MM_PER_M


@dataclass(frozen=True)
class Profile:
    """A pair is for the strong and the weak of the two axes that are square to its walls."""

    kind: Literal["angle", "channel", "tube", "rod", "plate"]
    width_m: float  # an angle's leg, a channel's depth, a diameter
    thickness_m: float  # the greatest
    area_m2: float
    inertia_m4: tuple[float, float]
    modulus_m3: tuple[float, float]
    least_m4: float  # about the weakest axis of all
    torsion_m4: float
    flange_m: float  # its size the other way

    @property
    def gyration_m(self) -> float:
        return math.sqrt(self.least_m4 / self.area_m2)


def angle(leg_mm: float, thickness_mm: float) -> Profile:
    b, t = leg_mm / MM_PER_M, thickness_mm / MM_PER_M
    area = t * (2 * b - t)
    heel = (b * b + b * t - t * t) / (2 * (2 * b - t))
    inertia = (t * b**3 + (b - t) * t**3) / 3 - area * heel**2
    least = inertia - (b * t * (b - t)) ** 2 / (2 * area) / 2
    modulus = inertia / (b - heel)
    return Profile("angle", b, t, area, (inertia,) * 2, (modulus,) * 2, least, area * t * t / 3, b)


def channel(depth_mm: float, flange_mm: float, web_mm: float, thickness_mm: float) -> Profile:
    h, b, s, t = (size / MM_PER_M for size in (depth_mm, flange_mm, web_mm, thickness_mm))
    web = h - 2 * t
    area = 2 * b * t + web * s
    back = (b * b * t + web * s * s / 2) / area
    strong = (b * h**3 - (b - s) * web**3) / 12
    weak = (2 * t * b**3 + web * s**3) / 3 - area * back**2
    moduli, torsion = (2 * strong / h, weak / (b - back)), (2 * b * t**3 + web * s**3) / 3
    return Profile("channel", h, max(s, t), area, (strong, weak), moduli, weak, torsion, b)


def tube(diameter_mm: float, wall_mm: float) -> Profile:
    """A wall of half the diameter makes a rod."""
    outer, wall = diameter_mm / MM_PER_M, wall_mm / MM_PER_M
    inner = outer - 2 * wall
    area, inertia = math.pi * (outer**2 - inner**2) / 4, math.pi * (outer**4 - inner**4) / 64
    kind: Literal["tube", "rod"] = "tube" if inner > 0 else "rod"
    moduli = (2 * inertia / outer,) * 2
    return Profile(kind, outer, wall, area, (inertia,) * 2, moduli, inertia, 2 * inertia, outer)


def plate(depth_mm: float, thickness_mm: float) -> Profile:
    h, t = depth_mm / MM_PER_M, thickness_mm / MM_PER_M
    area = h * t
    inertias, moduli = (area * h * h / 12, area * t * t / 12), (area * h / 6, area * t / 6)
    return Profile("plate", h, t, area, inertias, moduli, inertias[1], area * t * t / 3, t)


def plate_pair(one: Profile, apart_m: float) -> Profile:
    """Two plates face to face. Each bends by itself in its own plane."""
    inertias = 2 * one.inertia_m4[0], one.area_m2 * apart_m**2 / 2
    moduli = 2 * one.modulus_m3[0], one.area_m2 * apart_m
    return replace(
        one, area_m2=2 * one.area_m2, inertia_m4=inertias, modulus_m3=moduli, flange_m=apart_m
    )
