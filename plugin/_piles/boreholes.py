"""The soil of a project as profiles, and the one that serves each pile."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

import numpy as np

from ...calc.piles.soil import Layer, Profile, Reading
from ...common.errors import InputError
from ...common.messages import Finding, Message, message
from ...common.types import Point
from .._project.piles import Borehole, Column, Soil, SoilLayer
from .soil_sheet import Log, read_logs

_SAME_DEPTH_M = 0.001
_EXTENT = {"name", "top_m", "bottom_m", "thickness_m"}


@dataclass(frozen=True, eq=False)
class Located:
    profile: Profile
    at_m: Point | None
    missing: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Boreholes:
    every: tuple[Located, ...] = ()
    files: tuple[Path, ...] = ()
    findings: tuple[Finding, ...] = ()

    def named(self, name: str) -> Located:
        for located in self.every:
            if located.profile.name.casefold() == name.casefold():
                return located
        raise InputError("piles.no_borehole", name=name, known=[b.profile.name for b in self.every])

    def nearest(self, points: Sequence[Point]) -> Sequence[Located | None]:
        """Of two that are equally near, the first."""
        if len(self.every) < 2:
            return [self.every[0] if self.every else None] * len(points)
        places = np.array([located.at_m for located in self.every])
        distances_m = (np.round(np.linalg.norm(places - point, axis=1), 6) for point in points)
        return [self.every[int(row.argmin())] for row in distances_m]


def boreholes_of(soil: Soil, folder: Path) -> Boreholes:
    if sum(map(bool, (soil.file, soil.layers, any(b.layers for b in soil.boreholes)))) > 1:
        raise InputError("piles.two_soils")
    names = [borehole.name.casefold() for borehole in soil.boreholes]
    if twice := [b.name for n, b in enumerate(soil.boreholes) if names[n] in names[:n]]:
        raise InputError("piles.borehole_twice", name=twice[0])
    if soil.file:
        path = folder / soil.file.replace("\\", "/")
        logs, findings = read_logs(path)
        found = Boreholes(tuple(_from_logs(soil, logs, path.name)), (path,), tuple(findings))
    elif soil.boreholes:
        keys = (f"piles.soil.boreholes[{n}]" for n in range(1, len(soil.boreholes) + 1))
        found = Boreholes(
            tuple(_typed(soil, b, key) for b, key in zip(soil.boreholes, keys, strict=True))
        )
    else:
        found = Boreholes((_typed(soil, soil, "piles.soil"),) if soil.layers else ())
    unplaced = [located.profile.name for located in found.every if located.at_m is None]
    if unplaced and len(found.every) > 1:
        raise InputError("piles.borehole_unplaced", name=unplaced[0])
    return found


def _typed(soil: Soil, own: Column, key: str) -> Located:
    name, at_m = (own.name, own.at_m) if isinstance(own, Borehole) else ("", None)
    if not own.layers:
        raise InputError("project.key_needed", key=f"{key}.layers")
    rows = [(f"{key}.layers[{n}]", layer) for n, layer in enumerate(own.layers, 1)]
    places = [(message("text.plain", text=at), f"{at}.{{}}", layer) for at, layer in rows]
    return _located(soil, own, name, at_m, places)


def _from_logs(soil: Soil, logs: Mapping[str, Log], file: str) -> Iterator[Located]:
    """A borehole of the same name in the project file adds to what the table says."""
    typed = {borehole.name: borehole for borehole in soil.boreholes}
    if unknown := [name for name in typed if name not in logs]:
        raise InputError("piles.no_borehole", name=unknown[0], known=list(logs))
    for name, log in logs.items():
        own = typed.get(name, Borehole(name="-"))
        water_m, x_m, y_m = map(log.values.get, ("water_depth_m", "x_m", "y_m"))
        if own.water_depth_m is None:
            own = own.model_copy(update={"water_depth_m": water_m})
        if not log.layers:
            raise InputError("piles.no_layers", file=file, name=name)
        places = [
            (message("piles.table_line", table=file, line=line), "piles.soil.file", layer)
            for line, layer in log.layers.items()
        ]
        at_m = own.at_m or (None if x_m is None or y_m is None else (x_m, y_m))
        yield _located(soil, own, name, at_m, places)


def _located(
    soil: Soil,
    own: Column,
    name: str,
    at_m: Point | None,
    places: Sequence[tuple[Message, str, SoilLayer]],
) -> Located:
    """Each layer comes with where it was typed, in words and as a key."""
    column = soil.model_copy(update={key: v for key, v in own if v is not None and v != ()})
    profile = Profile(
        tuple(_layers(places)),
        name,
        math.inf if column.water_depth_m is None else column.water_depth_m,
        column.surface_load_kPa or 0.0,
        column.cut_m or 0.0,
        _readings(column),
        soil.stress_includes_fill,
        soil.density_proof,
    )
    return Located(profile, at_m, ("piles.soil.water_depth_m",) * (column.water_depth_m is None))


def _layers(places: Sequence[tuple[Message, str, SoilLayer]]) -> Iterator[Layer]:
    above, top_m, natural = message("piles.planned_surface"), 0.0, False
    for number, (where, key, typed) in enumerate(places, 1):
        title = _title(number, typed)
        layer = message("piles.layer_at", layer=title, where=where)
        if typed.top_m is not None and abs(typed.top_m - top_m) > _SAME_DEPTH_M:
            fault = "piles.layer_gap" if typed.top_m > top_m else "piles.layer_overlap"
            raise InputError(fault, layer=layer, above=above, top=typed.top_m, bottom=top_m)
        bottom_m = _bottom_m(typed, top_m, layer)
        if typed.fill and natural:
            raise InputError("piles.buried_fill", layer=layer)
        yield Layer(
            top_m=top_m,
            bottom_m=bottom_m,
            title=title,
            where=layer,
            key=key,
            **typed.model_dump(exclude=_EXTENT),
        )
        above, top_m, natural = title, bottom_m, not typed.fill


def _bottom_m(typed: SoilLayer, top_m: float, layer: Message) -> float:
    by_thickness_m = [round(top_m + typed.thickness_m, 9)] if typed.thickness_m else []
    bottoms_m = [*([] if typed.bottom_m is None else [typed.bottom_m]), *by_thickness_m]
    if not bottoms_m or bottoms_m[0] <= top_m or abs(bottoms_m[0] - bottoms_m[-1]) > _SAME_DEPTH_M:
        raise InputError("piles.layer_extent", layer=layer, top=top_m)
    return bottoms_m[0]


def _title(number: int, typed: SoilLayer) -> Message:
    soil = message(f"value.{typed.soil}")
    if typed.soil == "sand" and typed.grade:
        soil = message(f"piles.{typed.grade}_sand")
    if typed.fill:
        soil = message("piles.fill_of", soil=soil)
    return message("piles.layer", name=typed.name or str(number), soil=soil)


def _readings(column: Column) -> tuple[Reading, ...]:
    readings = tuple(
        Reading(typed.time_years, *zip(*typed.curve, strict=True))
        for typed in sorted(column.settlements, key=lambda typed: typed.time_years)
    )
    for earlier, later in pairwise(readings):
        depths_m = [*earlier.depths_m, *later.depths_m]
        before_mm, after_mm = (
            np.interp(depths_m, r.depths_m, r.settlements_mm) for r in (earlier, later)
        )
        if earlier.time_years == later.time_years or np.any(after_mm < before_mm - 1e-9):
            raise InputError("piles.settlement_shrinks", years=later.time_years)
    return readings
