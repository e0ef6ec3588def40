"""`opora check` on several layouts or a folder: one summary, and the worst exit status.

Each layout has a process of its own, so that not even a crash in a library stops the rest.
"""

import json
import os
import re
import subprocess
import sys
from collections import Counter
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from ..common.errors import InputError
from ..common.messages import Language, Message, message
from ..common.progress import counted, stage
from ._outputs import results_folder
from ._progress import progress_bar
from ._project.loading import SUFFIX
from ._run import stem_of
from ._terminal import say

_DRAWN = (".dxf", ".dwg", ".ifc", ".ifczip")
_OWN_OUTPUT = re.compile(r".*\.(annotated|overlay)\.\w+|[.~].*", re.IGNORECASE)
_WORST_FIRST = {"refused": 2, "fail": 1, "incomplete": 3, "pass": 0}


def check_all(
    given: Sequence[Path],
    project: Path | None,
    out: Path | None,
    formats: Sequence[str],
    lang: Language,
    *,
    jobs: int,
    as_json: bool,
) -> int:
    """Returns the exit status."""
    layouts = list({p.resolve(): p for path in given for p in _layouts_in(path)}.values())
    options = [
        "--formats",
        ",".join(formats),
        "--lang",
        lang,
        *[f"--project={project}"] * bool(project),
    ]
    with progress_bar(lang), ThreadPoolExecutor(jobs) as pool:
        stage(message("progress.layouts", count=len(layouts)))
        runs = [
            pool.submit(_checked, layout, folder, options, lang)
            for layout, folder in zip(layouts, _folders(layouts, out), strict=True)
        ]
        try:
            outcomes = [run.result() for run in counted(runs)]
        finally:
            pool.shutdown(cancel_futures=True)
    counts = Counter(outcome["status"] for outcome in outcomes)
    worst = next(status for status in _WORST_FIRST if counts[status])
    if as_json:
        print(json.dumps({"format": 1, "status": worst, "layouts": outcomes}, indent=1))
    else:
        for outcome in outcomes:
            say(_line(outcome), lang, outcome["status"])
        total = message(
            "batch.total",
            passed=counts["pass"],
            failed=counts["fail"],
            incomplete=counts["incomplete"],
            refused=counts["refused"],
        )
        say(total, lang, worst)
    return _WORST_FIRST[worst]


def _layouts_in(path: Path) -> list[Path]:
    """Of a folder, its own drawings and models, and project files that belong to none of them."""
    if not path.is_dir():
        # The shells of Windows leave a pattern for the program to expand.
        is_pattern = "*" in path.name and not path.exists()
        return (sorted(path.parent.glob(path.name)) if is_pattern else []) or [path]
    files = [p for p in sorted(path.iterdir()) if p.is_file() and not _OWN_OUTPUT.fullmatch(p.name)]
    drawn = [file for file in files if file.suffix.lower() in _DRAWN]
    stems = {file.stem.casefold() for file in drawn}
    typed = [
        f for f in files if f.name.lower().endswith(SUFFIX) and stem_of(f).casefold() not in stems
    ]
    if not drawn and not typed:
        raise InputError("batch.empty_folder", file=str(path))
    return sorted(drawn + typed)


def _folders(layouts: Sequence[Path], out: Path | None) -> list[Path]:
    """Layouts of one stem, such as a plan and its model, must not share a folder of results."""

    def folder(layout: Path, stem: str) -> Path:
        return results_folder((out or layout.parent) / layout.name, stem)

    usual = Counter(str(folder(path, stem_of(path))).casefold() for path in layouts)
    taken: Counter[str] = Counter()
    folders = []
    for layout in layouts:
        stem = stem_of(layout)
        if usual[str(folder(layout, stem)).casefold()] > 1:
            stem += f"-{layout.suffix[1:].lower()}"
        taken[name := str(folder(layout, stem)).casefold()] += 1
        folders.append(folder(layout, stem if taken[name] == 1 else f"{stem}-{taken[name]}"))
    return folders


def _checked(layout: Path, folder: Path, options: Sequence[str], lang: Language) -> dict[str, Any]:
    command = [sys.executable, "-m", __package__, "check", "--json", f"--out={folder}", *options]
    environment = os.environ | {"OPORA_TRACEBACK": ""}
    done = subprocess.run(
        [*command, "--", str(layout)], capture_output=True, env=environment, check=False
    )
    try:
        results = json.loads(done.stdout)
    except ValueError:
        crash = message("text.crash", cause=f"{layout.name}, {done.returncode}")
        results = {"error": {"code": crash.key, "message": crash.text(lang)}}
    if "error" in results:
        return {"layout": str(layout), "status": "refused", "error": results["error"]}
    counts = Counter(check["status"] for check in results["checks"] if check["waiver"] is None)
    return {
        "layout": str(layout),
        "status": results["status"],
        "out": str(folder),
        "checks": {status: counts[status] for status in ("fail", "not_checked", "pass")},
    }


def _line(outcome: dict[str, Any]) -> Message:
    if "error" in outcome:
        return message("batch.refused", file=outcome["layout"], cause=outcome["error"]["message"])
    counts = outcome["checks"]
    verdict = message(
        f"summary.{outcome['status']}" if any(counts.values()) else "summary.nothing_checked",
        file=outcome["layout"],
        passed=counts["pass"],
        failed=counts["fail"],
        unchecked=counts["not_checked"],
    )
    return message("batch.line", verdict=verdict, folder=outcome["out"])
