"""What the report says, and in what order."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cache
from importlib import metadata
from itertools import count

from ...calc.results import Results
from ...common.messages import Language
from ..subject import Subject
from ..voice import Voice
from ..wording import headline, overall_status
from .charts import chart_picture
from .checks import CheckGroup, check_blocks, groups_of, name_runs, shared_working
from .document import Block, Chapter, Document, Figure, Heading, Paragraph, pairs_table
from .inputs import assumption_blocks, input_blocks
from .plans import printed_plan
from .schedules import schedule_blocks
from .summary import conclusion_blocks, summary_blocks

_MOST_FIGURES = 40


def document_of(subject: Subject, lang: Language, *, with_plans: bool = True) -> Document:
    results, style = subject.results, subject.style
    voice, everything = Voice(lang, style.units), style.working == "all"
    groups = groups_of(results, everything=everything)
    chapters = {
        "summary": summary_blocks(results, groups, voice),
        "inputs": input_blocks(subject, voice, everything=everything),
        "assumptions": assumption_blocks(results, voice),
        "figures": _figures(results, groups, voice, with_plans=with_plans, everything=everything),
        "shared_working": shared_working(groups, voice, everything=everything),
        "checks": check_blocks(groups, voice, everything=everything),
        "schedules": schedule_blocks(results, voice, everything=everything),
        "conclusion": conclusion_blocks(results, groups, style, voice),
    }
    particulars = {
        "source_file": results.source.file,
        "sha256": results.source.sha256,
        "engineer": style.engineer,
        "checker": style.checker,
        "program": _program(),
    }
    return Document(
        title=voice.plain(style.title or subject.stem),
        subtitle=voice.say("report.subtitle"),
        verdict=Paragraph(voice.text(headline(results)), tone=overall_status(results).value),
        particulars=pairs_table(
            [(voice.say(f"report.{k}"), voice.plain(v)) for k, v in particulars.items() if v]
        ),
        chapters=tuple(_numbered(chapters, voice)),
        voice=voice,
        author=voice.plain(style.engineer),
    )


@cache
def _program() -> str:
    try:
        return f"Opora {metadata.version('opora')}"
    except metadata.PackageNotFoundError:  # run from a checkout
        return "Opora"


def _numbered(chapters: dict[str, Iterator[Block]], voice: Voice) -> Iterator[Chapter]:
    """Chapters with nothing in them are left out."""
    filled = [(name, blocks) for name, found in chapters.items() if (blocks := list(found))]
    figures, anchors = count(1), dict[str, str]()
    for number, (name, blocks) in enumerate(filled, 1):
        sections = count(1)
        for place, block in enumerate(blocks):
            if isinstance(block, Heading) and block.level == 2:
                anchors[block.anchor] = f"{number}.{next(sections)}"
                blocks[place] = Heading(2, f"{anchors[block.anchor]} {block.text}")
            elif isinstance(block, Paragraph) and block.refers_to:
                numbers = name_runs(anchors[key] for key in block.refers_to if key in anchors)
                blocks[place] = replace(block, text=", ".join(numbers))
            elif isinstance(block, Figure):
                caption = voice.say("report.figure", number=next(figures), title=block.caption)
                blocks[place] = replace(block, caption=caption)
        yield Chapter(f"{number} {voice.say(f'chapter.{name}')}", tuple(blocks))


def _figures(
    results: Results,
    groups: Iterable[CheckGroup],
    voice: Voice,
    *,
    with_plans: bool,
    everything: bool,
) -> Iterator[Block]:
    verdict = cache(results.verdict)
    for plan in results.plans if with_plans else ():
        yield Figure(voice.text(plan.title), printed_plan(plan, verdict, voice))
    charts = list(results.charts)
    if len(charts) > _MOST_FIGURES and not everything:
        governing = {check.element for group in groups for check in group.in_full}
        charts = sorted(charts, key=lambda chart: chart.element not in governing)[:_MOST_FIGURES]
    for chart in charts:
        title, element = voice.text(chart.title), voice.plain(chart.element)
        caption = title if element in title else f"{title} ({element})"
        yield Figure(caption, chart_picture(chart, voice), chart.element)
    if hidden := len(results.charts) - len(charts):
        yield Paragraph(voice.say("report.more_figures", count=hidden), aside=True)
