"""An empty Word document with the report's page and styles, so that a user can restyle it whole."""

from typing import Any

import docx
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT, WD_TAB_LEADER
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Mm, Pt, RGBColor

from ...common.messages import Language
from .document import SOFT_COLOUR

TEXT_WIDTH = Mm(170)
_LANGUAGES = {"en": "en-GB", "ru": "ru-RU"}
# Each style's size, and its space before and after, in points.
_STYLES = {
    "Normal": (11, 0, 5),
    "Title": (22, 12, 60),
    "Subtitle": (14, 130, 0),
    "Heading 1": (15, 18, 6),
    "Heading 2": (12.5, 14, 4),
    "Heading 3": (11, 10, 4),
    "List Bullet": (11, 0, 3),
    "Caption": (10, 2, 10),
    "Footer": (9, 0, 0),
    "TOC Heading": (15, 0, 8),
    "toc 1": (11, 5, 1),
    "toc 2": (11, 0, 1),
    "Aside": (9.5, 2, 4),
    "Verdict": (11, 8, 8),
    "Table Text": (9, 1.5, 1.5),
    "Picture": (11, 6, 0),
    "Step": (10, 6, 1),
    "Equation": (10.5, 1, 1),
}
_CENTRED = ("Title", "Subtitle", "Caption", "Picture")
_WITH_NEXT = ("Picture", "Step")
_INDENTS_MM = {"Equation": 5, "toc 2": 6}


def blank_document(lang: Language) -> Any:
    document: Any = docx.Document()
    section = document.sections[0]
    section.page_width, section.page_height = Mm(210), Mm(297)
    section.left_margin, section.right_margin = Mm(25), Mm(15)
    section.top_margin, section.bottom_margin = Mm(18), Mm(20)
    section.different_first_page_header_footer = True
    for name in _STYLES:
        _define(document.styles, name)
    for language in document.styles.element.iter(qn("w:lang")):
        language.set(qn("w:val"), _LANGUAGES[lang])
    _modernise(document.settings.element)
    return document


def _define(styles: Any, name: str) -> None:
    if name not in styles:
        built_in = name.startswith("toc")
        styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH, built_in).base_style = styles["Normal"]
    style, (size, before, after) = styles[name], _STYLES[name]
    for themed in style.element.xpath("w:rPr | w:pPr/w:pBdr | w:pPr/w:tabs"):
        themed.getparent().remove(themed)
    style.font.name, style.font.size = "Times New Roman", Pt(size)
    style.font.bold = name == "Title" or "Heading" in name
    if name in ("Aside", "Footer"):
        style.font.color.rgb = RGBColor.from_string(SOFT_COLOUR[1:].upper())
    look = style.paragraph_format
    look.space_before, look.space_after, look.line_spacing = Pt(before), Pt(after), 1.0
    if name in _CENTRED:
        look.alignment = WD_ALIGN_PARAGRAPH.CENTER
    if name in _WITH_NEXT:
        look.keep_with_next = True
    if name in _INDENTS_MM:
        look.left_indent = Mm(_INDENTS_MM[name])
    if name in ("Step", "Footer", "toc 1", "toc 2"):
        leader = WD_TAB_LEADER.DOTS if name.startswith("toc") else WD_TAB_LEADER.SPACES
        look.tab_stops.add_tab_stop(TEXT_WIDTH, WD_TAB_ALIGNMENT.RIGHT, leader)


def _modernise(settings: Any) -> None:
    """Leave compatibility mode, and have Word fill in the page numbers of the contents."""
    for setting in settings.iter(qn("w:compatSetting")):
        if setting.get(qn("w:name")) == "compatibilityMode":
            setting.set(qn("w:val"), "15")
    update = parse_xml(f'<w:updateFields {nsdecls("w")} w:val="true"/>')
    settings.find(qn("w:compat")).addprevious(update)
