"""Reading a printed formula as a checker would, with nothing of the code that printed it."""

import math
import re
from xml.etree import ElementTree

import pytest

_FUNCTIONS = {
    "sin": lambda degrees: math.sin(math.radians(degrees)),
    "cos": lambda degrees: math.cos(math.radians(degrees)),
    **dict.fromkeys(("tan", "tg"), lambda degrees: math.tan(math.radians(degrees))),
    **dict.fromkeys(("arctan", "arctg"), lambda ratio: math.degrees(math.atan(ratio))),
    **dict.fromkeys(("tanh", "th"), math.tanh),
    "exp": math.exp,
    "ln": math.log,
    "lg": math.log10,
    "π": math.pi,
}
_SIGNS = str.maketrans({"·": "*", "⋅": "*", "−": "-", ",": ".", ";": ",", "\u200b": None})
_SYMBOL = "?"
_M = "{http://schemas.openxmlformats.org/officeDocument/2006/math}"


def _token(text):
    """A unit is dropped."""
    return "" if text.startswith(("\u00a0", "°")) else text.translate(_SIGNS)


def _from_mathml(node):
    parts = [_from_mathml(child) for child in node]
    match node.tag:
        case "msub" | "mi":
            return "π" if node.text == "π" else _SYMBOL
        case "mn" | "mo" | "mtext":
            return _token(node.text)
        case "mfrac":
            return "(({})/({}))".format(*parts)
        case "msup":
            return "{}**({})".format(*parts)
        case "msqrt" | "mroot":
            return f"(({parts[0]})**(1/{parts[1] if parts[1:] else 2}))"
    return f"abs({''.join(parts[1:-1])})" if parts[0] == "|" else "".join(parts)


def html_formulas(html):
    """Each as a line of Python, with "?" for a symbol."""
    found = re.findall(r'<div class="formula">.*?</div>', html)
    return [_from_mathml(ElementTree.fromstring(div.replace("&nbsp;", "\u00a0"))) for div in found]


def _from_omml(node):
    parts = [_from_omml(child) for child in node if not child.tag.endswith("Pr")]
    match node.tag.removeprefix(_M):
        case "sSub":
            return _SYMBOL
        case "r":
            text, is_words = node.findtext(f"{_M}t"), node.find(f"{_M}rPr/{_M}nor") is not None
            return _SYMBOL if text[0].isalpha() and text != "π" and not is_words else _token(text)
        case "f":
            return "(({})/({}))".format(*parts)
        case "sSup":
            return "{}**({})".format(*parts)
        case "rad":
            return f"(({parts[1]})**(1/{parts[0] or 2}))"
        case "d":
            opening = node.find(f"{_M}dPr/{_M}begChr").get(f"{_M}val")
            return {"|": "abs({})", "(": "({})", "[": "[{}]"}[opening].format(parts[0])
    return "".join(parts)


def word_formulas(xml):
    """The equations that have the form "symbol = symbols = numbers = result"."""
    equations = []
    for line in map(_from_omml, ElementTree.fromstring(xml).iter(f"{_M}oMath")):
        if line.startswith(f"{_SYMBOL}=") or line[0] not in "=+-*/":
            equations.append("")
        equations[-1] += line
    return [e for e in equations if re.fullmatch(r"\?=[^=]*\?[^=]*(=[^=?\[→]+){2,}", e)]


def numbers_of(formula):
    """The value of each side that has no symbols."""
    sides = (side for side in formula.split("=") if _SYMBOL not in side)
    return [eval(side, dict(_FUNCTIONS)) for side in sides]


def assert_adds_up(formula):
    substituted, *results = numbers_of(formula)
    printed = results[0] if results else substituted
    assert substituted == pytest.approx(printed, rel=1e-3, abs=0 if printed else 1e-6), formula
