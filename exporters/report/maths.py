"""Mathematics as rows of symbols, fractions and brackets, which each format sets in its way."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from ...calc.expression import Expression, constant_text
from ...calc.units import split_unit, symbol_of
from ...calc.working import Step
from ...common.messages import with_decimal_mark
from ..voice import Voice
from .steps import Numeral, Printed, PrintedStep, Shown, printed


@dataclass(frozen=True)
class Symbol:
    letter: str
    subscript: str = ""


@dataclass(frozen=True)
class Number:
    text: str


@dataclass(frozen=True)
class Sign:
    text: str


@dataclass(frozen=True)
class Words:
    """Upright text: a unit, a function's name, or a name from the user's file."""

    text: str


@dataclass(frozen=True)
class Fraction:
    top: Row
    bottom: Row


@dataclass(frozen=True)
class Power:
    base: Row
    exponent: Row


@dataclass(frozen=True)
class Root:
    body: Row
    degree: int = 2


@dataclass(frozen=True)
class Fence:
    body: Row
    ends: str = "()"


Node = Symbol | Number | Sign | Words | Fraction | Power | Root | Fence
Row = tuple[Node, ...]

EQUALS, PLUS, MINUS, TIMES, OVER = map(Sign, "=+−·/")
SEMICOLON, COMMA, GIVES = map(Sign, ";,→")
_SPACE = "\u00a0"
_SUM, _PRODUCT, _POWER, _ATOM = range(4)
# The sign, the least rank of each operand that needs no brackets, and the rank of the whole.
_INFIX = {
    "+": (PLUS, _SUM, _SUM, _SUM),
    "-": (MINUS, _SUM, _PRODUCT, _SUM),
    "·": (TIMES, _PRODUCT, _PRODUCT, _PRODUCT),
}
_LONGEST_LIST = 240
# Units that need no mention under a formula: those that kN, or tf, and metres make.
_LENGTHS = {"", "m", "m²", "m³", "m⁴", "1/m", "rad", "°"}
_COHERENT = {
    units: _LENGTHS
    | {stress, f"1/{force}", f"1/({force}·m)"}
    | {force + per for per in ("", "·m", "·m²", "·m³", "·m⁴", "/m", "/m³", "/m⁴")}
    for units, force, stress in (("si", "kN", "kPa"), ("tf", "tf", "tf/m²"))
}


def equations(steps: Iterable[Step], voice: Voice) -> list[Row]:
    """Of steps under one caption, and after them the units of their numbers."""
    numbers = [printed(step, voice.units) for step in steps]
    units = dict.fromkeys(input_units(step, voice) for step in numbers)
    return [row for row in (*(equation(step, voice) for step in numbers), *units) if row]


def equation(step: PrintedStep, voice: Voice) -> Row:
    """Symbol = formula = its numbers = result; or else what went in, and what came out."""
    if step.expression is None:
        sides = (
            joined((_stated(shown, voice) for shown in side), SEMICOLON)
            for side in (step.inputs, step.results)
        )
        return joined(filter(None, sides), GIVES)
    (result,) = step.results
    numbers = {shown.name: _value(shown.value, voice) for shown in step.inputs}
    forms = [
        (symbol(result.name, voice),),
        _typeset(step.expression, lambda name: (symbol(name, voice),), voice)[0],
        _typeset(step.expression, numbers.__getitem__, voice)[0],
        *(_measure(shown, voice) for shown in (result, step.converted) if shown),
    ]
    return joined(dict.fromkeys(forms), EQUALS)


def input_units(step: PrintedStep, voice: Voice) -> Row:
    """The units of a formula's numbers, unless they are the report's usual ones."""
    if step.expression is None or {s.unit for s in step.inputs} <= _COHERENT[voice.units]:
        return ()
    by_unit: dict[str, list[Row]] = {}
    for shown in (shown for shown in step.inputs if shown.unit):
        by_unit.setdefault(shown.unit, []).append((symbol(shown.name, voice),))
    groups = (
        (*joined(symbols, COMMA), Words(f"{_SPACE}[{voice.name('unit', unit)}]"))
        for unit, symbols in by_unit.items()
    )
    return joined(groups, SEMICOLON)


def symbol(name: str, voice: Voice) -> Symbol:
    """A name that is a word, such as `regime`, has a label. `tan_beta` is one symbol."""
    letter, *subscripts = map(symbol_of, split_unit(name)[0].split("_"))
    if letter == "tan":
        letter += subscripts.pop(0)
    if letter.startswith("tan"):
        letter = voice.name("function", "tan") + letter.removeprefix("tan")
    return Symbol(voice.name("symbol", letter), ",".join(subscripts))


def joined(rows: Iterable[Row], sign: Sign) -> Row:
    return tuple(node for row in rows for node in (sign, *row))[1:]


def _stated(shown: Shown, voice: Voice) -> Row:
    if shown.name == "row":  # of a table
        return _value(shown.value, voice)
    return symbol(shown.name, voice), EQUALS, *_measure(shown, voice)


def _measure(shown: Shown, voice: Voice) -> Row:
    gap = "" if shown.unit == "°" else _SPACE
    unit = (Words(gap + voice.name("unit", shown.unit)),) if shown.unit else ()
    return *_value(shown.value, voice), *unit


def _value(value: Printed, voice: Voice) -> Row:
    if isinstance(value, Numeral):
        return _number(value, voice)
    if isinstance(value, str):
        return (Words(voice.name("value", value)),)
    if len(value) > 3 and len(set(value)) == 1:
        return (Fence((*_value(value[0], voice), Words(f"{_SPACE}(×{len(value)})")), "[]"),)
    items = [_value(item, voice) for item in value[:_LONGEST_LIST]]
    items += [(Words("…"),)] * (len(value) > _LONGEST_LIST)
    return (Fence(joined(items, SEMICOLON) or (Words(_SPACE),), "[]"),)


def _number(text: str, voice: Voice) -> Row:
    sign = (MINUS,) * text.startswith("-")
    digits, _, exponent = text.removeprefix("-").partition("e")
    if digits in ("π", "inf"):
        return *sign, Symbol("π" if digits == "π" else "∞")
    number = Number(with_decimal_mark(digits, voice.lang))
    if not exponent:
        return *sign, number
    return *sign, number, TIMES, Power((Number("10"),), _number(str(int(exponent)), voice))


def _typeset(
    node: Expression | float, variable: Callable[[str], Row], voice: Voice
) -> tuple[Row, int]:
    """The row, and how tightly it holds together."""

    def operand(index: int, least: int = _SUM, *, leading: bool = True) -> Row:
        assert isinstance(node, Expression)
        row, rank = _typeset(node.operands[index], variable, voice)
        return (Fence(row),) if rank < least or (row[0] == MINUS and not leading) else row

    if not isinstance(node, Expression) or not node.operands:
        row = variable(node.head) if isinstance(node, Expression) else _constant(node, voice)
        return row, _ATOM if len(row) == 1 and not isinstance(row[0], Fraction) else _PRODUCT
    if node.head in ("+", "-", "·"):
        sign, left, right, rank = _INFIX[node.head]
        return (*operand(0, left), sign, *operand(1, right, leading=False)), rank
    match node.head:
        case "neg":
            return (MINUS, *operand(0, _PRODUCT, leading=False)), _PRODUCT
        case "/":
            return (Fraction(operand(0), operand(1)),), _PRODUCT
        case "^":
            return (Power(operand(0, _ATOM), operand(1)),), _POWER
        case "sqrt" | "cbrt":
            return (Root(operand(0), 2 if node.head == "sqrt" else 3),), _POWER
        case "abs":
            return (Fence(operand(0), "||"),), _ATOM
    arguments = joined(map(operand, range(len(node.operands))), SEMICOLON)
    return (Words(voice.name("function", node.head)), Fence(arguments)), _POWER


def _constant(value: float, voice: Voice) -> Row:
    """A third is written as one, not as 0.333333."""
    text = constant_text(value)
    if text != "π" and float(text) != value:
        for bottom in (3, 6, 7, 9, 12):
            if (top := round(value * bottom)) > 0 and top / bottom == value:
                return (Fraction((Number(str(top)),), (Number(str(bottom)),)),)
    return _number(text, voice)
