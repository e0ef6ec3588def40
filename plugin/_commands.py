"""What the commands on one layout do, apart from parsing their arguments."""

import json
import sys
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from ..common.errors import InputError, OutputError
from ..common.messages import Language, message
from ..common.progress import stage
from ..exporters.formats import DEFAULT_FORMATS, FORMATS, output_names, render, require
from ..exporters.json_results import layout_dict, results_dict
from ..exporters.subject import Subject
from ..samples.catalogue import SAMPLES, sample_files
from ._outputs import results_folder, write_all
from ._progress import progress_bar
from ._project.loading import SUFFIX, project_beside
from ._run import run
from ._terminal import say, say_listed, show_layout, show_results

EXIT_STATUS = {"pass": 0, "fail": 1, "incomplete": 3}


def check(
    layout: Path,
    project: Path | None,
    out: Path | None,
    formats: Sequence[str],
    lang: Language,
    *,
    as_json: bool,
) -> int:
    """Returns the exit status."""
    with progress_bar(lang):
        subject = run(layout, project)
        written = write_results(subject, results_folder(layout, subject.stem, out), formats, lang)
    if as_json:
        print(json.dumps(results_dict(subject.results, lang), indent=1))
    else:
        show_results(subject, written, lang)
        say_outdated(subject, written, lang)
    return EXIT_STATUS[subject.results.status]


def write_results(
    subject: Subject, folder: Path, formats: Sequence[str], lang: Language
) -> list[Path]:
    files: dict[str, bytes] = {}
    for name in formats:
        stage(message("progress.writing", format=name))
        files |= render(subject, [name], lang)
    return write_all(folder, files, inputs=subject.files)


def say_outdated(subject: Subject, written: Sequence[Path], lang: Language) -> None:
    """A report in a format that was not asked for this time may hold another verdict."""
    with suppress(OSError):
        edited = max(path.stat().st_mtime for path in subject.files)
        others = (written[0].with_name(name) for name in output_names(subject.stem))
        names = [
            path.name
            for path in others
            if path not in written and path.exists() and path.stat().st_mtime < edited
        ]
        if names:
            say(message("summary.outdated", names=names), lang, "incomplete")


def inspect(
    layout: Path, project: Path | None, out: Path | None, lang: Language, *, as_json: bool
) -> None:
    """A layout in a folder that cannot be written to is still shown."""
    from ..exporters.recognition import recognition_picture

    with progress_bar(lang):
        subject = run(layout, project)
        picture = {f"{subject.stem}.recognised.svg": recognition_picture(subject, lang)}
    try:
        written = write_all(results_folder(layout, subject.stem, out), picture)
    except OutputError as error:
        if out:
            raise
        written = []
        print(message("picture.unwritten", cause=error.message).text(lang), file=sys.stderr)
    if as_json:
        print(json.dumps(layout_dict(subject.results, lang), indent=1))
    else:
        show_layout(subject.results, written, lang)


def init(layout: Path, out: Path | None, lang: Language) -> None:
    from ._starter import write_starter

    with progress_bar(lang):
        project, asked = write_starter(layout, out, lang)
    lines = (message("starter.entry", key=entry.key, note=entry.note) for entry in asked)
    say_listed("summary.to_type", lines, lang)
    option = "" if project == project_beside(layout) else f' --project "{project}"'
    say(message("starter.next", project=str(project), layout=str(layout), option=option), lang)


def demo(name: str, folder: Path, lang: Language) -> None:
    """Files that are already there may have been edited, so they are kept and used."""
    if name not in SAMPLES:
        raise InputError("option.sample", name=name, known=list(SAMPLES))
    drawing, model, project = (folder / (name + suffix) for suffix in (".dxf", ".ifc", SUFFIX))
    with progress_bar(lang):
        files = sample_files(name)
        kept = [file for file in dict.fromkeys((*files, model.name)) if (folder / file).exists()]
        write_all(folder, {file: content for file, content in files.items() if file not in kept})
        subject = run(drawing, project)
        if not model.exists():
            from ..exporters.ifc_model import model_of

            write_all(folder, {model.name: model_of(subject)[0].to_string().encode("ascii")})
        outputs = results_folder(drawing, name)
        written = write_results(subject, outputs, DEFAULT_FORMATS, lang)
    if kept:
        say(message("summary.kept", names=kept), lang)
    show_results(subject, written, lang)
    report, annotated = outputs / "report.html", outputs / f"{name}.annotated.dxf"
    say(
        message(
            "summary.demo_next",
            report=report,
            annotated=annotated,
            project=project,
            drawing=drawing,
        ),
        lang,
    )


def formats_in(listed: str | None, default: Sequence[str] = DEFAULT_FORMATS) -> Sequence[str]:
    if listed is None:
        return default
    names = [name.strip().lower() for name in listed.split(",")]
    if unknown := [name for name in names if name not in FORMATS]:
        raise InputError("option.format", name=unknown[0], known=list(FORMATS))
    require(names)
    return list(dict.fromkeys(names))
