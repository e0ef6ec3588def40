"""The line plan of a layout, with what the project file says of its tracks and masts."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from statistics import median

import numpy as np
import shapely

from ...calc.line.route import Anchoring
from ...common.errors import InputError
from ...common.messages import Finding, warning
from ...geometry.line.drawn import drawn_line
from ...geometry.line.found import Equation, Found, Track
from ...geometry.line.plan import FARTHEST_M, LinePlan, Mast, line_plan
from ...geometry.line.runs import runs_of
from .._discipline import Job
from .._project.line import Line, MastSettings, Range

_LEAST_LINE_M, _LEAST_SPAN_M = 300.0, 20.0  # beside a building: less is a crane's runway
_LEAST_BARE_M = 100.0
_LARGEST_STAGGER_M = 0.6
_MID = re.compile(r"mid|сред|^са$|^ca$")
_ANCHOR = re.compile(r"anchor|анкер|^(yes|true|да|1|a|а|\+)$")
_DENIED = re.compile(r"^(no|not|non|none|without|нет|не|без)\b|^(un|не)(anchor|анкер)")
_NEITHER = re.compile(r"^(false|0|-|–|—)$|inter|trans|промеж|переход")


@dataclass(frozen=True)
class Marking:
    """What is given for one mast. Its stagger is positive away from it."""

    anchoring: Anchoring | None
    stagger_m: float | None
    type_name: str | None


def read_plan(job: Job) -> LinePlan | None:
    """None for a building whose drawing only happens to have layers of these names."""
    line = job.project.line or Line()
    assert job.original
    if job.original.format == "ifc":
        from ...geometry.line.modelled import modelled_line

        found = modelled_line(job.original.document, job.file, line.mast_names)
    else:
        found = drawn_line(job.layout.drawn)
    posts = (p for p in found.posts if set(p.source_ids).isdisjoint(job.options.exclude))
    found = replace(found, posts=tuple(posts), tracks=_settled(found, line))
    plan = line_plan(found, chosen_tracks(line))
    _require_numbers(plan, line)
    if line.use_tracks:
        plan = _only(plan, line.use_tracks)
    asked = job.project.line or job.original.format == "ifc"
    return plan if asked or (plan.tracks and not _is_building(job, plan)) else None


def chosen_tracks(line: Line) -> dict[str, str]:
    """By a mast's number, or by its id."""
    return {name: mast.track for name, mast in line.masts.items() if mast.track}


def _require_numbers(plan: LinePlan, line: Line) -> None:
    """Masts are counted along their tracks, so a count cannot say which mast changes track."""
    chosen = chosen_tracks(line)
    for mast in plan.masts:
        if mast.post.attributes.get("NUMBER") != mast.name:
            for name in chosen.keys() & {mast.name, mast.id}:
                raise InputError("line.unnumbered", key=f"line.masts.{name}.track")


def _is_building(job: Job, plan: LinePlan) -> bool:
    spans_m = [length_m for run in runs_of(plan) for length_m in run.lengths_m]
    if not job.layout.members:
        return not spans_m and all(track.axis.length_m < _LEAST_BARE_M for track in plan.tracks)
    return sum(spans_m) < _LEAST_LINE_M or median(spans_m) < _LEAST_SPAN_M


def _settled(found: Found, line: Line) -> tuple[Track, ...]:
    names = [track.name for track in found.tracks]
    ranges = {"stretches": line.stretches, "no_masts": line.no_masts}
    wanted = [(f"line.tracks.{name}", name) for name in line.tracks]
    wanted += [("line.use_tracks", name) for name in line.use_tracks]
    wanted += [(f"line.{key}", one.track) for key in ranges for one in ranges[key] if one.track]
    for key, name in wanted:
        if name not in names:
            raise InputError("line.unknown_track", key=key, track=name, known=names)
    tracks = []
    for track in found.tracks:
        given = line.tracks.get(track.name)
        if given and given.reversed:
            track = track.reversed()
        if given and given.start_chainage_m is not None:
            track = replace(track, stationing=(Equation(0.0, given.start_chainage_m),))
        tracks.append(track)
    return tuple(tracks)


def _only(plan: LinePlan, names: Sequence[str]) -> LinePlan:
    """Without the masts of the other tracks. Those tracks stay, as crossings may pass over them."""
    others = {n for n, track in enumerate(plan.tracks) if track.name not in names}
    kept = [c for c in plan.crossings if any(p.track not in others for p in c.passages)]
    legs = {leg for crossing in kept for leg in crossing.legs}
    masts = [m for m in plan.masts if m in legs or not (m.foot and m.foot.track in others)]
    return replace(plan, masts=tuple(masts), crossings=tuple(kept), unused=frozenset(others))


def markings_of(plan: LinePlan, line: Line, file: str) -> dict[Mast, Marking]:
    """The project file overrules an attribute. Its lists of anchors replace all that are drawn."""
    known = {name for mast in plan.masts for name in (mast.name, mast.id)}
    listed = {"anchors": line.anchors, "mid_anchors": line.mid_anchors, "masts": line.masts}
    for key, names in listed.items():
        if unknown := [name for name in names if name not in known]:
            raise InputError("line.unknown_mast", key=f"line.{key}", mast=unknown[0])
    typed: dict[str, Anchoring] = dict.fromkeys(line.anchors, "anchor")
    typed |= dict.fromkeys(line.mid_anchors, "mid")
    found, nothing = {}, MastSettings()
    for mast in plan.masts:
        given = line.masts.get(mast.id) or line.masts.get(mast.name, nothing)
        found[mast] = Marking(
            typed.get(mast.id, typed.get(mast.name)) if typed else _anchoring(mast, file),
            _stagger_m(mast, file) if given.stagger_m is None else given.stagger_m,
            given.type or mast.post.attributes.get("TYPE"),
        )
    return found


def _anchoring(mast: Mast, file: str) -> Anchoring | None:
    text = mast.post.attributes.get("ANCHOR", "no").casefold()
    if _DENIED.search(text):
        return None
    if _MID.search(text):
        return "mid"
    if _NEITHER.search(text):
        return None
    if _ANCHOR.search(text):
        return "anchor"
    raise InputError(
        "line.bad_anchor", file=file, mast=mast.id, ids=mast.post.source_ids, text=text
    )


def _stagger_m(mast: Mast, file: str) -> float | None:
    """In metres or millimetres, which cannot be mistaken for each other."""
    text = mast.post.attributes.get("STAGGER")
    if text is None:
        return None
    plain = re.sub(r"[−–]", "-", text).replace(",", ".")
    if number := re.fullmatch(r"([-+]?\s*\d*\.?\d+)\s*(mm|мм|m|м)?", plain):
        value = float(number[1].replace(" ", ""))
        in_mm = number[2] in ("mm", "мм") or (not number[2] and abs(value) >= 50)
        if abs(stagger_m := value / 1000 if in_mm else value) <= _LARGEST_STAGGER_M:
            return stagger_m
    raise InputError(
        "line.bad_stagger", file=file, mast=mast.id, ids=mast.post.source_ids, text=text
    )


def stations_in(ranges: Sequence[Range], track: Track) -> Iterator[tuple[float, float]]:
    for one in ranges:
        if one.track in (None, track.name):
            yield from track.stations_m(one.from_m, one.to_m)


def forbidden_m(job: Job, track: Track) -> list[tuple[float, float]]:
    """Stations where no mast may stand: typed, or drawn as an outline or a line by the track."""
    found = list(stations_in((job.project.line or Line()).no_masts, track))
    strokes = [
        s for s in job.layout.drawn.get("no_masts", ()) if s.kind in ("open", "closed", "fill")
    ]
    reach = shapely.LineString(track.axis.trace[1]).buffer(FARTHEST_M / 2) if strokes else None
    for stroke in strokes:
        area = stroke.kind != "open" and len(stroke.points) > 2
        shape = (
            shapely.Polygon(stroke.points).buffer(0) if area else shapely.LineString(stroke.points)
        )
        for part in shapely.get_parts(shape.intersection(reach)):
            if len(corners_m := shapely.get_coordinates(part)):
                stations_m = track.axis.locate(corners_m)[0]
                found.append((float(np.min(stations_m)), float(np.max(stations_m))))
    return found


def about_ranges(line: Line, plan: LinePlan) -> Iterator[Finding]:
    """A range that misses every track was typed in another chainage than the plan's."""
    for key, ranges in (("stretches", line.stretches), ("no_masts", line.no_masts)):
        for n, one in enumerate(ranges, 1):
            if plan.tracks and not any(
                first_m < track.axis.length_m and last_m > 0
                for track in plan.tracks
                for first_m, last_m in stations_in([one], track)
            ):
                yield warning("line.idle_range", key=f"line.{key}[{n}]")


def about_forbidden(job: Job, plan: LinePlan) -> Iterator[Finding]:
    ranges_m = [forbidden_m(job, track) for track in plan.tracks]
    for mast in plan.masts:
        if mast.foot and any(a < mast.foot.station_m < b for a, b in ranges_m[mast.foot.track]):
            yield warning("line.forbidden_mast", mast.post.source_ids, mast=mast.id)
