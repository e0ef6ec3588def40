"""Loads as people write them on a drawing: `5,25 т`, `Q=50кН`, `1000 kgf/m2`, `12 kPa`."""

import re
import unicodedata
from dataclasses import dataclass
from typing import Literal

from ..common.errors import InputError

LoadKind = Literal["force", "line", "pressure"]
KN_PER_KG = 9.80665e-3
# One spelling for both alphabets, and for a word typed in a mixture of them.
_FOLDED = str.maketrans("ктмсанпргфодхе−–—×*", "ktmcanppgfodxe---xx")
_FORCES_KN = {
    r"t[cf]?|tn|ton(?:s|nes?|n[aы]?)?": 1000 * KN_PER_KG,
    r"kg[cfs]?": KN_PER_KG,
    r"k[nh]": 1.0,
    r"m[nh]": 1000.0,
    r"da[nh]": 0.01,
    r"n": 0.001,
    r"lb[sf]?": 0.0044482216,
}
_PER_AREA = r"m ?\^?2\^?|(?:kв|sq)\.? ?m|m\.? ?kв"
_PER_LENGTH = r"(?:p(?:og)?\.? ?)?m(?:\.? ?p(?:og)?)?"
_UNIT = (
    rf"(?:(?P<kPa>kpa)|(?P<force>{'|'.join(_FORCES_KN)})"
    rf"(?:\.? ?(?:/|na |per ) ?(?:(?P<area>{_PER_AREA})|(?P<length>{_PER_LENGTH})))?)"
    # Anything more makes it another unit: t/h, kg/m3, kN·m.
    r"(?!\w|\^| ?/ ?[^\W\d]| ?[·⋅x] ?m\b|[.-]m\b| ?=)"
)
_NUMBER = r"\d{1,3}(?:[ ']\d{3})+(?:[.,]\d+)?|\d+(?:[.,]\d+)*|(?<![\w.,])[.,]\d+"
_LOAD = re.compile(
    rf"(?:(?<!\w)|(?<=\b[qpngmx])|(?<=\dx))(?<!\d[.,])(?P<number>{_NUMBER}) ?{_UNIT}"
)
_UNIT_FIRST = re.compile(rf"(?:^|[,(\[] ?){_UNIT.removesuffix('| ?=)')})[)\]]? ?[:=] ?")
_SYMBOL = re.compile(r"(\w+) ?[=:] ?$")
_ARITHMETIC = re.compile(r"(?:^|[\s=:(])(?:[\d.,]+(?:-|/|\.\.\.?|÷| ?[x+] ?)|-)$")
_FORMATTING = re.compile(r"\\[ACFHQTWfp][^;\\]*;|\\[LlOoKk]|[{}]|%%[uUoO]")


class UnclearLoad(InputError):
    """A text that looks like a load and can be read in two ways. Its message says what to write."""


@dataclass(frozen=True)
class Load:
    kind: LoadKind
    value: float  # kN, kN/m or kPa; a mass is taken as its weight
    symbol: str = ""  # the word before "=" or ":", in lower case and Latin letters where alike


def read_load(text: str, tag: str = "") -> Load | None:
    """The one load in a text; None if it has none. One load said twice, in two units, is one."""
    loads = loads_in(text, tag)
    if not all(same_load(load, loads[0]) for load in loads):
        raise UnclearLoad("load_text.several", text=_shown(text))
    return max(loads, key=lambda load: load.value, default=None)


def loads_in(text: str, tag: str = "") -> list[Load]:
    """Every load in a text. A bare number takes its unit from an attribute's `tag`: `MASS_KG`."""
    folded = _folded(text).strip()
    if found := list(_LOAD.finditer(folded)):
        return [_load(m["number"], m, folded[: m.start()], text) for m in found]
    if re.fullmatch(_NUMBER, folded):
        words = re.sub(r"[_ ,(\[]+", ",", _folded(tag).strip(" )]"))
        folded = re.sub(r",(m2?)$", r"/\1", words) + ":" + folded
    unit = _UNIT_FIRST.search(folded)
    if unit and unit["force"] != "n" and re.fullmatch(_NUMBER, number := folded[unit.end() :]):
        return [_load(number, unit, "", text)] if unit.start() else []
    return []


def same_load(first: Load, second: Load) -> bool:
    """To the 2 % by which people round a tonne to 10 kN."""
    return first.kind == second.kind and abs(first.value - second.value) <= 0.021 * second.value


def _load(number: str, unit: re.Match[str], before: str, text: str) -> Load:
    if _ARITHMETIC.search(before):
        raise UnclearLoad("load_text.not_one_number", text=_shown(text))
    scale = next(
        (kN for pattern, kN in _FORCES_KN.items() if re.fullmatch(pattern, unit["force"] or "")),
        1.0,
    )
    value = _value(number, before, text, small_unit=scale < 0.1)
    kind: LoadKind = (
        "pressure" if unit["kPa"] or unit["area"] else "line" if unit["length"] else "force"
    )
    symbol = _SYMBOL.search(before)
    return Load(kind, value * scale, symbol[1] if symbol else "")


def _value(number: str, before: str, text: str, *, small_unit: bool) -> float:
    """`1,500 kg` is a kilogram and a half or a tonne and a half; `поз. 1 500 кг` is no clearer."""
    if re.fullmatch(r"\d{1,3}(,\d{3})+\.\d+|\d{1,3}(,\d{3}){2,}", number):
        return float(number.replace(",", ""))
    russian = re.search("[а-я]", text, re.IGNORECASE)
    thousands = re.fullmatch(r"[1-9]\d{0,2}([.,])\d{3}", number)
    if (
        len(re.findall("[.,]", number)) > 1
        or (thousands and (small_unit or (thousands[1] == "," and not russian)))
        or (" " in number and not re.search(r"(?:^|[=:(\n]|macca|вec|mass|weight|load) ?$", before))
    ):
        raise UnclearLoad("load_text.digit_groups", text=_shown(text), number=number)
    return float(re.sub("[ ']", "", number).replace(",", "."))


def _folded(text: str) -> str:
    plain = unicodedata.normalize("NFKC", _plain(text)).casefold().translate(_FOLDED)
    return re.sub(r"[^\S\n]+", " ", plain)


def _plain(text: str) -> str:
    """Without the codes of MTEXT, which also turn up in texts that were converted from it."""
    text = re.sub(r"\\U\+([0-9A-Fa-f]{4})", lambda code: chr(int(code[1], 16)), text)
    text = re.sub(r"\\S([^;]*);", lambda stack: stack[1].strip("^ "), text)
    return _FORMATTING.sub("", text.replace("\\P", "\n").replace("\\~", " ").replace("%%178", "2"))


def _shown(text: str) -> str:
    return " ".join(_plain(text).split())
