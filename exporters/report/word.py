"""The document as a Word file. Its body is written as XML, since python-docx is slow on tables."""

import io
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from html import escape
from itertools import count
from typing import Any

from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.oxml.shape import CT_Inline
from docx.shared import Mm

from ...calc.working import Step
from ..archives import NO_DATE, undated
from ..voice import Voice
from .document import (
    TONE_COLOURS,
    Block,
    Bullets,
    Document,
    Figure,
    Heading,
    Paragraph,
    Steps,
    Table,
    TableRow,
    citation,
    citation_colour,
    step_title,
)
from .line_breaks import lines_of
from .maths import equations
from .omml import omml
from .pdf import rasters
from .word_styles import TEXT_WIDTH, blank_document

_LINE_EM = 42
_TAB = "<w:r><w:tab/></w:r>"
_NEW_PAGE = "<w:pageBreakBefore/>"
_CONTINUED = '<w:ind w:left="567"/>'
_CELL_MARGIN = 70  # twips


def word_file(document: Document) -> bytes:
    word = blank_document(document.voice.lang)
    figures = [b for chapter in document.chapters for b in chapter.blocks if isinstance(b, Figure)]
    writer = _Writer(word, document.voice, iter(rasters([figure.picture for figure in figures])))
    end = word.element.body.sectPr
    for xml in writer.body(document):
        end.addprevious(_parsed(xml))
    footer = word.sections[0].footer.paragraphs[0]._p
    pages = _field("PAGE") + _run(" / ") + _field("NUMPAGES")
    footer.getparent().replace(footer, _parsed(_p("Footer", _run(document.title) + _TAB + pages)))
    about = word.core_properties
    about.title, about.author, about.comments = document.title[:255], document.author[:255], ""
    about.created = about.modified = NO_DATE
    stream = io.BytesIO()
    word.save(stream)
    return undated(stream)


def _parsed(xml: str) -> Any:
    return parse_xml(xml.replace(">", f" {nsdecls('w', 'm')}>", 1))


@dataclass(frozen=True)
class _Writer:
    word: Any
    voice: Voice
    images: Iterator[bytes]  # of the figures, in their order
    bookmarks: Iterator[int] = field(default_factory=count)
    shapes: Iterator[int] = field(default_factory=lambda: count(1))

    def body(self, document: Document) -> Iterator[str]:
        yield _p("Subtitle", _run(document.subtitle))
        yield _p("Title", _run(document.title))
        yield from self.block(document.verdict)
        yield from self.block(document.particulars)
        yield _p("TOCHeading", _run(self.voice.say("report.contents")), _NEW_PAGE)
        yield from _contents(list(document.contents()))
        for chapter in document.chapters:
            yield self.heading(1, chapter.title, _NEW_PAGE * (chapter is document.chapters[0]))
            for block in chapter.blocks:
                yield from self.block(block)

    def block(self, block: Block) -> Iterator[str]:
        match block:
            case Heading(level, text):
                yield self.heading(level, text)
            case Paragraph():
                yield _paragraph(block)
            case Bullets(items):
                yield from (_p("ListBullet", _run(item)) for item in items)
            case Table():
                yield from (_table(block), _p("TableText", ""))  # tables that touch would merge
            case Figure():
                yield from (self.picture(block), _p("Caption", _run(block.caption)))
            case Steps():
                yield from (xml for run in block.runs() for xml in _steps(run, self.voice))

    def heading(self, level: int, text: str, look: str = "") -> str:
        content = _run(text)
        if level < 3:
            number = next(self.bookmarks)
            start = f'<w:bookmarkStart w:id="{number}" w:name="{_bookmark(number)}"/>'
            content = f'{start}{content}<w:bookmarkEnd w:id="{number}"/>'
        return _p(f"Heading{level}", content, look)

    def picture(self, figure: Figure) -> str:
        relation, image = self.word.part.get_or_add_image(io.BytesIO(next(self.images)))
        size = image.scaled_dimensions(Mm(figure.picture.printed_width_mm()), None)
        inline = CT_Inline.new_pic_inline(next(self.shapes), relation, image.filename, *size)
        inline.docPr.set("descr", figure.caption)
        return _p("Picture", f"<w:r><w:drawing>{inline.xml}</w:drawing></w:r>")


def _p(style: str, content: str, look: str = "") -> str:
    return f'<w:p><w:pPr><w:pStyle w:val="{style}"/>{look}</w:pPr>{content}</w:p>'


def _run(text: str, *, bold: bool = False, colour: str = "", more: str = "") -> str:
    look = "<w:b/>" * bold + f'<w:color w:val="{colour[1:]}"/>' * bool(colour) + more
    content = f'<w:t xml:space="preserve">{escape(text, quote=False)}</w:t>'
    return f"<w:r><w:rPr>{look}</w:rPr>{content}</w:r>" if look else f"<w:r>{content}</w:r>"


def _field(code: str) -> str:
    """Its value is filled in when the file is opened."""
    return f'<w:fldSimple w:instr=" {code} ">{_run(" ")}</w:fldSimple>'


def _bookmark(number: int) -> str:
    return f"_Toc{number:08d}"


def _contents(entries: Sequence[tuple[int, str]]) -> Iterator[str]:
    """Page references rather than a TOC field, which LibreOffice would leave without numbers."""
    for number, (level, text) in enumerate(entries):
        link = f'<w:hyperlink w:anchor="{_bookmark(number)}">{_run(text)}</w:hyperlink>'
        yield _p(f"toc{level}", link + _TAB + _field(f"PAGEREF {_bookmark(number)} \\h"))


def _paragraph(paragraph: Paragraph) -> str:
    content = _run(f"{paragraph.lead} ", bold=True) * bool(paragraph.lead) + _run(paragraph.text)
    if paragraph.tone is None:
        return _p("Aside" if paragraph.aside else "Normal", content)
    colour = TONE_COLOURS[paragraph.tone][1:]
    bar = f'<w:left w:val="single" w:sz="24" w:space="6" w:color="{colour}"/>'
    shade = '<w:shd w:val="clear" w:color="auto" w:fill="F4F6F8"/>'
    return _p("Verdict", content, f'<w:pBdr>{bar}</w:pBdr>{shade}<w:ind w:left="170"/>')


def _table(table: Table) -> str:
    widths = [round(share * TEXT_WIDTH.twips) for share in table.widths()]

    def cell(row: TableRow, column: int, head: bool) -> str:
        tone = table.tone(row, column)
        text = _run(
            row.cells[column],
            bold=head or tone == "fail",
            colour=TONE_COLOURS[tone] if tone else "",
        )
        with_next = head or (table.is_short and row is not table.rows[-1])
        look = "<w:keepNext/>" * with_next + '<w:jc w:val="right"/>' * (column in table.numeric)
        shade = '<w:shd w:val="clear" w:color="auto" w:fill="EEF1F4"/>' * head
        width = f'<w:tcW w:w="{widths[column]}" w:type="dxa"/>'
        return f"<w:tc><w:tcPr>{width}{shade}</w:tcPr>{_p('TableText', text, look)}</w:tc>"

    def line(row: TableRow, head: bool = False) -> str:
        cells = "".join(cell(row, column, head) for column in range(len(widths)))
        return f"<w:tr><w:trPr><w:cantSplit/>{'<w:tblHeader/>' * head}</w:trPr>{cells}</w:tr>"

    margins = "".join(
        f'<w:{side} w:w="{_CELL_MARGIN}" w:type="dxa"/>' for side in ("left", "right")
    )
    look = (
        f'<w:tblStyle w:val="TableGrid"/><w:tblW w:w="{sum(widths)}" w:type="dxa"/>'
        f'<w:tblLayout w:type="fixed"/><w:tblCellMar>{margins}</w:tblCellMar>'
    )
    grid = "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
    rows = line(TableRow(table.headings), head=True) * any(table.headings) + "".join(
        map(line, table.rows)
    )
    return f"<w:tbl><w:tblPr>{look}</w:tblPr><w:tblGrid>{grid}</w:tblGrid>{rows}</w:tbl>"


def _steps(run: Sequence[Step], voice: Voice) -> Iterator[str]:
    clause = run[0].clause
    source = _run(
        citation(clause, voice), colour=citation_colour(clause), more='<w:sz w:val="17"/>'
    )
    yield _p("Step", _run(f"{step_title(run[0], voice)} ") + _TAB + source)
    for row in equations(run, voice):
        for number, line in enumerate(lines_of(row, _LINE_EM)):
            yield _p("Equation", omml(line), _CONTINUED * (number > 0))
