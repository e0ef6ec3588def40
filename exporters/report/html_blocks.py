"""A document's blocks as HTML, with MathML for the formulas."""

from collections.abc import Mapping
from functools import lru_cache
from html import escape

from ...calc.provenance import Certainty
from ...calc.working import Step
from ..voice import Voice
from .document import (
    Block,
    Bullets,
    Figure,
    Heading,
    Paragraph,
    Steps,
    Table,
    TableRow,
    citation,
    step_title,
)
from .line_breaks import ends_operand, lines_of
from .maths import (
    Fence,
    Fraction,
    Node,
    Number,
    Power,
    Root,
    Row,
    Sign,
    Symbol,
    Words,
    equation,
    input_units,
)
from .steps import PrintedStep, printed

_LINE_EM = 30  # the browser puts as many of these side by side as fit
_SIGN_LOOKS = {"→": ' stretchy="false"', ";": ' rspace="0.4em"'}


def block_html(block: Block, voice: Voice, check_numbers: Mapping[int, int]) -> str:
    """A table's row leads to its check, whose number is looked up by the check's `id()`."""
    match block:
        case Heading(level, text):
            return f"<h{level + 1}>{escape(text)}</h{level + 1}>"
        case Paragraph():
            return paragraph_html(block)
        case Bullets(items):
            return f"<ul>{''.join(f'<li>{escape(item)}</li>' for item in items)}</ul>"
        case Table():
            return _table(block, check_numbers)
        case Figure(caption, picture, element):
            image = picture.svg(f'role="img" aria-label="{escape(caption)}"')
            owner = escape(voice.plain(element or ""))
            under = f"<figcaption>{escape(caption)}</figcaption>"
            return f'<figure data-of="{owner}">{image}{under}</figure>'
        case Steps(steps):
            return "\n".join(step_html(step, printed(step, voice.units), voice) for step in steps)


def paragraph_html(paragraph: Paragraph) -> str:
    look = f"verdict {paragraph.tone}" if paragraph.tone else "aside" * paragraph.aside
    lead = f"<b>{escape(paragraph.lead)}</b> " if paragraph.lead else ""
    return f"<p{_class(look)}>{lead}{escape(paragraph.text)}</p>"


def _class(name: str) -> str:
    return f' class="{name}"' if name else ""


def _table(table: Table, check_numbers: Mapping[int, int]) -> str:
    def cell(tag: str, row: TableRow, column: int) -> str:
        tone = table.tone(row, column)
        look = f"status {tone}" if tone else "number" * (column in table.numeric)
        return f"<{tag}{_class(look)}>{escape(row.cells[column])}</{tag}>"

    def line(tag: str, row: TableRow) -> str:
        link = f' data-check="{check_numbers[id(row.check)]}" tabindex="0"' if row.check else ""
        return f"<tr{link}>{''.join(cell(tag, row, n) for n in range(len(row.cells)))}</tr>"

    head = f"<thead>{line('th', TableRow(table.headings))}</thead>" * any(table.headings)
    body = "\n".join(line("td", row) for row in table.rows)
    return f'<div class="table"><table>{head}<tbody>{body}</tbody></table></div>'


@lru_cache(maxsize=2048)  # from one save to the next, most steps stay as they were
def step_html(step: Step, numbers: PrintedStep, voice: Voice) -> str:
    doubtful = _class("unconfirmed" * (step.clause.certainty is Certainty.UNCONFIRMED))
    kind = "given" if step.expression is None else "formula"
    units = input_units(numbers, voice)
    return (
        f'<div class="step"><div class="about"><span>{escape(step_title(step, voice))}</span>'
        f"<cite{doubtful}>{escape(citation(step.clause, voice))}</cite></div>"
        f'<div class="{kind}">{_math(equation(numbers, voice))}</div>'
        + f'<div class="units">{_math(units)}</div>' * bool(units)
        + "</div>"
    )


def _math(row: Row) -> str:
    lines = lines_of(row, _LINE_EM)
    return "".join(
        f'<math displaystyle="true">{_row(line, continued=number > 0)}</math>'
        for number, line in enumerate(lines)
    )


def _row(row: Row, *, continued: bool = False) -> str:
    """A minus that is a number's own sign stands close to it."""
    parts = []
    for place, node in enumerate(row):
        subtracts = ends_operand(row[place - 1]) if place else continued
        own_sign = isinstance(node, Sign) and node.text == "−" and not subtracts
        parts.append('<mo form="prefix">−</mo>' if own_sign else _node(node))
    return parts[0] if len(parts) == 1 else f"<mrow>{''.join(parts)}</mrow>"


def _node(node: Node) -> str:
    match node:
        case Symbol(letter, subscript):
            base = f"<mi>{letter}</mi>"
            return f"<msub>{base}<mtext>{subscript}</mtext></msub>" if subscript else base
        case Number(text):
            return f"<mn>{text}</mn>"
        case Sign(text):
            return f"<mo{_SIGN_LOOKS.get(text, '')}>{text}</mo>"
        case Words(text):
            return f"<mtext>{escape(text)}</mtext>"
        case Fraction(top, bottom):
            return f"<mfrac>{_row(top)}{_row(bottom)}</mfrac>"
        case Power(base, exponent):
            return f"<msup>{_row(base)}{_row(exponent)}</msup>"
        case Root(body, 2):
            return f"<msqrt>{_row(body)}</msqrt>"
        case Root(body, degree):
            return f"<mroot>{_row(body)}<mn>{degree}</mn></mroot>"
        case Fence(body, ends):
            return f"<mrow><mo>{ends[0]}</mo>{_row(body)}<mo>{ends[1]}</mo></mrow>"
