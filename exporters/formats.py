"""The output formats. Each makes its files in memory, and imports its library only when asked."""

import json
import sys
from collections.abc import Callable, Iterable, Sequence
from importlib.util import find_spec

from ..common.errors import InputError
from ..common.messages import Language
from .json_results import results_dict
from .subject import Subject

Files = dict[str, bytes]


def _json(subject: Subject, lang: Language) -> Files:
    text = json.dumps(
        results_dict(subject.results, lang), ensure_ascii=False, allow_nan=False, indent=1
    )
    return {"results.json": (text + "\n").encode("utf-8", "replace")}


def _dxf(subject: Subject, lang: Language) -> Files:
    from .dxf_drawing import drawings_of

    overlay, annotated = drawings_of(subject, lang)
    return {f"{subject.stem}.overlay.dxf": overlay, f"{subject.stem}.annotated.dxf": annotated}


def _overlay(subject: Subject, lang: Language) -> Files:
    from .dxf_drawing import drawings_of

    return {f"{subject.stem}.overlay.dxf": next(drawings_of(subject, lang))}


def _ifc(subject: Subject, lang: Language) -> Files:
    from .ifc_properties import annotated_file

    return {f"{subject.stem}.annotated.ifc": annotated_file(subject)}


def _html(subject: Subject, lang: Language) -> Files:
    from .report.html_page import page_of

    return {"report.html": page_of(subject, lang).encode("utf-8")}


def _docx(subject: Subject, lang: Language) -> Files:
    from .report.content import document_of
    from .report.word import word_file

    return {"report.docx": word_file(document_of(subject, lang))}


def _pdf(subject: Subject, lang: Language) -> Files:
    from .report.content import document_of
    from .report.pdf import pdf_file

    return {"report.pdf": pdf_file(document_of(subject, lang))}


def _xlsx(subject: Subject, lang: Language) -> Files:
    from .workbook import workbook_of

    return {"report.xlsx": workbook_of(subject, lang)}


def _bcf(subject: Subject, lang: Language) -> Files:
    from .bcf_topics import topics_of

    return {"report.bcf": topics_of(subject, lang)}


FORMATS: dict[str, Callable[[Subject, Language], Files]] = {
    "json": _json,
    "dxf": _dxf,
    "overlay": _overlay,
    "ifc": _ifc,
    "html": _html,
    "docx": _docx,
    "pdf": _pdf,
    "xlsx": _xlsx,
    "bcf": _bcf,
}
DEFAULT_FORMATS = ("json", "dxf", "ifc", "html")
# The modules that a format needs beyond Opora's own, and the libraries that have them.
_EXTRAS = {
    "docx": {"docx": "python-docx", "typst": "typst"},
    "pdf": {"typst": "typst"},
    "bcf": {"bcf": "bcf-client"},
}


def output_names(stem: str) -> list[str]:
    """Of the files of all formats."""
    marked = (f"{stem}.{ending}" for ending in ("overlay.dxf", "annotated.dxf", "annotated.ifc"))
    reports = (f"report.{ending}" for ending in ("html", "docx", "pdf", "xlsx", "bcf"))
    return ["results.json", *marked, *reports]


def require(formats: Iterable[str]) -> None:
    """Refuse, before any work is done, the formats whose libraries are not installed."""
    lacking = [
        (name, library)
        for name in formats
        for module, library in _EXTRAS.get(name, {}).items()
        if find_spec(module) is None
    ]
    if lacking:
        names, libraries = (list(dict.fromkeys(side)) for side in zip(*lacking, strict=True))
        python = f'"{sys.executable}"' if " " in sys.executable else sys.executable
        command = f"{python} -m pip install {' '.join(libraries)}"
        raise InputError("report.missing_extra", formats=names, command=command)


def render(subject: Subject, formats: Sequence[str], lang: Language) -> Files:
    require(formats)
    return {name: content for f in formats for name, content in FORMATS[f](subject, lang).items()}
