"""From the project's tables to the methods' inputs."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import pi
from typing import TypeVar

from ...calc.line import stretch as wires
from ...calc.line.climate import (
    REGIONS,
    LostChart,
    Site,
    Temperatures,
    climate_at,
    importance_factor,
    rules_for,
)
from ...calc.line.demands import Quake
from ...calc.line.earthquake import Pole
from ...calc.line.model import MastShape
from ...calc.line.stretch import Charts, Stretch, stretch_of
from ...calc.line.wires import Wire, wire_named
from ...calc.units import GRAVITY_M_S2, MM_PER_M
from ...calc.working import Sheet, Working
from ...geometry.line.found import Track
from .._discipline import Job
from .._project.line import Catenary, Feeder, Line, Place, TrackSettings
from .reading import stations_in

T = TypeVar("T")
CATENARY_KEYS = (
    *("messenger", "contact", "compensated", "contact_height_m", "system_height_m", "string_m"),
    *("cantilever_kN", "cantilever_ice_kN"),
)
# A stretch that gives one key of a group replaces the whole group.
_GROUPS = (
    ("wind_region", "wind_speed_m_s"),
    ("ice_region", "ice_wall_mm"),
    ("snow_region",),
    ("terrain", "roughness_m"),
    ("embankment_m", "cutting_m"),
)
_CONCRETE_KG_M3, _STEEL_MPA = 2500.0, 200_000.0


def line_of(job: Job) -> Line:
    """The wind region of `[site]` serves the line too."""
    line = job.project.line or Line()
    return line.model_copy(update={"wind_region": line.wind_region or job.project.site.wind_region})


def missing_keys(line: Line, track_names: Sequence[str]) -> tuple[str, ...]:
    january = None not in (line.t_january_degC, line.january_deviation_degC)
    given = {
        "speed_km_h": line.speed_km_h,
        "wind_region": line.wind_region or line.wind_speed_m_s,
        "ice_region": line.ice_region,
        "terrain": line.terrain or line.roughness_m,
        "t_min_degC": january or line.t_min_degC,
        "t_max_degC": line.t_max_degC,
        "t_annual_degC": line.t_annual_degC,
        "charts.pulsation": line.charts.pulsation,
        "charts.dynamic": line.charts.dynamic,
    }
    catenaries = [_catenary_table(line, name) for name in track_names] or [line.catenary]
    absent = [key for key, value in given.items() if value is None]
    absent += [
        f"catenary.{k}" for k in CATENARY_KEYS if any(getattr(c, k) is None for c in catenaries)
    ]
    return tuple(f"line.{key}" for key in absent)


def require_known_wires(job: Job, line: Line) -> None:
    """Also where other keys are still missing, so that a slip is found at once."""
    for name in ("", *line.tracks):
        table, key = _catenary_table(line, name), f"line.tracks.{name}" if name else "line"
        marks = {
            f"{key}.catenary.{part}": getattr(table, part) for part in ("messenger", "contact")
        }
        marks |= {f"{key}.feeders[{n}].wire": f.wire for n, f in enumerate(_feeders(line, name), 1)}
        for place, mark in marks.items():
            if mark is not None:
                _wire(job, line, mark, place)


def _wire(job: Job, line: Line, mark: str, key: str = "") -> Wire:
    typed = {name: data.model_dump(exclude_none=True) for name, data in line.wires.items()}
    return wire_named(mark, key, job.tables, typed)


def _catenary_table(line: Line, track: str) -> Catenary:
    own = line.tracks.get(track, TrackSettings()).catenary
    return line.catenary.model_copy(update=own.model_dump(exclude_unset=True))


def _feeders(line: Line, track: str) -> tuple[Feeder, ...]:
    own = line.tracks.get(track, TrackSettings()).feeders
    return line.feeders if own is None else own


def _catenary(job: Job, line: Line, track: str) -> wires.Catenary:
    given = _catenary_table(line, track).model_dump()
    feeders = [
        wires.Feeder(
            wire=_wire(job, line, feeder.wire),
            point_loads=tuple((load.share, load.weight_N) for load in feeder.point_loads),
            **feeder.model_dump(exclude={"wire", "point_loads"}),
        )
        for feeder in _feeders(line, track)
    ]
    return wires.Catenary(
        messenger=_wire(job, line, given.pop("messenger")),
        contact=_wire(job, line, given.pop("contact")),
        messenger_kN=given.pop("messenger_tension_kN"),
        contact_kN=given.pop("contact_tension_kN"),
        feeders=tuple(feeders),
        **given,
    )


@dataclass(frozen=True, eq=False)
class Stretches:
    """The stretches of one track, between the stations where something changes."""

    changes_m: list[float]
    stretches: list[Stretch]

    def at(self, station_m: float) -> Stretch:
        return self.stretches[bisect_right(self.changes_m, station_m)]

    def over(self, from_m: float, to_m: float) -> tuple[Stretch, ...]:
        first, last = bisect_right(self.changes_m, from_m), bisect_left(self.changes_m, to_m)
        return tuple(dict.fromkeys(self.stretches[first : last + 1]))


class Conditions:
    """Makes each catenary in each climate once, however many tracks and stretches share it."""

    def __init__(self, job: Job, line: Line) -> None:
        self._job, self._line = job, line
        self._known: dict[tuple[str, Site], Stretch] = {}

    def along(self, track: Track, element: str) -> Stretches:
        """Where typed stretches overlap, the later one prevails."""
        line = self._line
        ranges = [(one, ends) for one in line.stretches for ends in stations_in([one], track)]
        changes_m = sorted({station_m for _, ends in ranges for station_m in ends})
        middles_m = [(a + b) / 2 for a, b in pairwise([-float("inf"), *changes_m, float("inf")])]
        own = track.name if track.name in line.tracks else ""
        catenary, found = _catenary(self._job, line, own), []
        for middle_m in middles_m:
            site = _site(line, [one for one, (a, b) in ranges if a < middle_m < b])
            if (own, site) not in self._known:
                self._known[own, site] = self._stretch(catenary, site, element)
            found.append(self._known[own, site])
        return Stretches(changes_m, found)

    def _stretch(self, catenary: wires.Catenary, site: Site, element: str) -> Stretch:
        line, sheet, given = self._line, Sheet(self._job.tables), self._line.charts
        lost = LostChart(_typed(given.pulsation)), LostChart(_typed(given.dynamic))
        charts = Charts(*lost, given.ce, given.k_T, given.k_lambda)
        air = Temperatures(
            line.t_min_degC,
            line.t_january_degC,
            line.january_deviation_degC,
            _typed(line.t_max_degC),
            _typed(line.t_annual_degC),
            line.radiation_W_m2,
        )
        climate = climate_at(sheet, site, air, charts.pulsation)
        rules = rules_for(sheet, climate, importance_factor(sheet, _typed(line.speed_km_h)))
        name = f"{element}:climate:{len(self._known) + 1}"
        working = Working(name, "working.line_climate", element, sheet.steps)
        return stretch_of(self._job.tables, catenary, charts, rules, working)


def _typed(value: T | None) -> T:
    """A value that `missing_keys` has vouched for."""
    assert value is not None
    return value


def _site(line: Line, changes: Sequence[Place]) -> Site:
    values = {key: getattr(line, key) for group in _GROUPS for key in group}
    for change in changes:
        for group in _GROUPS:
            if any(getattr(change, key) is not None for key in group):
                values |= {key: getattr(change, key) for key in group}
        values["ice_region"] = values["ice_region"] or line.ice_region
    ice, snow = values.pop("ice_region"), values.pop("snow_region")
    return Site(
        ice_region=REGIONS.index(ice) + 1,
        snow_region=REGIONS.index(snow) + 1 if snow else None,
        embankment_m=(values.pop("embankment_m") or 0.0) - (values.pop("cutting_m") or 0.0),
        melting=line.ice_melting,
        **values,
    )


def shape_of(job: Job, line: Line) -> MastShape:
    pole, wall_m = line.pole, line.pole.wall_mm / MM_PER_M
    ring_m2 = pi * wall_m * ((pole.top_width_m + pole.base_width_m) / 2 - wall_m)
    weight_kN = ring_m2 * pole.height_m * _CONCRETE_KG_M3 * GRAVITY_M_S2 / 1000
    cx = job.tables["line.drag"].entry("round_mast")
    return MastShape(pole.height_m, pole.top_width_m, pole.base_width_m, cx, weight_kN)


def quake_on(line: Line, shape: MastShape) -> Quake | None:
    given = line.pole
    if line.seismic_intensity is None:
        return None
    if given.modulus_MPa is None or given.steel_area_mm2 is None:
        absent = (key for key in ("modulus_MPa", "steel_area_mm2") if getattr(given, key) is None)
        return Quake(line.seismic_intensity, None, tuple(f"line.pole.{key}" for key in absent))
    pole = Pole(
        shape.height_m,
        shape.top_width_m,
        (shape.base_width_m - shape.top_width_m) / shape.height_m,
        shape.wall_m or given.wall_mm / MM_PER_M,
        _CONCRETE_KG_M3,
        given.modulus_MPa,
        _STEEL_MPA / given.modulus_MPa,
        given.steel_area_mm2,
    )
    return Quake(line.seismic_intensity, pole)
