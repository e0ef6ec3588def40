"""Expression trees. Calling a formula with symbols instead of numbers yields its own tree."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

_PRECEDENCE = {"+": 1, "-": 1, "·": 2, "/": 2, "^": 3}
_ATOM = 4


def _operator(sign: str, *, reflected: bool = False) -> Callable[[Any, Any], Expression]:
    def combine(self: Expression, other: Expression | float) -> Expression:
        return Expression(sign, (other, self) if reflected else (self, other))

    return combine


@dataclass(frozen=True)
class Expression:
    """An operator or function with its operands, or a named variable when it has none."""

    head: str
    operands: tuple[Expression | float, ...] = ()

    __add__, __radd__ = _operator("+"), _operator("+", reflected=True)
    __sub__, __rsub__ = _operator("-"), _operator("-", reflected=True)
    __mul__, __rmul__ = _operator("·"), _operator("·", reflected=True)
    __truediv__, __rtruediv__ = _operator("/"), _operator("/", reflected=True)
    __pow__, __rpow__ = _operator("^"), _operator("^", reflected=True)

    def __neg__(self) -> Expression:
        return Expression("neg", (self,))

    def __abs__(self) -> Expression:
        return Expression("abs", (self,))

    def text(self, variable: Callable[[str], str]) -> str:
        """One line of plain text, with each variable written as `variable` says."""
        if not self.operands:
            return variable(self.head)
        if self.head == "neg":
            return "-" + _text(self.operands[0], variable, _ATOM)
        if self.head not in _PRECEDENCE:
            return f"{self.head}({'; '.join(_text(o, variable, 0) for o in self.operands)})"
        rank = _PRECEDENCE[self.head]
        left = _text(self.operands[0], variable, rank + (self.head == "^"))
        right = _text(self.operands[1], variable, rank + (self.head in "-/^"))
        return f"{left} {self.head} {right}" if rank == 1 else f"{left}{self.head}{right}"


def constant_text(number: float) -> str:
    """A number written in the formula itself."""
    return "π" if number == np.pi else f"{number:g}"


def _text(operand: Expression | float, variable: Callable[[str], str], least_rank: int) -> str:
    if isinstance(operand, Expression):
        text, rank = operand.text(variable), _PRECEDENCE.get(operand.head, _ATOM)
    else:
        text, rank = constant_text(operand), _ATOM
    return f"({text})" if rank < least_rank or (least_rank and text.startswith("-")) else text


def _function(name: str, numeric: Callable[..., Any]) -> Callable[..., float]:
    def apply(*operands: Any) -> Any:
        symbolic = any(isinstance(operand, Expression) for operand in operands)
        return Expression(name, operands) if symbolic else numeric(*operands)

    return apply


# For use inside formulas: these work on numbers, arrays and symbols alike.
sqrt = _function("sqrt", np.sqrt)
larger = _function("max", np.maximum)
smaller = _function("min", np.minimum)
power = _function("^", np.power)
cbrt = _function("cbrt", np.cbrt)
exp = _function("exp", np.exp)
ln = _function("ln", np.log)
lg = _function("lg", np.log10)
tanh = _function("tanh", np.tanh)
# Angles are in degrees, as the documents give them.
sin = _function("sin", lambda angle_deg: np.sin(np.radians(angle_deg)))
cos = _function("cos", lambda angle_deg: np.cos(np.radians(angle_deg)))
tan = _function("tan", lambda angle_deg: np.tan(np.radians(angle_deg)))
atan = _function("atan", lambda ratio: np.degrees(np.arctan(ratio)))
