"""Proposals for a line: masts along a bare track, and the fewest changes that mend its spans."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise
from math import copysign

from ...calc.line.catalogue import ANCHOR_SECTION
from ...calc.line.section_check import section_checks
from ...calc.line.sectioning import anchorings
from ...calc.line.wires import Lacking
from ...calc.results import Results, Status
from ...common.errors import InputError
from ...common.messages import message
from ...geometry.line.plan import Mast
from ...geometry.line.runs import Place, places_of
from .._discipline import Job
from .._suggest.proposal import Proposal, Search
from .bridging import with_crossings
from .drafts import Draft, proposal_of
from .inputs import Conditions
from .reading import forbidden_m, read_plan
from .routes import own_masts, track_id
from .siting import Site, faulty_places, sited
from .survey import Survey, survey_of

_ROUNDS = 4
_SHORTER = 0.85  # of the spans beside a mast that fails
Limits = Mapping[int, Sequence[tuple[float, float, float]]]  # by track


def line_proposals(job: Job, search: Search) -> Iterator[Proposal]:
    """The fewest changes; then, if that moves any mast, a mending that only adds."""
    plan = read_plan(job)
    survey = survey_of(job, plan) if plan else None
    if survey is None or survey.missing:
        return
    with suppress(Lacking):
        if fewest := _passing(job, search, survey, may_move=True):
            yield fewest
            moves = any(change.action == "move" for change in fewest.changes)
            if moves and not search.out_of_time:
                adding = _passing(job, search, survey, may_move=False)
                adds = adding and any(change.action == "add" for change in adding.changes)
                if adding and adds and _outline(adding) != _outline(fewest):
                    yield adding


def _outline(proposal: Proposal) -> list[object]:
    return [(change.action, change.at_m) for change in proposal.changes]


def _passing(job: Job, search: Search, survey: Survey, *, may_move: bool) -> Proposal | None:
    """Where masts still fail, the spans beside them are shortened, for as long as that helps."""
    limits: dict[int, list[tuple[float, float, float]]] = {}
    best, fewest_failures = None, float("inf")
    redrawn = job.original is not None and job.original.format != "dxf"
    for _ in range(_ROUNDS):
        draft = _mended(job, search, survey, limits, may_move)
        proposal = proposal_of(draft, redrawn=redrawn)
        changed = proposal.changes or proposal.limit
        failing = _failing(search.check(proposal) if changed else search.results)
        if len(failing) < fewest_failures:
            best, fewest_failures = proposal if changed else None, len(failing)
        shortened = list(_shortened(survey_of(job, draft.plan()), failing)) if failing else []
        if not shortened or proposal.limit or search.out_of_time:
            break
        for track, limit in shortened:
            limits.setdefault(track, []).append(limit)
    return best


def _failing(results: Results) -> set[tuple[str, str]]:
    failed = (c for c in results.checks if c.status is Status.FAIL and c.waiver is None)
    return {(check.id, check.element) for check in failed}


def _shortened(
    survey: Survey, failing: set[tuple[str, str]]
) -> Iterator[tuple[int, tuple[float, float, float]]]:
    elements = {element for name, element in failing if name != ANCHOR_SECTION}
    for run, span_ids in survey.span_ids.items():
        for n, (first, last) in enumerate(pairwise(run.places)):
            if elements & {span_ids[n], *(mast.id for mast in (*first.masts, *last.masts))}:
                yield run.track, (first.station_m, last.station_m, _SHORTER * run.lengths_m[n])


def _mended(job: Job, search: Search, source: Survey, limits: Limits, may_move: bool) -> Draft:
    draft = with_crossings(Draft(source))
    survey = survey_of(job, draft.plan()) if draft.added else source
    by_id, conditions = {mast.id: mast for mast in source.plan.masts}, Conditions(job, source.line)
    for number, places in _wanted(job, survey).items():
        track = survey.plan.tracks[number]
        site = _site(job, survey, number, places, conditions, limits.get(number, ()))
        ends = [
            survey.markings[m].anchoring for p in (*places[:1], *places[-1:]) for m in p.masts[:1]
        ]
        open_ends = (ends[:1] != ["anchor"], ends[-1:] != ["anchor"])
        faults = faulty_places(site, _failing_spans(survey, number), open_ends)
        changes, mended = sited(site, faults, may_move=may_move, hurried=lambda: search.out_of_time)
        for change in changes:
            x, y = track.axis.beside(change.station_m, change.left_m).tolist()
            if change.mast:
                draft = replace(draft, moved={**draft.moved, by_id[change.mast.id]: (x, y)})
            elif change.stagger_m is None:
                draft = draft.with_post((x, y), {})
            else:
                away_mm = -1000 * copysign(1, change.left_m) * change.stagger_m
                draft = draft.with_post((x, y), {"STAGGER": f"{away_mm + 0.0:+.0f}"})
        if not mended:
            draft = replace(draft, limit=message("line.no_room", track=track.name))
    return _anchored(job, draft)


def _wanted(job: Job, survey: Survey) -> dict[int, list[Place]]:
    """The tracks that have masts, or were chosen; or, on a bare drawing, all of them."""
    plan, chosen = survey.plan, survey.line.use_tracks
    places = {n: held for n, held in enumerate(places_of(plan)) if n not in plan.unused}
    if chosen:
        return places
    if any(places.values()):
        return {n: held for n, held in places.items() if held}
    if len(places) > 1 and job.original and job.original.format == "ifc":
        names = [track.name for track in plan.tracks]
        raise InputError("line.choose_track", file=job.file, names=names)
    return places


def _failing_spans(survey: Survey, track: int) -> list[int]:
    ids = next((ids for run, ids in survey.span_ids.items() if run.track == track), [])
    return [n for n, name in enumerate(ids) if survey.spans[name].check.status is Status.FAIL]


def _site(
    job: Job,
    survey: Survey,
    number: int,
    places: list[Place],
    conditions: Conditions,
    limits_m: Sequence[tuple[float, float, float]],
) -> Site:
    track = survey.plan.tracks[number]
    wiring = next((w for run, w in survey.wirings.items() if run.track == number), None)
    uses = Counter(handle for mast in survey.plan.masts for handle in mast.post.source_ids)

    def is_alone(mast: Mast) -> bool:
        """A mast inside a larger block cannot be moved by itself."""
        return all(uses[handle] == 1 for handle in mast.post.source_ids)

    return Site(
        survey.plan,
        number,
        places,
        [hold.stagger_m for hold in wiring.route.holds] if wiring else [None] * len(places),
        [len(p.masts) == 1 and not p.crossings and is_alone(p.masts[0]) for p in places],
        conditions.along(track, track_id(number)),
        forbidden_m(job, track),
        limits_m,
        survey.line.pole.offset_m,
    )


def _anchored(job: Job, draft: Draft) -> Draft:
    """A track is sectioned anew if a section fails, or if it has none and is mostly new."""
    survey, changes = survey_of(job, draft.plan()), {}
    new_ids = {f"M{post.attributes['NUMBER']}" for post in draft.added}
    for run, wiring in survey.wirings.items():
        holds = wiring.route.holds
        bare = not any(hold.anchoring for hold in holds)
        mostly_new = 2 * sum(hold.element in new_ids for hold in holds) >= len(holds)
        if (bare and mostly_new) or any(c.status is Status.FAIL for c in section_checks(wiring)):
            wanted = anchorings(wiring)
            for n, place in enumerate(run.places):
                for mast in own_masts(run.track, place):
                    role = wanted.get(n) if mast.id == holds[n].element else None
                    if role != survey.markings[mast].anchoring:
                        changes[mast.id] = role
    return replace(draft, anchorings=changes)
