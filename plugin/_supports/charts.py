"""Deflected shapes, and soil diagrams, of the supports that govern."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from ...calc.figures import Band, Chart, Curve
from ...calc.foundations.designs import Seat
from ...calc.foundations.diagrams import diagram
from ...calc.foundations.ground import Ground
from ...calc.foundations.selection import Placed
from ...calc.results import Check
from ...calc.structures.members import Framed, Loaded
from ...calc.working import Draft
from ...common.errors import OutOfScope
from ...common.messages import labels, message
from ...common.types import as_polyline

_SHOWN_SHARE = 0.06  # of a frame's size, that its greatest displacement is drawn as
_SCALES = (1, 2, 5, 10, 20, 50, 100, 200, 500, 1000)


class Gallery:
    """Keeps, for each catalogue type, the way to draw its most loaded support."""

    def __init__(self) -> None:
        self._worst: dict[str, tuple[float, Callable[[], Sequence[Chart]]]] = {}

    def offer(
        self, name: str, checks: Sequence[Check], draw: Callable[[], Sequence[Chart]]
    ) -> None:
        utilisation = max((check.utilisation or 0.0 for check in checks), default=0.0)
        if utilisation > self._worst.get(name, (0.0,))[0]:
            self._worst[name] = utilisation, draw

    def charts(self) -> Iterator[Chart]:
        for _, draw in self._worst.values():
            try:
                yield from draw()
            except OutOfScope:
                continue  # its check says why there is nothing to draw


def deflected(
    element: str,
    name: str,
    framed: Framed,
    cases: Sequence[Loaded],
    posts: Sequence[list[int]] = (),
) -> list[Chart]:
    """Seen along the track, in the case that moves it most in that view."""
    case = max(cases, key=lambda case: float(np.abs(case.solution().displacements[:, 1:3]).max()))
    at_m, moved_m = framed.analysis.frame.nodes_m[:, 1:], case.solution().displacements[:, 1:3]
    most_m = float(np.linalg.norm(moved_m, axis=1).max())
    fits = _SHOWN_SHARE * float(np.ptp(at_m, axis=0).max())
    scale = max(each for each in _SCALES if each == 1 or each * most_m <= fits)
    lines = [*framed.truss.outline, *posts]
    shifted = message("curve.frame_deflected", scale=scale)
    curves = [
        Curve(message("curve.frame_at_rest"), as_polyline(at_m[line]), "dashed") for line in lines
    ]
    curves += [Curve(shifted, as_polyline((at_m + scale * moved_m)[line])) for line in lines]
    title = message("chart.frame_deflection", name=name, case=case.name, most_mm=1000 * most_m)
    return [Chart(title, element, "y_m", "z_m", tuple(curves), to_scale=True)]


def in_soil(draft: Draft, element: str, placed: Placed, ground: Ground, seat: Seat) -> list[Chart]:
    found = diagram(draft, placed.design, placed.depth_m, ground, seat)
    if found is None:
        return []
    bands, top_m = [], 0.0
    for soil, bottom_m in ground.down_to(placed.depth_m):
        known = f"soil_group.{soil}" in labels()
        label = message(f"soil_group.{soil}") if known else message("text.plain", text=soil)
        bands.append(Band(label, top_m, min(bottom_m, placed.depth_m)))
        top_m = bottom_m
    return [
        Chart(
            message(f"chart.foundation_{what}", name=placed.name, case=found.case),
            element,
            x_name,
            "depth_m",
            (
                Curve(
                    message(f"curve.foundation_{what}"),
                    as_polyline(np.column_stack([values, found.depths_m])),
                ),
            ),
            tuple(bands),
            y_down=True,
        )
        for what, x_name, values in (
            ("pressure", "soil_pressure_kPa", found.pressure_kPa),
            ("moment", "moment_kNm", found.moment_kNm),
        )
    ]
