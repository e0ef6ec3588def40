"""A rigid portal as one space frame: every bar of its girder, on two posts (5.51, 5.54)."""

import math
from collections.abc import Sequence
from functools import cache

import numpy as np

from ...common.types import Array
from ..line.forces import Force, Resultant, resultant
from ..line.girder import Panel
from ..working import Draft
from .built_up import panel_count
from .cases import couple
from .designs import Mast, Pole, Portal
from .frame import FIXED, Analysis, Beam, Frame, Solution, members_of
from .masts import PARTS, stiffnesses_kNm2
from .members import Framed
from .steel import steel_modulus_kPa
from .truss import Truss

UPPER, LOWER = 1, 0  # corners of the girder's section
_CORNERS = ((-1, -1), (-1, 1), (1, 1), (1, -1))
_TURNS_ALONG_TRACK = 4  # the freedom that twists the girder
_ACROSS = (0.0, 1.0, 0.0)


@cache
def girder_of(portal: Portal, length_m: float, level_m: float) -> Truss:
    sections_m = np.linspace(0, length_m, panel_count(length_m, portal.panel_m) + 1)
    corners_m = [
        [(x * portal.width_m / 2, y_m, level_m + z * portal.height_m / 2) for x, z in _CORNERS]
        for y_m in sections_m
    ]
    chords = [portal.upper_chord if z > 0 else portal.lower_chord for _, z in _CORNERS]
    return Truss(np.array(corners_m), chords, portal.lacing, portal.steel, simply_supported=True)


def panel_of(portal: Portal, girder: Truss) -> Panel:
    """As the wind and the ice see it."""
    length_m = float(girder.lengths_m[0])
    surface_m2 = 4 * float(girder.lengths_m @ [bar.profile.width_m for bar in girder.bars])
    return Panel(
        length_m,
        portal.width_m,
        portal.height_m,
        portal.lower_chord.width_m,
        portal.upper_chord.width_m,
        portal.lacing.web.width_m,
        diagonals=1,
        posts=portal.lacing.pattern == "struts",
        horizontals=1,
        crosses=0,
        diagonal_deg=math.degrees(math.atan2(portal.height_m, length_m)),
        horizontal_deg=math.degrees(math.atan2(portal.width_m, length_m)),
        cross_deg=45.0,
        surface_m2=surface_m2 / girder.panels,
    )


class PortalFrame:
    """Each end of the girder is a stiff hub on its post's top. It is a hinge in plan, and across
    the track too unless the portal is a frame."""

    def __init__(
        self, draft: Draft, portal: Portal, length_m: float, masts: tuple[Mast, Mast]
    ) -> None:
        self.level_m = level_m = min(mast.height_m for mast in masts)
        self.girder = girder = girder_of(portal, length_m, level_m)
        E_kPa, G_kPa = (steel_modulus_kPa(draft, modulus) for modulus in "EG")
        nodes_m, beams = girder.nodes_m.tolist(), list(girder.beams(E_kPa, G_kPa))
        chords_m2 = sum(chord.area_m2 for chord in girder.chords)
        self.plan_EI_kNm2 = E_kPa * chords_m2 * portal.width_m**2 / 4
        stiff_kNm2 = E_kPa * chords_m2 * max(portal.width_m, portal.height_m) ** 2
        self.posts: list[list[int]] = []  # their nodes, from the base
        self._post_beams: list[int] = []
        ties = []
        shared = (0, 1, 2, _TURNS_ALONG_TRACK, *((3,) if portal.joints == "frame" else ()))
        for mast, y_m, section in zip(masts, (0.0, length_m), (0, 4 * girder.panels), strict=True):
            hub, post = len(nodes_m), list(range(len(nodes_m) + 1, len(nodes_m) + PARTS + 2))
            nodes_m += [[0.0, y_m, z_m] for z_m in (level_m, *np.linspace(0, level_m, PARTS + 1))]
            beams += [
                Beam(
                    (hub, section + n),
                    10 * E_kPa * chords_m2,
                    (stiff_kNm2,) * 2,
                    stiff_kNm2,
                    _ACROSS,
                )
                for n in range(4)
            ]
            self._post_beams.append(len(beams))
            EA_kN = _axial_stiffness_kN(draft, mast)
            beams += [
                Beam((post[part], post[part + 1]), EA_kN, EI_kNm2, min(EI_kNm2) / 2, _ACROSS)
                for part, EI_kNm2 in enumerate(stiffnesses_kNm2(draft, mast))
            ]
            self.posts.append(post)
            ties.append((post[-1], hub, shared))
        springs = np.zeros((len(nodes_m), 6))
        bases = [post[0] for post in self.posts]
        springs[bases] = FIXED
        if portal.base_stiffness_kNm is not None:
            springs[bases, 3:5] = portal.base_stiffness_kNm
        frame = Frame(np.array(nodes_m), members_of(beams), springs, tuple(ties))
        self.framed = Framed(girder, Analysis(frame), draft)

    def loads(
        self, hung: Sequence[Force], girder_kN_m: Sequence[float], legs: Sequence[Sequence[Force]]
    ) -> tuple[Array, Array]:
        """A wire reaches the girder through a stiff drop post; the chords share a uniform load."""
        frame = self.framed.analysis.frame
        nodal, uniform = np.zeros((len(frame.nodes_m), 6)), np.zeros((len(frame.members.ends), 3))
        self.girder.add_loads(nodal, hung)
        uniform[: 4 * self.girder.panels] = np.divide(girder_kN_m, 4)
        step_m = self.level_m / PARTS
        for post, forces in zip(self.posts, legs, strict=True):
            for force in forces:
                part = min(int(force.z_m / step_m), PARTS - 1)
                share = force.z_m / step_m - part
                force_kN = np.array([force.along_kN, force.across_kN, -force.down_kN])
                nodal[post[part], :3] += (1 - share) * force_kN
                nodal[post[part + 1], :3] += share * force_kN
                twist_kNm = force.across_kN * force.x_m - force.along_kN * force.y_m
                nodal[post[part], 3:] += (
                    -force.down_kN * force.y_m,
                    force.down_kN * force.x_m,
                    twist_kNm,
                )
        return nodal, uniform

    def top_actions(self, solution: Solution, number: int, own: Sequence[Force]) -> Resultant:
        """What the girder does to a post. With the post's own loads they give, by plain statics,
        the frame's second-order moments at its top and its base."""
        first = self._post_beams[number]
        base, top = solution.end_forces[first, 0], solution.end_forces[first + PARTS - 1, 1]
        lumped = self.loads((), (0, 0, 0), [own if n == number else () for n in (0, 1)])[0]
        _, _, up_kN, about_x_kNm, about_y_kNm, _ = (lumped[self.posts[number][0]] - base).tolist()
        alone, across_kNm, along_kNm = resultant(own), -float(top[3]), float(top[4])
        return Resultant(
            -up_kN - alone.N_kN,
            (-about_x_kNm - alone.M_across_kNm - across_kNm) / self.level_m,
            across_kNm,
            (about_y_kNm - alone.M_along_kNm - along_kNm) / self.level_m,
            along_kNm,
            0.0,
        )

    def as_forces(self, actions: Resultant, permanent: bool) -> list[Force]:
        N_kN, across_kN, across_kNm, along_kN, along_kNm = (round(each, 9) for each in actions[:5])
        push = Force("bracket", permanent, 0.0, self.level_m, across_kN, N_kN, along_kN)
        return [push, *couple(permanent, self.level_m, across_kNm, along_kNm)]


def _axial_stiffness_kN(draft: Draft, mast: Mast) -> float:
    if isinstance(mast, Pole):  # a thin ring's I is A D²/8
        return 8 * stiffnesses_kNm2(draft, mast)[-1][0] / mast.diameter_m(mast.height_m / 2) ** 2
    return steel_modulus_kPa(draft) * mast.legs * mast.chord.area_m2
