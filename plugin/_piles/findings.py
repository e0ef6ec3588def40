"""What was read, guessed and assumed about the piles, and what stops one from being checked."""

import math
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from typing import TypeVar

from ...common.messages import Coordinate, Finding, info, message, warning
from .assessing import Checked
from .inputs import Given, planned_level_m
from .survey import Survey

Key = TypeVar("Key", bound=Hashable)
_FAR_BOREHOLE_M = 50.0
_WIDEST_DRIVEN_M = 0.8


def about(
    say: Callable[..., Finding], key: str, givens: Iterable[Given], **values: object
) -> list[Finding]:
    """One finding that names the piles, or none if there are none."""
    listed = list(givens)
    source_ids = (name for given in listed for name in given.drawn.source_ids)
    return [say(key, source_ids, piles=[g.id for g in listed], **values)] if listed else []


def sorted_by(
    piles: Iterable[Checked], key: Callable[[Checked], Key | None]
) -> Iterable[tuple[Key, list[Given]]]:
    """The piles for which `key` says something, by what it says."""
    found: dict[Key, list[Given]] = {}
    for pile in piles:
        if (said := key(pile)) is not None:
            found.setdefault(said, []).append(pile.given)
    return found.items()


def about_inputs(survey: Survey, piles: Sequence[Checked]) -> Iterator[Finding]:
    givens = [pile.given for pile in piles]
    yield _census(survey, givens)
    yield from _overlaps(survey)
    if bare := survey.field.bare_caps:
        yield warning(
            "piles.bare_caps", (i for cap in bare for i in cap.source_ids), count=len(bare)
        )
    for cause, held in sorted_by(
        piles, lambda p: None if p.given.group.overlaps else p.given.obstacle
    ):
        yield from about(warning, "piles.not_checked", held, cause=cause)
    for unclear in (lambda p: p.given.load.unclear, lambda p: p.given.drawn.notes.unclear_length):
        for cause, held in sorted_by(piles, unclear):
            yield from about(warning, "piles.unread_attribute", held, cause=cause)
    yield from about(
        warning, "piles.drawn_twice", (g for g in givens if g.drawn.drawn_as == "twice")
    )
    yield from about(
        warning, "piles.tubular", (g for g in givens if "piles.closed_end" in g.unsettled)
    )
    wide = (p.given for p in piles if p.found and p.given.drawn.section.size_m > _WIDEST_DRIVEN_M)
    yield from about(warning, "piles.very_wide", wide, size=_WIDEST_DRIVEN_M)
    yield from _mixed(survey)
    for origin, held in sorted_by(piles, lambda pile: pile.given.load.origin):
        yield from about(info, "piles.loads_from", held, source=message(f"piles.load_{origin}"))
    yield from about(info, "piles.unfactored", (g for g in givens if g.load.unfactored))
    yield from _boreholes(piles)
    if any(pile.found for pile in piles):
        yield from _defaults(survey, givens)


def _census(survey: Survey, givens: Sequence[Given]) -> Finding:
    sections = Counter((g.drawn.section.shape, g.drawn.section.size_m) for g in givens if g.sized)
    return info(
        "piles.census",
        count=len(givens),
        groups=sum(group.id is not None for group in survey.field.groups),
        singles=sum(group.id is None for group in survey.field.groups),
        caps=len(survey.field.counts),
        sections=[
            message("piles.section", shape=message(f"value.{shape}"), size=size_m, count=count)
            for (shape, size_m), count in sections.most_common()
        ]
        or "-",
    )


def _overlaps(survey: Survey) -> Iterator[Finding]:
    ids = survey.field.ids
    for group in survey.field.groups:
        if group.overlaps:
            piles = dict.fromkeys(pile for pair in group.overlaps for pile in pair)
            x, y = map(Coordinate, group.overlaps[0][0].centre)
            source_ids = list(dict.fromkeys(name for pile in piles for name in pile.source_ids))
            names = [ids[pile] for pile in piles]
            yield warning("piles.overlap", source_ids, piles=names, sources=source_ids, x=x, y=y)


def _mixed(survey: Survey) -> Iterator[Finding]:
    mixed = [
        givens[0].group.id
        for givens in survey.groups
        if len({(g.drawn.section.size_m, g.drawn.section.shape, g.toe_m) for g in givens}) > 1
    ]
    if mixed:
        yield warning("piles.mixed_group", groups=mixed)


def _boreholes(piles: Sequence[Checked]) -> Iterator[Finding]:
    for located, held in sorted_by(piles, lambda pile: pile.given.borehole):
        if (at_m := located.at_m) is not None:
            name, farthest_m = (
                located.profile.name,
                max(math.dist(at_m, g.drawn.centre) for g in held),
            )
            far = farthest_m > _FAR_BOREHOLE_M
            say, key = (warning, "piles.far_borehole") if far else (info, "piles.at_borehole")
            yield from about(say, key, held, name=name, distance=round(farthest_m, 1))


def _defaults(survey: Survey, givens: Sequence[Given]) -> Iterator[Finding]:
    keys, modelled = survey.keys, givens[0].drawn.levels_m is not None
    if modelled and keys.soil.planned_level_m is None:
        say = warning if keys.head_depth_m is None else info
        level_m = planned_level_m(survey.field, keys)
        yield say("piles.level_guessed", level=level_m, depth=keys.head_depth_m or 0.0)
    yield from about(
        warning, "piles.head_at_surface", (g for g in givens if g.keys.head_depth_m is None)
    )
    if not keys.model_fields_set & {"start_years", "driving_years"}:
        yield info("piles.no_dates")
    if keys.end_years and keys.built_settlement_mm is None and keys.neutral_point == "settlement":
        yield info("piles.built_share_taken")
    if "long_term_share" not in keys.model_fields_set:
        yield info("piles.all_long_term")
