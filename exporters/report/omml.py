"""Mathematics as Word's own equations, which can be edited there."""

from html import escape

from .maths import MINUS, Fence, Fraction, Node, Number, Power, Root, Row, Sign, Symbol, Words

_FONT = '<w:rPr><w:rFonts w:ascii="Cambria Math" w:hAnsi="Cambria Math"/></w:rPr>'
_UPRIGHT, _TEXT = '<m:rPr><m:sty m:val="p"/></m:rPr>', "<m:rPr><m:nor/></m:rPr>"


def omml(line: Row) -> str:
    """LibreOffice takes a sign with nothing on one side for an error, so it is given a blank."""
    before = _run("\u200b", _TEXT) * isinstance(line[0], Sign) if line[0] != MINUS else ""
    look = '<m:oMathParaPr><m:jc m:val="left"/></m:oMathParaPr>'
    return f"<m:oMathPara>{look}<m:oMath>{before}{_row(line)}</m:oMath></m:oMathPara>"


def _run(text: str, look: str = "") -> str:
    return f'<m:r>{look}{_FONT}<m:t xml:space="preserve">{escape(text, quote=False)}</m:t></m:r>'


def _row(row: Row) -> str:
    return "".join(map(_node, row))


def _node(node: Node) -> str:
    match node:
        case Symbol(letter, subscript):
            below = f"<m:sub>{_run(subscript, _TEXT)}</m:sub>"
            return (
                f"<m:sSub><m:e>{_run(letter)}</m:e>{below}</m:sSub>" if subscript else _run(letter)
            )
        case Number(text) | Words(text):
            return _run(text, _TEXT * isinstance(node, Words))
        case Sign(text):
            return (
                _run(f"{text} ", _TEXT) if text in ";," else _run(text.replace("·", "⋅"), _UPRIGHT)
            )
        case Fraction(top, bottom):
            return f"<m:f><m:num>{_row(top)}</m:num><m:den>{_row(bottom)}</m:den></m:f>"
        case Power(base, exponent):
            return f"<m:sSup><m:e>{_row(base)}</m:e><m:sup>{_row(exponent)}</m:sup></m:sSup>"
        case Root(body, degree):
            hidden = '<m:radPr><m:degHide m:val="1"/></m:radPr><m:deg/>'
            index = hidden if degree == 2 else f"<m:deg>{_run(str(degree))}</m:deg>"
            return f"<m:rad>{index}<m:e>{_row(body)}</m:e></m:rad>"
        case Fence(body, ends):
            look = f'<m:dPr><m:begChr m:val="{ends[0]}"/><m:endChr m:val="{ends[1]}"/></m:dPr>'
            return f"<m:d>{look}<m:e>{_row(body)}</m:e></m:d>"
