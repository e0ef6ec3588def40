"""A horizontal section in biaxial compression: clauses 8.2 and 8.3.

The stress is uniform on one side of a straight line and the concrete takes no tension. The
line is turned until the resisting moment is parallel to the acting one, at the acting N.
Every load case of a section is solved at once.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ...common.types import Array, Point
from ..expression import larger, smaller
from ..plane import region
from ..provenance import SERIES_1_034
from ..roots import roots
from ..working import Sheet, formula

_EDGE_OF_RANGE = 1e-6  # N this close to its limit leaves no moment capacity worth finding
_CONTOUR_POINTS, _BOUND_POINTS = 72, 32


@formula(SERIES_1_034.unconfirmed("(8.5)"), "omega")
def compressed_zone_factor(*, R_b_kPa: float) -> float:
    return 0.85 - 0.008 * R_b_kPa / 1000


@formula(SERIES_1_034.unconfirmed("(8.3), (8.4)"), "sigma_s_kPa")
def bar_stress(
    *, sigma_scu_kPa: float, omega: float, h_0_m: float, x_m: float, R_s_kPa: float, R_sc_kPa: float
) -> float:
    elastic = sigma_scu_kPa / (1 - omega / 1.1) * (omega * h_0_m / x_m - 1)
    return smaller(larger(elastic, -R_sc_kPa), R_s_kPa)


@dataclass(frozen=True)
class Zone:
    """Concrete or a mortar joint, with its working-condition factor in the strength."""

    outline: tuple[Point, ...]  # counter-clockwise
    strength_kPa: float


@dataclass(frozen=True, eq=False)
class Capacity:
    """One entry per load case. Moments are about the pole, where the limiting N acts."""

    demand_kNm: Array
    capacity_kNm: Array
    axial_utilisation: Array
    depth_m: Array
    normal_rad: Array

    @cached_property
    def utilisation(self) -> Array:
        """At constant N, so it does not scale with the load."""
        bending = self.demand_kNm / np.maximum(self.capacity_kNm, 1e-12)
        return np.where(
            self.axial_utilisation >= 1,
            self.axial_utilisation,
            np.maximum(bending, self.axial_utilisation),
        )


@dataclass(frozen=True, eq=False)
class ResistingSection:
    zones: Sequence[Zone]
    bars: Array  # rows of x_m, y_m, area_m2, R_s_kPa, R_sc_kPa
    centroid_m: Array  # the point that the acting moments refer to
    omega: float
    sigma_scu_kPa: float

    @cached_property
    def squash(self) -> tuple[float, Array]:
        """The greatest compression, and where it acts from the centroid."""
        shapes = [region([zone.outline]) for zone in self.zones]
        forces = np.array(
            [z.strength_kPa * s.area_m2 for z, s in zip(self.zones, shapes, strict=True)]
        )
        forces = np.append(forces, self.bars[:, 2] * self.bars[:, 4])
        places = np.vstack([[shape.centroid_m for shape in shapes], self.bars[:, :2]])
        return float(forces.sum()), forces @ places / forces.sum() - self.centroid_m

    @cached_property
    def pull(self) -> tuple[float, Array]:
        """The greatest tension (negative), and where it acts from the centroid."""
        forces = self.bars[:, 2] * self.bars[:, 3]
        if not forces.size:
            return 0.0, np.zeros(2)
        return -float(forces.sum()), forces @ self.bars[:, :2] / forces.sum() - self.centroid_m

    def capacity(self, N_kN: Array, moments_kNm: Array) -> Capacity:
        """Compare each row of (My, Mx) with what the section resists in that direction."""
        pole_moments, axial, inside = self._about_pole(N_kN)
        demand = moments_kNm - pole_moments

        def skew(turn: Array, N: Array, aim: Array, My: Array, Mx: Array) -> Array:
            normal = self._normal_rad(turn)
            moment = self._resist(normal, self._depth(normal, N))[1] - np.column_stack([My, Mx])
            return np.asarray(moment[:, 1] * np.cos(aim) - moment[:, 0] * np.sin(aim))

        normal, depth, resisted = np.zeros((3, len(N_kN)))
        if inside.any():
            aim = np.arctan2(demand[inside, 1], demand[inside, 0])
            arguments = (N_kN[inside], aim, *pole_moments[inside].T)
            x, y = self._evening @ [np.cos(aim), np.sin(aim)]
            square = np.arctan2(y, x) - np.pi / 2  # the turn at which the normal is across the aim
            turn = roots(skew, square, square + np.pi, arguments, tolerance=1e-7)
            normal[inside] = self._normal_rad(turn)
            depth[inside] = self._depth(normal[inside], N_kN[inside])
            moment = self._resist(normal[inside], depth[inside])[1] - pole_moments[inside]
            resisted[inside] = np.maximum(
                moment[:, 0] * np.cos(aim) + moment[:, 1] * np.sin(aim), 0
            )
        # A case without a solution has no capacity.
        resisted, depth, normal = np.nan_to_num([resisted, depth, normal])
        return Capacity(np.linalg.norm(demand, axis=1), resisted, axial, depth, normal)

    def utilisation_bound(self, N_kN: Array, moments_kNm: Array) -> Array:
        """From above, by a polygon inside the contour at each axial force; infinite if it fails.

        It costs a tenth of `capacity`, and so tells which rows are worth solving.
        """
        forces_kN, own = np.unique(N_kN, return_inverse=True)
        poles, axial, inside = self._about_pole(forces_kN)
        corners = np.full((len(forces_kN), _BOUND_POINTS, 2), np.nan)
        if inside.any():
            corners[inside] = self._contours(forces_kN[inside], _BOUND_POINTS) - poles[inside, None]
        outward = (np.roll(corners, -1, axis=1) - corners)[..., ::-1] * (1, -1)
        reach = np.sum(outward * corners, axis=2)
        is_side = np.abs(outward).max(axis=2) > 1e-6 * np.abs(corners).max(axis=(1, 2))[:, None]
        sound = np.all((reach > 0) | ~is_side, axis=1) & np.isfinite(reach).all(axis=1)
        sides = outward / np.where(is_side & (reach > 0), reach, np.inf)[..., None]
        bending = np.einsum("rsi,ri->rs", sides[own], moments_kNm - poles[own]).max(axis=1)
        return np.where((sound & is_side.any(axis=1))[own], np.maximum(bending, axial[own]), np.inf)

    def contour(self, N_kN: float) -> Array:
        """Rows of the limiting (My, Mx) at one axial force; none if that force is too much."""
        if not self.pull[0] < N_kN < self.squash[0]:
            return np.zeros((0, 2))
        (moments,) = self._contours(np.array([N_kN]), _CONTOUR_POINTS)
        return np.asarray(moments[np.isfinite(moments).all(axis=1)])

    def _contours(self, N_kN: Array, count: int) -> Array:
        """By axial force, counter-clockwise."""
        turns_rad = np.linspace(0, 2 * np.pi, count, endpoint=False)
        normal_rad = np.tile(self._normal_rad(turns_rad), len(N_kN))
        moments = self._resist(normal_rad, self._depth(normal_rad, np.repeat(N_kN, count)))[1]
        return moments.reshape(-1, count, 2)

    def _about_pole(self, N_kN: Array) -> tuple[Array, Array, NDArray[np.bool_]]:
        """Each force's moments at its pole, its share of its limit, and whether it is within."""
        (N_max, squash_pole), (N_min, pull_pole) = self.squash, self.pull
        moments = N_kN[:, None] * np.where(N_kN[:, None] < 0, pull_pole, squash_pole)
        axial = np.where(N_kN < 0, N_kN / min(N_min, -1e-12), N_kN / N_max)
        margin = _EDGE_OF_RANGE * (N_max - N_min)
        return moments, axial, (N_min + margin < N_kN) & (N_max - margin > N_kN)

    def note(self, sheet: Sheet, result: Capacity, case: int) -> None:
        """Show the solution of (8.1)-(8.3) for one load case."""
        normal_rad, depth_m = result.normal_rad[case], result.depth_m[case]
        if self.bars.size and depth_m > 0:
            normal = np.array([np.cos(normal_rad), np.sin(normal_rad)])
            depths = (self._edges[0] @ normal).max() - (self.bars[:, :2] - self.centroid_m) @ normal
            farthest = int(depths.argmax())
            sheet.run(
                bar_stress,
                sigma_scu_kPa=self.sigma_scu_kPa,
                omega=self.omega,
                h_0_m=depths[farthest],
                x_m=depth_m,
                R_s_kPa=self.bars[farthest, 3],
                R_sc_kPa=self.bars[farthest, 4],
            )
        sheet.note(
            "step.section_equilibrium",
            SERIES_1_034.printed("(8.1), (8.2)"),
            {"A_s_m2": self.bars[:, 2].sum(), "N_max_kN": self.squash[0], "N_min_kN": self.pull[0]},
            x_m=depth_m,
            alpha_deg=np.degrees(normal_rad),
            M_kNm=result.demand_kNm[case],
            M_u_kNm=result.capacity_kNm[case],
        )

    @cached_property
    def _edges(self) -> tuple[Array, Array, Array]:
        """The start, end and strength of every zone's edges."""
        outlines = [np.array(zone.outline) - self.centroid_m for zone in self.zones]
        return (
            np.concatenate(outlines),
            np.concatenate([np.roll(outline, -1, axis=0) for outline in outlines]),
            np.concatenate([np.full(len(z.outline), z.strength_kPa) for z in self.zones]),
        )

    @cached_property
    def _evening(self) -> Array:
        """The map under which the section is as wide one way as any other."""
        return np.asarray(np.linalg.inv(np.linalg.cholesky(np.cov(self._edges[0].T))))

    def _normal_rad(self, turn_rad: Array) -> Array:
        """A long wall's moment swings within a hair of its axes, so even turns crowd there."""
        x, y = self._evening.T @ [np.cos(turn_rad), np.sin(turn_rad)]
        return np.asarray(np.arctan2(y, x))

    def _depth(self, normal_rad: Array, N_kN: Array) -> Array:
        """Solve (8.2) for the depth of the compressed zone."""
        normals = np.column_stack([np.cos(normal_rad), np.sin(normal_rad)])
        overall_m = np.ptp(normals @ self._edges[0].T, axis=1)

        def surplus(depth_m: Array, angle_rad: Array, N: Array) -> Array:
            return self._resist(angle_rad, depth_m)[0] - N

        return roots(surplus, 1e-12 * overall_m, 4 * overall_m, (normal_rad, N_kN), tolerance=1e-9)

    def _resist(self, normal_rad: Array, depth_m: Array) -> tuple[Array, Array]:
        """N and (My, Mx) for a compressed zone of this depth, measured from its farthest point."""
        start, end, strength_kPa = self._edges
        normal = np.column_stack([np.cos(normal_rad), np.sin(normal_rad)])
        tangent = normal[:, ::-1] * (-1, 1)
        p1, p2, t1, t2 = normal @ start.T, normal @ end.T, tangent @ start.T, tangent @ end.T
        farthest = p1.max(axis=1, keepdims=True)
        boundary = farthest - depth_m[:, None]

        # Clip each edge at the boundary. Triangles from a point on the boundary then add up to
        # the compressed zone, since the edge that closes it has no area.
        p1, p2 = p1 - boundary, p2 - boundary
        crossing = t1 + (t2 - t1) * p1 / np.where(p1 == p2, 1.0, p1 - p2)
        t1, t2 = np.where(p1 < 0, crossing, t1), np.where(p2 < 0, crossing, t2)
        p1, p2 = np.maximum(p1, 0), np.maximum(p2, 0)
        forces = strength_kPa * (p1 * t2 - p2 * t1) / 2
        about_normal = np.sum(forces * ((p1 + p2) / 3 + boundary), axis=1, keepdims=True)
        about_tangent = np.sum(forces * (t1 + t2) / 3, axis=1, keepdims=True)

        places = self.bars[:, :2] - self.centroid_m
        bar_forces = -self.bars[:, 2] * bar_stress.on_arrays(
            sigma_scu_kPa=self.sigma_scu_kPa,
            omega=self.omega,
            h_0_m=farthest - normal @ places.T,
            x_m=depth_m[:, None],
            R_s_kPa=self.bars[:, 3],
            R_sc_kPa=self.bars[:, 4],
        )
        moments = about_normal * normal + about_tangent * tangent + bar_forces @ places
        return forces.sum(axis=1) + bar_forces.sum(axis=1), moments
