"""A cross-section with its steel, and the two layers that the code sees from either face."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

from ..units import MM_PER_M
from .profile import Profile

MM2_PER_M2 = 1e6
_CLOSE_DIAMETERS = 8  # 4.2.1.25
_SIDE_BAR_GAP_M = 0.2


@dataclass(frozen=True)
class Bars:
    """Equal bars at one depth below the top of the concrete. A strip may hold 6.67 of them."""

    depth_m: float
    diameter_mm: float
    count: float
    spacing_mm: float | None = None  # the least between axes across the width
    side_cover_mm: float | None = None  # to the nearest face of any kind, where it was measured

    @property
    def area_mm2(self) -> float:
        return self.count * math.pi * self.diameter_mm**2 / 4


@dataclass(frozen=True)
class Layer:
    """The main steel by one face. Distances run from the concrete of that face."""

    rows: tuple[tuple[Bars, ...], ...]  # the outermost first
    area_mm2: float
    a_m: float  # to the bars' centroid
    first_row_m: float
    close_gaps_m: float  # the sum of the gaps between close rows; zero for any other layout
    plate_m: float
    plate_mm2: float

    @property
    def bars(self) -> list[Bars]:
        return [bars for row in self.rows for bars in row]

    @property
    def diameter_mm(self) -> float:
        """The equivalent diameter of 4.6.2.2."""
        perimeter = sum(bars.count * bars.diameter_mm for bars in self.bars)
        return 4 * self.area_mm2 / math.pi / perimeter if perimeter else 0.0

    @property
    def thinnest_mm(self) -> float:
        return min((bars.diameter_mm for bars in self.bars), default=math.inf)

    @property
    def thickest_mm(self) -> float:
        return max((bars.diameter_mm for bars in self.bars), default=0.0)

    @property
    def steel_mm2(self) -> float:
        return self.area_mm2 + self.plate_mm2

    @property
    def centroid_m(self) -> float:
        """Of the bars and the plate together; negative outside the concrete."""
        moment = self.area_mm2 * self.a_m - self.plate_mm2 * self.plate_m / 2
        return moment / self.steel_mm2 if self.steel_mm2 else self.a_m


@dataclass(frozen=True, eq=False)
class Section:
    """A section with its bottom face in tension; `upside_down` serves the other sign."""

    profile: Profile
    bars: tuple[Bars, ...] = ()
    bottom_plate_m: float = 0.0
    top_plate_m: float = 0.0
    bore_plate_m: float = 0.0  # a ring's lining, which works in the hoop direction only
    hoop: bool = False  # a ring's wall, whose force strains all the steel alike
    axis_depth_m: float | None = None  # where moments are taken; the concrete's centroid by default
    side_inertia_m4: float | None = None  # about the vertical axis; that of solid bands by default

    @property
    def height_m(self) -> float:
        return self.profile.height_m

    @property
    def axis_m(self) -> float:
        if self.axis_depth_m is not None:
            return self.axis_depth_m
        return self.steel_centroid_m if self.hoop and self.steel else self.profile.centroid_m

    @property
    def steel_centroid_m(self) -> float:
        total_m2 = sum(area_m2 for _, area_m2 in self.steel)
        return sum(depth_m * area_m2 for depth_m, area_m2 in self.steel) / (total_m2 or 1.0)

    @property
    def bar_area_mm2(self) -> float:
        return sum(bars.area_mm2 for bars in self.bars)

    @property
    def lined(self) -> bool:
        return bool(self.bottom_plate_m or self.top_plate_m or self.bore_plate_m)

    @property
    def h0_m(self) -> float:
        """The effective depth, to the bars and the plate by their areas."""
        return self.height_m - self.tension.centroid_m

    @cached_property
    def upside_down(self) -> "Section":
        return replace(
            self,
            profile=self.profile.upside_down,
            bars=tuple(replace(b, depth_m=self.height_m - b.depth_m) for b in self.bars),
            bottom_plate_m=self.top_plate_m,
            top_plate_m=self.bottom_plate_m,
            axis_depth_m=None if self.axis_depth_m is None else self.height_m - self.axis_m,
        )

    @cached_property
    def tension(self) -> Layer:
        """S. Bars at mid-depth belong to it, whichever face is stretched."""
        return self._layer(self.height_m, self.bottom_plate_m, reach_m=self.height_m / 2 + 1e-3)

    @cached_property
    def compression(self) -> Layer:
        """S'."""
        return self._layer(0.0, self.top_plate_m, reach_m=self.height_m / 2 - 1e-3)

    @cached_property
    def web_bars(self) -> list[Bars]:
        """The bars of neither layer: they stiffen the section, but add no strength in bending."""
        main = {*self.tension.bars, *self.compression.bars}
        return [bars for bars in self.bars if bars not in main]

    @cached_property
    def steel(self) -> list[tuple[float, float]]:
        """Depth and area, in m and m², of all bars and plates."""
        plates = (
            (self.height_m + self.bottom_plate_m / 2, self.tension.plate_mm2),
            (-self.top_plate_m / 2, self.compression.plate_mm2),
        )
        parts = (*((bars.depth_m, bars.area_mm2) for bars in self.bars), *plates)
        return [(depth_m, area_mm2 / MM2_PER_M2) for depth_m, area_mm2 in parts if area_mm2]

    def _layer(self, face_m: float, plate_m: float, reach_m: float) -> Layer:
        def distance_m(bars: Bars) -> float:
            return abs(bars.depth_m - face_m)

        near = sorted((bars for bars in self.bars if distance_m(bars) < reach_m), key=distance_m)
        rows = self._main(_in_rows(near), face_m)
        plate_mm2 = plate_m * self.profile.width_at(face_m).item() * MM2_PER_M2
        if not rows:  # moments are then taken about the level where such bars would be
            covers_m = (min(b.depth_m, self.height_m - b.depth_m) for b in self.bars)
            a_m = min(min(covers_m, default=0.0), self.height_m / 4)
            return Layer((), 0.0, a_m, a_m, 0.0, plate_m, plate_mm2)
        area_mm2 = sum(bars.area_mm2 for row in rows for bars in row)
        a_m = sum(bars.area_mm2 * distance_m(bars) for row in rows for bars in row) / area_mm2
        first_m, last_m = distance_m(rows[0][0]), distance_m(rows[-1][0])
        close = self.profile.bore_m is None and _are_close(rows)
        return Layer(rows, area_mm2, a_m, first_m, (last_m - first_m) * close, plate_m, plate_mm2)

    def _main(self, rows: list[tuple[Bars, ...]], face_m: float) -> tuple[tuple[Bars, ...], ...]:
        """The outer row, and those in the outer third that are not a pair of side bars."""
        main = rows[:1]
        for outer, row in pairwise(rows):
            pair = sum(bars.count for bars in row) <= 2 and self.profile.bore_m is None
            apart = abs(row[0].depth_m - outer[0].depth_m) > _SIDE_BAR_GAP_M
            if abs(row[0].depth_m - face_m) > self.height_m / 3 or (pair and apart):
                break
            main.append(row)
        return tuple(main)


def _in_rows(ordered: Sequence[Bars]) -> list[tuple[Bars, ...]]:
    """Bars of unlike diameters on one line of cover have their axes a little apart."""
    rows: list[list[Bars]] = []
    for bars in ordered:
        first = rows[-1][0] if rows else None
        reach_m = max(bars.diameter_mm, first.diameter_mm if first else 0) / 2 / MM_PER_M
        if first is None or abs(bars.depth_m - first.depth_m) > reach_m:
            rows.append([])
        rows[-1].append(bars)
    return [tuple(row) for row in rows]


def _are_close(rows: Sequence[Sequence[Bars]]) -> bool:
    """Every gap between rows is within eight diameters."""
    return all(
        abs(inner[0].depth_m - outer[0].depth_m) * MM_PER_M
        <= _CLOSE_DIAMETERS * min(bars.diameter_mm for bars in (*outer, *inner)) + 1e-6
        for outer, inner in pairwise(rows)
    )
