"""For `opora suggest`: the least reinforcement for every section that fails or has no bars."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import shapely

from ...calc.hydraulic.member import Member
from ...calc.hydraulic.sizing import Sizing, with_least_change
from ...calc.results import Status
from ...calc.units import MM_PER_M
from ...common.messages import message
from ...geometry.shapes import points_of
from ...geometry.sketches import Sketch
from .._discipline import Job
from .._suggest.proposal import Change, Proposal, Search
from .assessing import Assessed
from .contribution import assess_sections
from .elements import steel_in_words
from .members import uses_typed_bars
from .plans import placed_bars

Settings = dict[tuple[str | int, ...], Any]


def proposals(job: Job, search: Search) -> Iterator[Proposal]:
    """Drawn bars are drawn again; any others are typed in the project file."""
    every = assess_sections(job)[0]
    failing = {c.element for c in search.results.checks if c.status is Status.FAIL and not c.waiver}
    wanting = [a for a in every if a.found.id in failing or _has_no_bars(a)]
    changes, sketches, erased, settings, left = [], list[Sketch](), list[str](), Settings(), []
    for assessed in wanting:
        if (sizing := _mended(job, assessed)) is None:
            left.append(assessed.found.id)
            continue
        cut, section = assessed.found.cut, sizing.member.section
        frame = cut.frame if _can_be_redrawn(assessed, every) else None
        if frame is not None and len(sizing.kept) < 2:
            erased += [*(disc.source_id for disc in cut.discs), *cut.repeated_ids]
            sketches += (
                Sketch("rebar", "circle", (frame.world_point(at_m),), size_m=d_mm / 2000)
                for at_m, d_mm in placed_bars(cut, section, strip=sizing.member.is_strip)
            )
        typed = _typed_steel(assessed.parts[0].member, sizing, with_bars=frame is None)
        settings |= {("hydraulic", "sections", assessed.found.key, k): v for k, v in typed.items()}
        changes.append(_change(replace(assessed, sizing=sizing), sizing, search))
    if wanting:
        limit = message("section.bars_do_not_help", names=left) if left else None
        erased_once = tuple(dict.fromkeys(erased))
        yield Proposal(tuple(changes), tuple(sketches), erased_once, settings=settings, limit=limit)


def _has_no_bars(assessed: Assessed) -> bool:
    return assessed.sized and not assessed.parts[0].member.section.bars


def _mended(job: Job, assessed: Assessed) -> Sizing | None:
    """None where no bars pass, or where the failure is not the steel's."""
    if assessed.sizing is None:
        return None
    part = assessed.parts[0]
    sizing = with_least_change(part.member, assessed.sizing, part.rows, job.tables)
    unchanged = len(sizing.kept) == 2 and sizing.member.stirrups == part.member.stirrups
    return None if unchanged else sizing


def _typed_steel(member: Member, sizing: Sizing, *, with_bars: bool) -> dict[str, Any]:
    typed: dict[str, Any] = {}
    if member.ring_radius_m is not None:
        typed["hoops"] = _typed_rows(sizing.member, ("inner", "outer"))
    elif with_bars and len(sizing.kept) < 2:
        typed["bars"] = _typed_rows(sizing.member, ("bottom", "top"))
    if (stirrups := sizing.member.stirrups) and stirrups != member.stirrups:
        typed["stirrups"] = {key: value for key, value in vars(stirrups).items() if value}
    return typed


def _can_be_redrawn(assessed: Assessed, every: Sequence[Assessed]) -> bool:
    """Not when its bars share a block with an outline or with another section's bars."""
    others = {d.source_id for a in every if a is not assessed for d in a.found.cut.discs}
    others |= {handle for a in every for handle in a.found.cut.source_ids}
    shared = any(disc.source_id in others for disc in assessed.found.cut.discs)
    hoops = assessed.parts[0].member.ring_radius_m is not None
    return not (shared or hoops or uses_typed_bars(assessed.found))


def _typed_rows(member: Member, faces: tuple[str, str]) -> list[dict[str, Any]]:
    section, rows = member.section, []
    for bars in sorted(section.bars, key=lambda bars: -bars.depth_m):
        lower = bars.depth_m > section.height_m / 2
        inset_m = section.height_m - bars.depth_m if lower else bars.depth_m
        row = {"face": faces[not lower], "diameter_mm": bars.diameter_mm}
        row["cover_mm"] = round(inset_m * MM_PER_M - bars.diameter_mm / 2, 1)
        spacing_mm = round(section.profile.width_at(bars.depth_m).item() * MM_PER_M / bars.count, 1)
        rows.append(
            row | ({"spacing_mm": spacing_mm} if member.is_strip else {"count": round(bars.count)})
        )
    return rows


def _change(assessed: Assessed, sizing: Sizing, search: Search) -> Change:
    cut, element, section = assessed.found.cut, assessed.found.id, sizing.member.section

    outline = (
        points_of(shapely.transform(cut.outline.envelope, cut.frame.to_world))[:-1]
        if cut.frame
        else ()
    )
    return Change(
        "resize" if assessed.parts[0].member.section.bars else "add",
        "section",
        message("section.reinforce", name=element, steel=steel_in_words(assessed)),
        search.results.element(element).position_m,
        outline,
        element,
        {"bottom_bars_mm2": section.tension.area_mm2, "top_bars_mm2": section.compression.area_mm2},
    )
