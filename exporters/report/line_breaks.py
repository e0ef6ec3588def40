"""Breaking a long equation: between its sides first, then between terms, then between factors."""

from collections.abc import Iterator

from .maths import (
    EQUALS,
    GIVES,
    MINUS,
    OVER,
    PLUS,
    SEMICOLON,
    TIMES,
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
)

_BREAKS = ((GIVES,), (SEMICOLON,), (EQUALS,), (PLUS, MINUS), (TIMES, OVER))
_FORMULA_BREAKS = ((EQUALS,), (SEMICOLON,), (PLUS, MINUS), (TIMES, OVER))
_LETTER_EM, _DIGIT_EM, _SCRIPT = 0.62, 0.52, 0.72
_SIGN_EM = {"=": 1.4, "→": 1.6, "+": 1.25, "−": 1.25}


def lines_of(row: Row, width_em: float) -> list[Row]:
    """A sign at a break starts the next line, but a semicolon ends its own."""
    is_formula = SEMICOLON not in row and GIVES not in row
    lines: list[Row] = []
    for piece in _pieces(row, width_em, _FORMULA_BREAKS if is_formula else _BREAKS):
        if lines and _width(lines[-1]) + _width(piece) <= width_em:
            lines[-1] += piece
        else:
            lines.append(piece)
    return lines


def _pieces(row: Row, width_em: float, breaks: tuple[tuple[Sign, ...], ...]) -> Iterator[Row]:
    """Parts that each fit a line, as few as can be."""
    if _width(row) <= width_em:
        yield row
        return
    for signs in breaks:
        if len(parts := _split(row, signs)) > 1:
            for part in parts:
                yield from _pieces(part, width_em, breaks)
            return
    widest = max(range(len(row)), key=lambda n: _width(row[n : n + 1]))
    opened = _opened(row[widest])
    if opened is None:
        yield row
    else:
        yield from _pieces((*row[:widest], *opened, *row[widest + 1 :]), width_em, breaks)


def _split(row: Row, signs: tuple[Sign, ...]) -> list[Row]:
    if SEMICOLON in signs:
        cuts = [n + 1 for n, node in enumerate(row[:-1]) if node == SEMICOLON]
    else:
        cuts = [n for n in range(1, len(row)) if row[n] in signs and ends_operand(row[n - 1])]
    return [row[start:end] for start, end in zip((0, *cuts), (*cuts, len(row)), strict=True)]


def ends_operand(node: Node) -> bool:
    """After this a minus subtracts; elsewhere it is a number's own sign."""
    return not isinstance(node, Sign) and not (isinstance(node, Words) and node.text[-1:] in "([")


def _opened(node: Node) -> Row | None:
    """The same on one level, with plain brackets, so that it can be broken."""
    match node:
        case Fence(body, "||"):
            return Words("abs("), *body, Words(")")
        case Fence(body, ends):
            return Words(ends[0]), *body, Words(ends[1])
        case Fraction(top, bottom):
            return Fence(top), OVER, Fence(bottom)
        case Root(body, degree):
            return (Power((Fence(body),), (Number("1"), OVER, Number(str(degree)))),)
        case Power((Fence(body, "()"),), exponent):
            return Words("("), *body, Power((Words(")"),), exponent)
    return None


def _width(row: Row) -> float:
    return sum(map(_node_width, row))


def _node_width(node: Node) -> float:
    match node:
        case Symbol(letter, subscript):
            return _LETTER_EM * (len(letter) + 0.3 + _SCRIPT * len(subscript))
        case Number(text) | Words(text):
            return _DIGIT_EM * len(text)
        case Sign(text):
            return _SIGN_EM.get(text, 0.75)
        case Fraction(top, bottom):
            return max(_width(top), _width(bottom)) + 0.3
        case Power(base, exponent):
            return _width(base) + _SCRIPT * _width(exponent)
        case Root(body) | Fence(body):
            return _width(body) + 1.1
