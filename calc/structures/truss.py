"""The bars of a laced or battened member, as a part of a space frame."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np

from ...common.types import Array, Indices
from ..line.forces import Force
from .designs import Lacing
from .frame import Beam
from .profiles import Profile

Role = Literal["chord", "diagonal", "strut", "batten"]


class Bar(NamedTuple):
    first: int
    second: int
    role: Role
    profile: Profile
    panel: int


@dataclass(frozen=True, eq=False)
class Truss:
    """`corners_m` has a row of two or four nodes for each section, in order round it."""

    corners_m: Array
    chords: Sequence[Profile]  # by corner
    joined: Lacing | Profile
    steel: str
    simply_supported: bool = False  # both ends are framed, and their diagonals carry a reaction

    @property
    def nodes_m(self) -> Array:
        return self.corners_m.reshape(-1, 3)

    @property
    def panels(self) -> int:
        return len(self.corners_m) - 1

    @property
    def lacing(self) -> Lacing | None:
        return self.joined if isinstance(self.joined, Lacing) else None

    @property
    def plates_apart_m(self) -> float:
        """Of the pair that makes one batten between two channels."""
        return self.chords[0].width_m if len(self.chords) == 2 else 0.0

    @cached_property
    def bars(self) -> list[Bar]:
        legs, joined = len(self.chords), self.joined
        found = [
            Bar(panel * legs + leg, (panel + 1) * legs + leg, "chord", profile, panel)
            for panel in range(self.panels)
            for leg, profile in enumerate(self.chords)
        ]
        if isinstance(joined, Lacing):
            return [*found, *self._diagonals(joined), *self._struts(joined)]
        faces = [(0, 1)] if legs == 2 else list(pairwise([0, 1, 2, 3, 0]))
        return found + [
            Bar(level * legs + first, level * legs + second, "batten", joined, level - 1)
            for level in range(1, self.panels + 1)
            for first, second in faces
        ]

    @cached_property
    def ends(self) -> Indices:
        return np.array([(bar.first, bar.second) for bar in self.bars])

    @cached_property
    def lengths_m(self) -> Array:
        spans_m = np.diff(self.nodes_m[self.ends], axis=1)[:, 0]
        return np.asarray(np.linalg.norm(spans_m, axis=1))

    @cached_property
    def volume_m3(self) -> float:
        return float(self.lengths_m @ [bar.profile.area_m2 for bar in self.bars])

    @cached_property
    def _axis(self) -> Array:
        axis_m = self.corners_m[-1].mean(axis=0) - self.corners_m[0].mean(axis=0)
        return np.asarray(axis_m / np.linalg.norm(axis_m))

    @property
    def outline(self) -> list[list[int]]:
        """The nodes of two chords and of the first face between them, as lines to draw."""
        legs = len(self.chords)
        chords = [list(range(leg, len(self.nodes_m), legs)) for leg in (0, 1)]
        ends = ([bar.first, bar.second] for bar in self.bars if bar.role != "chord")
        return chords + [pair for pair in ends if {node % legs for node in pair} == {0, 1}]

    def beams(self, E_kPa: float, G_kPa: float) -> Iterator[Beam]:
        """A chord's y lies in the first face, and a batten's runs along the chords.

        Laced chords bend about their weakest axis, and battened ones about those of their walls.
        """
        x, y, z = (self.corners_m[0, 1] - self.corners_m[0, 0]).tolist()
        u, v, w = self._axis.tolist()
        for (first, second, role, profile, _), length_m in zip(
            self.bars, self.lengths_m, strict=True
        ):
            strong, weak = (profile.least_m4,) * 2 if self.lacing else profile.inertia_m4
            EI_kNm2 = (
                (E_kPa * weak, E_kPa * strong)
                if role == "chord"
                else (E_kPa * strong, E_kPa * weak)
            )
            GJ_kNm2 = G_kPa * profile.torsion_m4
            if role == "batten":  # a pair is twisted by bending its plates opposite ways
                GJ_kNm2 += 3 * E_kPa * strong * (self.plates_apart_m / length_m) ** 2
            yield Beam(
                (first, second),
                E_kPa * profile.area_m2,
                EI_kNm2,
                GJ_kNm2,
                (x, y, z) if role == "chord" else (u, v, w),
                pinned=role in ("diagonal", "strut"),
            )

    def add_loads(self, loads: Array, forces: Sequence[Force]) -> None:
        """Share each force between the nodes of the panel that it is beside, keeping its moment."""
        if not forces:
            return
        points_m = np.array([(force.x_m, force.y_m, force.z_m) for force in forces])
        forces_kN = np.array(
            [(force.along_kN, force.across_kN, -force.down_kN) for force in forces]
        )
        sections_m = self.corners_m[1:-1, 0] @ self._axis
        panels, legs = np.searchsorted(sections_m, points_m @ self._axis), len(self.chords)
        centres_m, sharing = self._sharing
        wrenches = np.hstack([forces_kN, np.cross(points_m - centres_m[panels], forces_kN)])
        nodes = legs * panels[:, None] + np.arange(2 * legs)
        np.add.at(loads[:, :3], nodes, np.einsum("fnij,fj->fni", sharing[panels], wrenches))

    @cached_property
    def _sharing(self) -> tuple[Array, Array]:
        """By panel, the least nodal forces that balance a force and a couple at its centre.

        They act only where a bar holds the node, as a chord is not meant to bend.
        """
        held = np.tile(np.outer(self._axis, self._axis), (len(self.nodes_m), 1, 1))
        legs, web = len(self.chords), np.array([bar.role != "chord" for bar in self.bars])
        for first, second in self.ends[web].tolist():
            across_m = self.nodes_m[second] - self.nodes_m[first]
            across_m -= self._axis * (across_m @ self._axis)
            facing = np.diag(np.abs(across_m) > 0.7 * np.abs(across_m).max())
            held[[first, second]] = np.maximum(
                held[[first, second]], facing if self.lacing else np.eye(3)
            )
        held[:legs] = held[-legs:] = np.eye(3)
        centres_m, sharing = [], []
        for panel in range(self.panels):
            nodes = slice(panel * legs, (panel + 2) * legs)
            centre_m, free = self.nodes_m[nodes].mean(axis=0), held[nodes]
            turning = np.cross((self.nodes_m[nodes] - centre_m)[:, None], free)
            wrenches = np.concatenate([free, turning], axis=2).reshape(-1, 6)
            centres_m.append(centre_m)
            sharing.append(np.linalg.pinv(wrenches.T).reshape(-1, 3, 6))
        return np.array(centres_m), np.array(sharing)

    def _diagonals(self, lacing: Lacing) -> Iterator[Bar]:
        for panel in range(self.panels):
            for face in range(4):
                legs = [face, (face + 1) % 4]
                if (panel + (face if lacing.pattern == "matched" else 0)) % 2:
                    legs.reverse()
                yield Bar(
                    4 * panel + legs[0], 4 * panel + 4 + legs[1], "diagonal", lacing.web, panel
                )

    def _struts(self, lacing: Lacing) -> Iterator[Bar]:
        """A braced ring at a mast's top, and a plain one at each section if the pattern has it."""
        ring, top = list(pairwise([0, 1, 2, 3, 0])), self.panels
        pairs = {level: ring for level in range(1, top) if lacing.pattern == "struts"}
        pairs |= {} if self.simply_supported else {top: [*ring, (0, 2)]}
        for level, corners in pairs.items():
            for first, second in corners:
                yield Bar(4 * level + first, 4 * level + second, "strut", lacing.web, level - 1)
