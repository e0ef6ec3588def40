"""A line plan with some changes, as the proposal that writes it and as a plan to go on from."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ...calc.line.route import Anchoring
from ...common.messages import Message, message
from ...common.types import Point
from ...geometry.line.found import Found, Post, Tie, Track
from ...geometry.line.plan import LinePlan, Mast, line_plan
from ...geometry.sketches import Sketch
from .._project.line import Line
from .._suggest.proposal import Change, Proposal
from .reading import chosen_tracks
from .survey import Survey

_SYMBOL_M, _TEXT_M = 0.6, 1.6


@dataclass(frozen=True, eq=False)
class Draft:
    source: Survey
    added: tuple[Post, ...] = ()
    ties: tuple[Tie, ...] = ()
    moved: Mapping[Mast, Point] = field(default_factory=dict)  # to where
    anchorings: Mapping[str, Anchoring | None] = field(default_factory=dict)  # by mast id
    limit: Message | None = None

    def with_post(self, position_m: Point, attributes: Mapping[str, str]) -> "Draft":
        """It takes a number after the last, so that no other mast's changes."""
        taken = [int(mast.id[1:]) for mast in self.source.plan.masts if mast.id[1:].isdecimal()]
        number = max([len(self.source.plan.masts), *taken]) + len(self.added) + 1
        post = Post(position_m, (), {**attributes, "NUMBER": str(number)})
        return replace(self, added=(*self.added, post))

    def plan(self) -> LinePlan:
        old = self.source.plan
        kept = [
            replace(
                mast.post,
                position_m=self.moved.get(mast, mast.post.position_m),
                attributes={**mast.post.attributes, "NUMBER": mast.id[1:]},
            )
            for mast in sorted(old.masts, key=lambda mast: mast.rank)
        ]
        ties = (*(crossing.tie for crossing in old.crossings), *self.ties)
        chosen = chosen_tracks(self.source.line)
        plan = line_plan(Found(old.tracks, (*kept, *self.added), ties), chosen)
        return replace(plan, unused=old.unused)


def proposal_of(draft: Draft, *, redrawn: bool) -> Proposal:
    """New masts carry their anchoring. Where old ones change theirs, the project lists them all."""
    plan, line = draft.plan(), draft.source.line
    new_ids = {f"M{post.attributes['NUMBER']}" for post in draft.added}
    listed = bool(draft.anchorings) and bool(
        line.anchors or line.mid_anchors or draft.anchorings.keys() - new_ids
    )
    settings: dict[tuple[str | int, ...], Any] = {}
    if listed:
        given = {mast.id: marking.anchoring for mast, marking in draft.source.markings.items()}
        roles = given | dict(draft.anchorings)
        for key, kind in (("anchors", "anchor"), ("mid_anchors", "mid")):
            settings["line", key] = [mast.id for mast in plan.masts if roles.get(mast.id) == kind]
    sketches = [Sketch("masts", "open", tie.ends_m) for tie in draft.ties]
    for mast in plan.masts:
        if redrawn or mast.id in new_ids:
            role = None if listed else draft.anchorings.get(mast.id)
            attributes = {**mast.post.attributes, **({"ANCHOR": role} if role else {})}
            at_m, pairs = (mast.post.position_m,), tuple(attributes.items())
            sketches.append(Sketch("masts", "circle", at_m, size_m=_SYMBOL_M, attributes=pairs))
    if redrawn:
        old = draft.source.plan
        sketches += [Sketch("masts", "open", crossing.tie.ends_m) for crossing in old.crossings]
        sketches += [sketch for track in plan.tracks for sketch in _track_sketches(track)]
        settings |= _stationing(plan, line)
    moved = {
        handle: (to_m[0] - mast.post.position_m[0], to_m[1] - mast.post.position_m[1])
        for mast, to_m in draft.moved.items()
        for handle in mast.post.source_ids
    }
    return Proposal(
        tuple(_changes(draft, plan, new_ids)),
        tuple(sketches),
        moved={} if redrawn else moved,
        settings=settings,
        redrawn=redrawn,
        limit=draft.limit,
    )


def _track_sketches(track: Track) -> Iterator[Sketch]:
    axis = track.axis
    bulges = (*np.tan(axis.turns_rad / 4).tolist(), 0.0)
    yield Sketch("track", "open", tuple((x, y) for x, y in axis.points_m.tolist()), bulges)
    x, y = axis.at(axis.length_m / 2)[0].tolist()
    yield Sketch("track", "text", ((x, y),), size_m=_TEXT_M, text=f"Track: {track.name}")


def _stationing(plan: LinePlan, line: Line) -> dict[tuple[str | int, ...], Any]:
    """A drawing has no chainage of its own, and is drawn the way that the chainage runs."""
    settings: dict[tuple[str | int, ...], Any] = {}
    for track in plan.tracks:
        if start_m := track.chainage_m(0.0):
            settings["line", "tracks", track.name, "start_chainage_m"] = round(start_m, 3)
        if track.name in line.tracks and line.tracks[track.name].reversed:
            settings["line", "tracks", track.name, "reversed"] = None
    return settings


def _changes(draft: Draft, plan: LinePlan, new_ids: set[str]) -> Iterator[Change]:
    old = {mast.id: mast for mast in draft.source.plan.masts}
    for mast in plan.masts:
        if mast.foot is None:
            continue
        track, at_m, was = plan.tracks[mast.foot.track], mast.post.position_m, old.get(mast.id)
        chainage_m = round(track.chainage_m(mast.foot.station_m), 2)
        figures = {"chainage_m": chainage_m, "offset_m": round(abs(mast.foot.left_m), 3)}
        if mast.id in new_ids:
            text = message("line.add_mast", mast=mast.id, track=track.name, chainage=chainage_m)
            yield Change("add", "mast", text, at_m, quantities=figures)
        elif was and was.foot and was in draft.moved:
            by_m = round(chainage_m - track.chainage_m(was.foot.station_m), 2)
            text = message("line.move_mast", mast=mast.id, shift=by_m, chainage=chainage_m)
            yield Change("move", "mast", text, at_m, (was.post.position_m, at_m), mast.id, figures)
        if was and mast.id in draft.anchorings:
            role = draft.anchorings[mast.id]
            text = message(f"line.make_{role or 'plain'}", mast=mast.id)
            yield Change("resize", "mast", text, at_m, (), mast.id, {"anchoring": role})
