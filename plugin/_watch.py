"""`opora watch`: check again on every save, and never let old results pass for new ones."""

import re
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path

from ..calc.results import Results
from ..common.errors import OporaError, refusal_of
from ..common.messages import Language, Message, message
from ..exporters.subject import Subject
from ..exporters.wording import headline
from ._commands import say_outdated, write_results
from ._outputs import results_folder
from ._progress import progress_bar
from ._project.loading import SUFFIX
from ._project.toml_text import read_text
from ._run import run, stem_of
from ._terminal import say, say_listed, show_results

WATCH_FORMATS = ("json", "overlay", "html")
_POLL_S = 0.2
_RETRY_S = 2.0
_LOCKS = ("input.unreadable", "output.unwritable")  # refusals that end without any save
_TABLES = (".csv", ".xlsx", ".toml")
_MOST_CHANGES = 20

Stamps = dict[Path, tuple[int, int, int] | None]


@dataclass(frozen=True)
class Watch:
    layout: Path
    project: Path | None
    out: Path | None
    formats: Sequence[str]
    lang: Language

    @property
    def folder(self) -> Path:
        return results_folder(self.layout, stem_of(self.layout), self.out)


@dataclass(frozen=True, eq=False)
class State:
    good: Subject | None = None  # the last results that were written
    fault: Message | None = None  # why they are out of date


def watch(task: Watch) -> None:
    """Runs until it is interrupted. Polling sees a save by rename, and works on a network drive."""
    say(message("watch.start", file=task.layout.name), task.lang)
    state, seen, retry_at = State(), None, 0.0
    with suppress(KeyboardInterrupt):
        while True:
            stamps = _stamps(_watched(task, state))
            time.sleep(_POLL_S)
            locked = state.fault and state.fault.key in _LOCKS and time.monotonic() > retry_at
            still_saving = stamps != _stamps(stamps)
            if not still_saving and (stamps != seen or locked):
                began_ns = time.time_ns()
                state, retry_at = follow(task, state), time.monotonic() + _RETRY_S
                seen = _as_read(_stamps(_watched(task, state)), stamps, began_ns)


def follow(task: Watch, state: State) -> State:
    """Check once, and say what changed."""
    now = time.strftime("%H:%M:%S")
    try:
        with progress_bar(task.lang):
            subject = run(task.layout, task.project)
            written = write_results(subject, task.folder, task.formats, task.lang)
    except Exception as error:  # whatever a bad save causes, the next may mend
        fault = refusal_of(error).message
        if fault != state.fault:
            say(message("watch.refused", time=now, cause=fault), task.lang, "refused")
        _mark_stale(task, state, fault)
        return State(state.good, fault)
    if state.good is None:
        show_results(subject, written, task.lang)
    else:
        results = subject.results
        say(
            message("watch.checked", time=now, verdict=headline(results)), task.lang, results.status
        )
        changes = list(changed_verdicts(state.good.results, results))
        shown = changes[:_MOST_CHANGES]
        if hidden := len(changes) - len(shown):
            shown.append(message("summary.more_checks", count=hidden))
        say_listed("watch.changes", shown, task.lang)
        if not changes:
            say(message("watch.no_changes"), task.lang)
    say_outdated(subject, written, task.lang)
    return State(subject)


def changed_verdicts(before: Results, after: Results) -> Iterator[Message]:
    old, new = ({(c.element, c.id): c.status for c in r.checks} for r in (before, after))
    for element, check_id in new | old:
        was, now = (statuses.get((element, check_id)) for statuses in (old, new))
        if was != now:
            yield message(
                "watch.change",
                element=element,
                check=message(f"check.{check_id}"),
                was=message(f"status.{was}" if was else "watch.absent"),
                now=message(f"status.{now}" if now else "watch.absent"),
            )


def _mark_stale(task: Watch, state: State, fault: Message) -> None:
    """Format by format, so that one file held open does not keep the others unmarked."""
    if fault == state.fault:
        return
    if state.good is None:
        if task.folder.exists():
            say(message("watch.earlier_run", folder=task.folder), task.lang, "incomplete")
        return
    stale = replace(state.good.results, stale=message("watch.stale", cause=fault))
    for name in task.formats:
        with suppress(OporaError):
            write_results(replace(state.good, results=stale), task.folder, [name], task.lang)
    say(message("watch.kept"), task.lang)


def _watched(task: Watch, state: State) -> set[Path]:
    project = task.project or task.layout.with_name(stem_of(task.layout) + SUFFIX)
    paths = {task.layout, project, *(state.good.files if state.good else ())}
    return paths | _named_tables(project, _stamps([project])[project])


@lru_cache(maxsize=1)
def _named_tables(project: Path, _stamp: object) -> set[Path]:
    """In any folder, and whether or not they are there yet. Read again when the stamp changes."""
    try:
        texts = re.findall(r"""(["'])(.+?)\1""", read_text(project))
    except OporaError:
        return set()
    names = (text.replace("\\\\", "/") for _, text in texts)
    return {project.parent / name for name in names if name.lower().endswith(_TABLES)}


def _stamps(paths: Iterable[Path]) -> Stamps:
    found: Stamps = dict.fromkeys(paths)
    for path in found:
        with suppress(OSError):
            status = path.stat()
            found[path] = status.st_mtime_ns, status.st_size, status.st_ino
    return found


def _as_read(after: Stamps, before: Stamps, began_ns: int) -> Stamps:
    """The files as the run saw them, so that a save during the run is not missed."""
    return {
        path: before.get(path, None if stamp and stamp[0] >= began_ns else stamp)
        for path, stamp in after.items()
    }
