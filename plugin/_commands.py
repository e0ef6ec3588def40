"""What each command does, apart from parsing its arguments."""

import json
from collections.abc import Sequence
from pathlib import Path

from ..common.errors import InputError
from ..common.messages import Language, message
from ..exporters.formats import DEFAULT_FORMATS, FORMATS, render
from ..exporters.json_results import layout_dict, results_dict
from ..samples.catalogue import SAMPLES, sample_files
from ._outputs import write_all
from ._project.loading import SUFFIX
from ._run import run
from ._terminal import say, show_layout, show_results

_EXIT_STATUS = {"pass": 0, "fail": 1, "incomplete": 3}


def check(
    layout: Path,
    project: Path | None,
    out: Path | None,
    formats: str | None,
    lang: Language,
    *,
    as_json: bool,
) -> int:
    """Returns the exit status."""
    chosen = _formats(formats)
    subject = run(layout, project)
    folder = out or layout.parent / f"{subject.stem}-opora"
    written = write_all(folder, render(subject, chosen, lang), inputs=subject.files)
    if as_json:
        print(json.dumps(results_dict(subject.results, lang), indent=1))
    else:
        show_results(subject.results, written, lang)
    return _EXIT_STATUS[subject.results.status]


def inspect(layout: Path, project: Path | None, lang: Language, *, as_json: bool) -> None:
    results = run(layout, project).results
    if as_json:
        print(json.dumps(layout_dict(results, lang), indent=1))
    else:
        show_layout(results, lang)


def demo(name: str, folder: Path, lang: Language) -> None:
    """Files that are already there may have been edited, so they are kept and used."""
    if name not in SAMPLES:
        raise InputError("option.sample", name=name, known=list(SAMPLES))
    drawing, model, project = (folder / (name + suffix) for suffix in (".dxf", ".ifc", SUFFIX))
    files = sample_files(name)
    kept = [file for file in dict.fromkeys((*files, model.name)) if (folder / file).exists()]
    write_all(folder, {file: content for file, content in files.items() if file not in kept})
    subject = run(drawing, project)
    if not model.exists():
        from ..exporters.ifc_model import model_of

        write_all(folder, {model.name: model_of(subject)[0].to_string().encode("ascii")})
    results_folder = folder / f"{name}-opora"
    written = write_all(results_folder, render(subject, DEFAULT_FORMATS, lang))
    if kept:
        say(message("summary.kept", names=kept), lang)
    show_results(subject.results, written, lang)
    annotated = results_folder / f"{name}.annotated.dxf"
    say(
        message(
            "summary.demo_next",
            annotated=str(annotated),
            project=str(project),
            drawing=str(drawing),
        ),
        lang,
    )


def _formats(listed: str | None) -> Sequence[str]:
    if listed is None:
        return DEFAULT_FORMATS
    names = [name.strip().lower() for name in listed.split(",")]
    if unknown := [name for name in names if name not in FORMATS]:
        raise InputError("option.format", name=unknown[0], known=list(FORMATS))
    return list(dict.fromkeys(names))
