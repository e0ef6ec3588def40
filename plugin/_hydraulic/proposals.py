"""For `opora suggest`: the least reinforcement for every section that fails or has no bars."""

from collections.abc import Iterator, Sequence
from typing import Any

import shapely

from ...calc.hydraulic.member import Member
from ...calc.hydraulic.sizing import Sizing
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
    failing = {
        c.element for c in search.results.checks if c.status is Status.FAIL and c.waiver is None
    }
    wanting = [
        a
        for a in every
        if a.found.id in failing or (a.sized and not a.parts[0].member.section.bars)
    ]
    if not wanting:
        return
    changes, sketches, erased, settings = [], list[Sketch](), list[str](), Settings()
    mended = [
        (a, a.sizing)
        for a in wanting
        if a.sizing is not None and _differs(a.parts[0].member, a.sizing.member)
    ]
    for assessed, sizing in mended:
        table, cut = ("hydraulic", "sections", assessed.found.key), assessed.found.cut
        if sizing.member.ring_radius_m is not None:
            settings[*table, "hoops"] = _typed_rows(sizing.member, ("inner", "outer"))
        elif cut.frame is not None and _can_be_redrawn(assessed, every):
            erased += [disc.source_id for disc in cut.discs] + list(cut.repeated_ids)
            for at_m, d_mm in placed_bars(cut, sizing.member.section, strip=sizing.member.is_strip):
                sketches.append(
                    Sketch("rebar", "circle", (cut.frame.world_point(at_m),), size_m=d_mm / 2000)
                )
        else:
            settings[*table, "bars"] = _typed_rows(sizing.member, ("bottom", "top"))
        if (stirrups := sizing.member.stirrups) and stirrups != assessed.parts[0].member.stirrups:
            settings[*table, "stirrups"] = {
                key: value for key, value in vars(stirrups).items() if value
            }
        changes.append(_change(assessed, sizing, search))
    left = [a.found.id for a in wanting if a not in dict(mended)]
    limit = message("section.bars_do_not_help", names=left) if left else None
    yield Proposal(
        tuple(changes),
        tuple(sketches),
        tuple(dict.fromkeys(erased)),
        settings=settings,
        limit=limit,
    )


def _differs(member: Member, sized: Member) -> bool:
    def areas(of: Member) -> list[int]:
        return sorted(round(bars.area_mm2) for bars in of.section.bars)

    return (
        areas(member) != areas(sized)
        or member.stirrups != sized.stirrups
        or member.section.h0_m != sized.section.h0_m
    )


def _can_be_redrawn(assessed: Assessed, every: Sequence[Assessed]) -> bool:
    """Not when its bars share a block with an outline or with another section's bars."""
    others = {d.source_id for a in every if a is not assessed for d in a.found.cut.discs}
    others |= {handle for a in every for handle in a.found.cut.source_ids}
    shared = any(disc.source_id in others for disc in assessed.found.cut.discs)
    return not shared and not uses_typed_bars(assessed.found)


def _typed_rows(member: Member, faces: tuple[str, str]) -> list[dict[str, Any]]:
    section, rows = member.section, []
    for bars in sorted(section.bars, key=lambda bars: -bars.depth_m):
        lower = bars.depth_m > section.height_m / 2
        inset_m = section.height_m - bars.depth_m if lower else bars.depth_m
        row = {"face": faces[not lower], "diameter_mm": bars.diameter_mm}
        row["cover_mm"] = round(inset_m * MM_PER_M - bars.diameter_mm / 2, 1)
        by_spacing = member.is_strip and bars.spacing_mm
        rows.append(
            row | ({"spacing_mm": bars.spacing_mm} if by_spacing else {"count": round(bars.count)})
        )
    return rows


def _change(assessed: Assessed, sizing: Sizing, search: Search) -> Change:
    cut, element = assessed.found.cut, assessed.found.id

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
        {"required_bottom_mm2": sizing.bottom.area_mm2, "required_top_mm2": sizing.top.area_mm2},
    )
