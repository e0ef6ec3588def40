"""`report.html`: the summary, then a plan to explore, then the rest of the document."""

import json
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from html import escape
from importlib.resources import files
from itertools import groupby
from string import Template

from ...calc.results import Check, Results, worst_first
from ...common.messages import Language, labels
from ..subject import Subject
from ..voice import Voice
from .checks import estimate_headings
from .content import document_of
from .document import TONE_COLOURS, Chapter, Figure, tone_of
from .html_blocks import block_html, paragraph_html
from .html_data import page_data
from .plans import colour_key, zoomable_plan


def page_of(subject: Subject, lang: Language) -> str:
    results, document = subject.results, document_of(subject, lang, with_plans=False)
    voice, ranked = document.voice, worst_first(results.checks)
    numbers = {id(check): number for number, check in enumerate(ranked)}
    summary, *others = (_chapter(c, n, voice, numbers) for n, c in enumerate(document.chapters, 1))
    words = {key[5:]: voice.name("page", key[5:]) for key in labels() if key.startswith("page.")}
    data = page_data(results, ranked, voice) | {
        "words": dict(sorted(words.items())),
        "estimateHeadings": estimate_headings(voice),
    }
    texts = words | {
        "lang": lang,
        "title": document.title,
        "subtitle": document.subtitle,
        **{
            name: voice.say(f"column.{name}")
            for name in ("element", "check", "utilisation", "verdict")
        },
    }
    return Template(_asset("page.html")).substitute(
        {name: escape(text) for name, text in texts.items()},
        style=_asset("page.css"),
        tones="".join(f"--{tone}:{colour};" for tone, colour in TONE_COLOURS.items()),
        script=_asset("plan.js") + _asset("page.js"),
        data=json.dumps(data, ensure_ascii=False, separators=(",", ":")).replace("<", "\\u003c"),
        headline=paragraph_html(document.verdict),
        particulars=block_html(document.particulars, voice, numbers),
        contents="".join(
            f'<a href="#chapter-{n}">{escape(chapter.title)}</a>'
            for n, chapter in enumerate(document.chapters, 1)
        ),
        summary=summary,
        filters="".join(_filters(ranked, voice)),
        plan_names="".join(
            f"<option>{escape(voice.text(p.title))}</option>" for p in results.plans
        ),
        plans="\n".join(_plans(results, voice)),
        key="".join(_key(results, voice)),
        chapters="\n".join(others),
    )


@cache
def _asset(name: str) -> str:
    return (files(__package__) / name).read_text(encoding="utf-8")


def _chapter(chapter: Chapter, number: int, voice: Voice, numbers: Mapping[int, int]) -> str:
    parts = []
    for are_figures, blocks in groupby(chapter.blocks, lambda block: isinstance(block, Figure)):
        run = "\n".join(block_html(block, voice, numbers) for block in blocks)
        parts.append(f'<div class="figures">{run}</div>' if are_figures else run)
    title = f"<h2>{escape(chapter.title)}</h2>"
    return f'<section class="chapter" id="chapter-{number}">{title}\n{"".join(parts)}</section>'


def _filters(checks: Sequence[Check], voice: Voice) -> Iterator[str]:
    counts = Counter[str](map(tone_of, checks)) + Counter(all=len(checks))
    for tone in ("all", "fail", "not_checked", "pass", *["waived"] * ("waived" in counts)):
        state = f'data-filter="{tone}" aria-pressed="{str(tone == "all").lower()}"'
        name = f"{escape(voice.say(f'page.{tone}'))} <b>{counts[tone]}</b>"
        yield f'<button type="button" class="status {tone}" {state}>{name}</button>'


def _key(results: Results, voice: Voice) -> Iterator[str]:
    for name, swatch in colour_key(results.plans, voice):
        yield f'<span><svg viewBox="0 -7 26 14">{swatch}</svg>{escape(name)}</span>'


def _plans(results: Results, voice: Voice) -> Iterator[str]:
    verdict = cache(results.verdict)
    for plan in results.plans:
        title = escape(voice.text(plan.title))
        yield zoomable_plan(plan, verdict, voice).svg(
            f'class="plan" role="img" aria-label="{title}"'
        )
