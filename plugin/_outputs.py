"""Writing a set of files whole or not at all."""

import os
import re
import shutil
import time
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path

from ..common.errors import OutputError

_ABANDONED_AFTER_S = 3600


def results_folder(layout: Path, stem: str, out: Path | None = None) -> Path:
    return out or layout.parent / f"{stem}-opora"


def write_all(
    folder: Path, files: Mapping[str, bytes], *, inputs: Sequence[Path] = ()
) -> list[Path]:
    """Stage every file beside its place, then swap them in; on any failure, swap them back.

    On Windows a file that a CAD program holds open cannot be replaced, and that must not
    leave new results beside old ones. A killed run leaves every file there and whole.
    """
    targets = [folder / name for name in files]
    current = folder
    try:
        for current in targets:
            if current.is_dir():
                raise OutputError("output.is_folder", file=str(current))
            if current.exists() and any(current.samefile(path) for path in inputs):
                raise OutputError("output.is_input", file=str(current))
        current = folder
        folder.mkdir(parents=True, exist_ok=True)
        # Named files rather than a temporary folder, whose private rights Windows would keep.
        staged = {target: _aside(target, "new") for target in targets}
        earlier: dict[Path, Path | None] = {}
        try:
            for current, content in zip(targets, files.values(), strict=True):
                staged[current].write_bytes(content)
            for current in targets:
                kept = _kept(current)
                try:
                    staged[current].replace(current)
                except OSError:
                    discard([kept] if kept else [])
                    raise
                earlier[current] = kept
        except BaseException:
            _restore(earlier)
            raise
        finally:
            discard(staged.values())
        discard(path for path in earlier.values() if path)
        with suppress(OSError):
            discard(_abandoned(folder))
    except OSError as error:
        raise OutputError("output.unwritable", file=str(current), cause=error.strerror) from error
    return targets


def _aside(target: Path, purpose: str) -> Path:
    return target.with_name(f".{target.name}.{os.getpid()}.opora-{purpose}")


def _kept(target: Path) -> Path | None:
    """A second name for the earlier file, which so stays in its place until it is replaced."""
    if not target.exists():
        return None
    kept = _aside(target, "old")
    try:
        kept.hardlink_to(target)
    except OSError:  # a file system without links
        shutil.copyfile(target, kept)
    return kept


def _abandoned(folder: Path) -> list[Path]:
    """What a killed run left behind."""
    return [
        path
        for path in folder.glob(".*")
        if re.fullmatch(r"\..+\.\d+\.opora-(new|old)", path.name)
        and time.time() - path.stat().st_ctime > _ABANDONED_AFTER_S
    ]


def _restore(earlier: Mapping[Path, Path | None]) -> None:
    for target, kept in earlier.items():
        with suppress(OSError):
            if kept is None:
                target.unlink(missing_ok=True)
            else:
                kept.replace(target)


def discard(paths: Iterable[Path]) -> None:
    for path in paths:
        with suppress(OSError):
            path.unlink(missing_ok=True)
