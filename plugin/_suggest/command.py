"""Gather each discipline's proposals, put them through the full check, and write them out."""

import json
import re
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache, partial
from itertools import islice
from pathlib import Path
from typing import Any

from ...calc.results import Check, Results, Status, worst_first
from ...common.messages import Language, Message, message
from ...common.progress import reported_to, stage
from ...exporters.json_results import FORMAT, plain
from ...exporters.wording import headline, limits, missing_keys, utilisation_text
from .._outputs import discard, results_folder, write_all
from .._progress import progress_bar
from .._project.loading import SUFFIX
from .._run import Opened, asked_disciplines, contributions, open_job, run, subject_of
from .._terminal import say, say_listed, say_written
from .files import proposal_files
from .proposal import Change, Proposal, Search

_MOST_PROPOSALS = 3
_MOST_LINES = 25
# Those of an earlier search are taken away: they would pass for answers to this one.
_OWN_FILE = re.compile(r"(suggestion-\d|nearest)\.(dxf|ifc|ifczip|overlay\.dxf|opora\.toml)")


@dataclass(frozen=True, eq=False)
class Outcome:
    proposal: Proposal
    results: Results

    @property
    def passes(self) -> bool:
        """No check fails, and the search did not give up."""
        return self.results.status != "fail" and self.proposal.limit is None


def suggest(
    layout: Path,
    project: Path | None,
    out: Path | None,
    time_limit_s: float,
    lang: Language,
    *,
    as_json: bool,
) -> int:
    """Returns the exit status."""
    with progress_bar(lang):
        opened = open_job(layout, project)
        subject = subject_of(opened, contributions(opened))
        checked = cache(partial(_checked, opened, subject.files))
        search = Search(subject.results, checked, time.monotonic() + time_limit_s)
        stage(message("progress.searching"))
        outcomes = [Outcome(p, checked(p)) for p in _proposals(opened, search)]
    # A layout that needs no change is its own proposal.
    if not outcomes:
        outcomes = [Outcome(Proposal((), limit=_standstill(subject.results)), subject.results)]
    passing = [outcome for outcome in outcomes if outcome.passes]
    shown = passing or outcomes[:1]
    folder = results_folder(layout, subject.stem, out)
    stems = [f"suggestion-{n}" for n in range(1, len(passing) + 1)] or ["nearest"]
    files = [
        proposal_files(opened, subject.files, outcome.proposal, stem, folder)
        for outcome, stem in zip(shown, stems, strict=True)
    ]
    written = write_all(folder, {k: v for f in files for k, v in f.items()}, inputs=subject.files)
    discard(
        p
        for p in folder.iterdir()
        if _OWN_FILE.fullmatch(p.name) and p not in written and not _was_read(p, subject.files)
    )
    paths = [
        (folder / next(iter(f)), folder / (s + SUFFIX)) for f, s in zip(files, stems, strict=True)
    ]
    if as_json:
        described = [_described(o, *p, lang) for o, p in zip(shown, paths, strict=True)]
        answer = {
            "format": FORMAT,
            "suggestions": described if passing else [],
            "nearest": None if passing else described[0],
            "limits": [] if passing else [m.text(lang) for m in _limits(shown[0], lang)],
            "timed_out": search.out_of_time,
        }
        print(json.dumps(answer, indent=1))
    else:
        for outcome, (path, _) in zip(shown, paths, strict=True):
            _show(outcome, path, lang)
        if search.out_of_time:
            say(message("suggest.timed_out"), lang)
        say_written(written, lang)
    return 0 if passing else 1


def _was_read(path: Path, inputs: Sequence[Path]) -> bool:
    return any(path.samefile(read) for read in inputs)


def _proposals(opened: Opened, search: Search) -> list[Proposal]:
    """The n-th proposal joins each discipline's n-th, or its best if it has no n-th."""
    offers = [
        offer
        for discipline in asked_disciplines(opened.job.project)
        if discipline.propose
        and (offer := list(islice(discipline.propose(opened.job, search), _MOST_PROPOSALS)))
    ]
    return [
        _joined([offer[n if n < len(offer) else 0] for offer in offers])
        for n in range(max(map(len, offers), default=0))
    ]


def _joined(parts: Sequence[Proposal]) -> Proposal:
    if len(parts) == 1:
        return parts[0]
    return Proposal(
        changes=tuple(change for part in parts for change in part.changes),
        sketches=tuple(sketch for part in parts for sketch in part.sketches),
        erased=tuple(source_id for part in parts for source_id in part.erased),
        moved={handle: by for part in parts for handle, by in part.moved.items()},
        settings={key: value for part in parts for key, value in part.settings.items()},
        redrawn=any(part.redrawn for part in parts),
        limit=next((part.limit for part in parts if part.limit), None),
    )


def _checked(opened: Opened, tables: Sequence[Path], proposal: Proposal) -> Results:
    """Through files, exactly as the engineer will check it."""
    with tempfile.TemporaryDirectory() as scratch, reported_to(None):
        folder = Path(scratch)
        layout, *_ = write_all(folder, proposal_files(opened, tables, proposal, "trial", folder))
        return run(layout, None).results


def _standstill(results: Results) -> Message | None:
    """Why a layout for which nothing was proposed is no answer, if it is none."""
    if results.status == "fail":
        return message("suggest.no_search")
    return (
        None if any(check.estimates for check in results.checks) else message("suggest.no_inputs")
    )


def _failures(results: Results) -> list[Check]:
    return [c for c in worst_first(results.checks) if c.status is Status.FAIL and c.waiver is None]


def _limits(outcome: Outcome, lang: Language) -> list[Message]:
    checks = outcome.results.checks
    failures = [
        message(
            "suggest.still_fails" if check.utilisation else "suggest.still_none",
            element=check.element,
            check=message(f"check.{check.id}"),
            utilisation=utilisation_text(check.utilisation, lang),
        )
        for check in _failures(outcome.results)[:_MOST_LINES]
    ]
    own = [outcome.proposal.limit] if outcome.proposal.limit else []
    return own + (failures or [*missing_keys(checks), *limits(checks)])


def _show(outcome: Outcome, layout: Path, lang: Language) -> None:
    results = replace(outcome.results, source=replace(outcome.results.source, file=layout.name))
    if not outcome.passes:
        say_listed("suggest.nothing_passes", _limits(outcome, lang), lang)
    say(headline(results), lang, results.status)
    lines = [change.message for change in outcome.proposal.changes]
    if len(lines) > _MOST_LINES:
        lines[_MOST_LINES:] = [message("suggest.more", count=len(lines) - _MOST_LINES)]
    say_listed("suggest.changes", lines or [message("suggest.unchanged")], lang)
    if outcome.passes:
        say_listed("summary.to_type", missing_keys(results.checks), lang)


def _described(outcome: Outcome, layout: Path, project: Path, lang: Language) -> dict[str, Any]:
    counted = (c for c in outcome.results.checks if c.waiver is None)
    margins = (c for c in counted if not c.rule or c.status is Status.FAIL)
    used = (c.utilisation for c in margins if c.utilisation)
    return {
        "layout": str(layout.resolve()),
        "project": str(project.resolve()),
        "status": outcome.results.status,
        "utilisation": plain(max(used, default=None)),
        "changes": [_change(change, lang) for change in outcome.proposal.changes],
    }


def _change(change: Change, lang: Language) -> dict[str, Any]:
    return {
        "action": change.action,
        "kind": change.kind,
        "element": change.element,
        "position_m": plain(change.at_m),
        "quantities": {name: plain(value) for name, value in change.quantities.items()},
        "message": change.message.text(lang),
    }
