"""The document as a PDF, set by typst with the fonts that come with it."""

import re
from collections.abc import Iterable, Iterator, Sequence
from importlib.resources import files

import typst

from ...calc.working import Step
from ..voice import Voice
from .document import (
    LONGEST_WORD,
    TONE_COLOURS,
    Block,
    Bullets,
    Document,
    Figure,
    Heading,
    Paragraph,
    Picture,
    Steps,
    Table,
    citation,
    citation_colour,
    step_title,
)
from .line_breaks import lines_of
from .maths import Fence, Fraction, Node, Number, Power, Root, Row, Sign, Symbol, Words, equations

_LINE_EM = 45
_SIGNS = {"·": "⋅", ";": "\\;med ", ",": "\\,", "/": "\\/"}
_RASTER_PPI = 200


def pdf_file(document: Document) -> bytes:
    content = typst.compile(typst_source(document).encode("utf-8"), ignore_system_fonts=True)
    assert isinstance(content, bytes)
    return content


def rasters(pictures: Sequence[Picture]) -> list[bytes]:
    """Each picture as a PNG, at its printed size."""
    if not pictures:
        return []
    images = (
        f'#image(bytes({_string(p.svg())}), format: "svg", width: {p.printed_width_mm():.1f}mm)'
        for p in pictures
    )
    source = "#set page(width: auto, height: auto, margin: 0pt)\n" + "#pagebreak()".join(images)
    pages = typst.compile(
        source.encode("utf-8"), format="png", ppi=_RASTER_PPI, ignore_system_fonts=True
    )
    return pages if isinstance(pages, list) else [pages]


def typst_source(document: Document) -> str:
    voice = document.voice
    about = f"title: {_text(document.title)}, author: {_text(document.author)}"
    calls = [
        f'show: report.with({about}, lang: "{voice.lang}")',
        f"cover({_text(document.title)}, {_text(document.subtitle)})",
        *_block(document.verdict, voice),
        *_block(document.particulars, voice),
        "pagebreak()",
        f"outline(title: {_text(voice.say('report.contents'))}, depth: 2)",
        "pagebreak()",
    ]
    for chapter in document.chapters:
        calls.append(f"heading(level: 1, {_text(chapter.title)})")
        calls += (call for block in chapter.blocks for call in _block(block, voice))
    template = (files(__package__) / "report.typ").read_text(encoding="utf-8")
    return template + "".join(f"#{call}\n" for call in calls)


def _string(text: str) -> str:
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'


def _text(text: str) -> str:
    """A string that may be broken inside a word that is too long for a line."""
    return _string(re.sub(rf"\S{{{LONGEST_WORD}}}(?=\S)", "\\g<0>\u200b", text))


def _array(items: Iterable[str]) -> str:
    return f"({''.join(f'{item}, ' for item in items)})"


def _block(block: Block, voice: Voice) -> Iterator[str]:
    match block:
        case Heading(level, text):
            yield f"heading(level: {level}, outlined: {str(level < 3).lower()}, {_text(text)})"
        case Paragraph():
            yield _paragraph(block)
        case Bullets(items):
            yield f"list(..{_array(map(_text, items))})"
        case Table():
            yield _table(block)
        case Figure(caption, picture):
            width = f"{picture.printed_width_mm():.1f}mm"
            yield f"picture({_string(picture.svg())}, {width}, {_text(caption)})"
        case Steps():
            yield from (call for run in block.runs() for call in _steps(run, voice))


def _paragraph(paragraph: Paragraph) -> str:
    body = _text(paragraph.text)
    if paragraph.lead:
        body = f'strong({_text(paragraph.lead)}) + " " + {body}'
    if paragraph.tone:
        return f'verdict(rgb("{TONE_COLOURS[paragraph.tone]}"), {body})'
    return f"aside({body})" if paragraph.aside else f"par({body})"


def _table(table: Table) -> str:
    cells = []
    for row in table.rows:
        for column, cell in enumerate(map(_text, row.cells)):
            tone = table.tone(row, column)
            look = (
                tone
                and f'fill: rgb("{TONE_COLOURS[tone]}"), weight: {700 if tone == "fail" else 400}'
            )
            cells.append(f"text({look}, {cell})" if look else cell)
    widths = _array(f"{share:.4f}fr" for share in table.widths())
    aligns = _array("right" if n in table.numeric else "left" for n in range(len(table.headings)))
    head = _array(map(_text, table.headings) if any(table.headings) else ())
    rows = f"rows({widths}, {aligns}, {head}, {', '.join(cells)})"
    return f"block(breakable: false, {rows})" if table.is_short else rows


def _steps(run: Sequence[Step], voice: Voice) -> Iterator[str]:
    title, clause = step_title(run[0], voice), run[0].clause
    source = f'{_text(citation(clause, voice))}, rgb("{citation_colour(clause)}")'
    yield f"step({_text(title)}, {source})"
    yield from map(_equation, equations(run, voice))


def _equation(row: Row) -> str:
    lines = " \\ & quad quad ".join(map(_row, lines_of(row, _LINE_EM)))
    return f"[$ & quad {lines} $]"


def _row(row: Row) -> str:
    return "".join(map(_node, row))


def _node(node: Node) -> str:
    match node:
        case Symbol(letter, subscript):
            base = f"italic({letter if len(letter) == 1 else _string(letter)})"
            return f"attach({base}, b: upright({_string(subscript)}))" if subscript else base
        case Number(text) | Words(text):
            return f"upright({_string(text)})"
        case Sign(text):
            return _SIGNS.get(text, text)
        case Fraction(top, bottom):
            return f"frac({_row(top)}, {_row(bottom)})"
        case Power(base, exponent):
            return f"attach({_row(base)}, tr: {_row(exponent)})"
        case Root(body, degree):
            return f"sqrt({_row(body)})" if degree == 2 else f"root({degree}, {_row(body)})"
        case Fence(body, ends):
            return f"lr(\\{ends[0]}{_row(body)}\\{ends[1]})"
