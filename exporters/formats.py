"""The output formats. Each makes its files in memory, and imports its library only when asked."""

import json
from collections.abc import Callable, Iterable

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


def _ifc(subject: Subject, lang: Language) -> Files:
    from .ifc_properties import annotated_model

    return {f"{subject.stem}.annotated.ifc": annotated_model(subject).to_string().encode("utf-8")}


def _html(subject: Subject, lang: Language) -> Files:
    from .report.html_page import page_of

    return {"report.html": page_of(subject, lang).encode("utf-8")}


FORMATS: dict[str, Callable[[Subject, Language], Files]] = {
    "json": _json,
    "dxf": _dxf,
    "ifc": _ifc,
    "html": _html,
}
DEFAULT_FORMATS = ("json", "dxf", "ifc", "html")


def render(subject: Subject, formats: Iterable[str], lang: Language) -> Files:
    return {name: content for f in formats for name, content in FORMATS[f](subject, lang).items()}
