"""How one reader wants words and numbers: the language, and the units of force."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from ..calc.provenance import Clause
from ..calc.units import split_unit
from ..common.messages import Language, Message, format_number, labels, message
from .force_units import TECHNICAL, Units, shown_unit

NOTHING = "-"
_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]")
_VALUE_WITH_UNIT = re.compile(r"\{(\w+)\} ([\w/·²³⁴]+)")


def printable(text: str) -> str:
    """Without the control characters that a file's names may hold."""
    return _UNPRINTABLE.sub(" ", text)


@dataclass(frozen=True)
class Voice:
    lang: Language = "en"
    units: Units = "si"

    def plain(self, text: str) -> str:
        """Every text that is shown passes through here."""
        return printable(text)

    def text(self, said: Message) -> str:
        """With tf, a force inside a sentence is followed by its value in tf."""
        text = said.text(self.lang)
        for force, converted in dict(self._forces_in(said)).items() if self.units == "tf" else ():
            alone = rf"(?<![\d.,]){re.escape(force)}(?![\w/·])"
            text = re.sub(alone, f"{force} ({converted})", text)
        return self.plain(text)

    def say(self, key: str, /, **values: object) -> str:
        return self.text(message(key, **values))

    def name(self, group: str, name: str) -> str:
        """The label of a name that may have none, such as a word from the user's file."""
        texts = labels().get(f"{group}.{name}")
        return self.plain(texts[self.lang] if texts else name)

    def unit(self, unit: str) -> str:
        return self.name("unit", shown_unit(unit, self.units)[0])

    def number(self, value: float, unit: str = "", digits: int = 4) -> str:
        """A value that is given in `unit`, as a number of `self.unit(unit)`."""
        if unit == "m" and 100 <= abs(value) < 1e9:  # a chainage or a coordinate keeps centimetres
            digits = max(digits, len(str(int(abs(value)))) + 2)
        return format_number(value * shown_unit(unit, self.units)[1], self.lang, digits)

    def measure(self, value: float, unit: str, digits: int = 4) -> str:
        return f"{self.number(value, unit, digits)} {self.unit(unit)}".rstrip()

    def heading(self, quantity: str) -> str:
        """`load_area_m2` gives "Load area, m²"."""
        name, unit = split_unit(quantity)
        return ", ".join(filter(None, (self.name("quantity", name), self.unit(unit))))

    def value(self, value: object, unit: str = "") -> str:
        """An element's quantity, a cell of a schedule or a typed value."""
        if value is None:
            return NOTHING
        if isinstance(value, Message):
            return self.text(value)
        if isinstance(value, bool):
            return self.name("value", str(value).lower())
        if isinstance(value, int | float):
            return self.number(value, unit)
        if isinstance(value, tuple | list):
            items = [self.value(item, unit) for item in value]
            if any(isinstance(item, tuple | list) for item in value):
                items = [f"({item})" for item in items]
            repeated = len(items) > 3 and len(set(items)) == 1
            return f"{items[0]} (×{len(items)})" if repeated else "; ".join(items)
        return self.name("value", str(value))

    def clause(self, clause: Clause) -> str:
        """The document and the place in it, such as "СНиП 2.01.07-85, табл. 22"."""
        place = re.sub(r"[A-Za-z]{2,}", lambda word: self.name("clause", word[0]), clause.number)
        if re.match(r"\d+(?![\d:])", place):  # a number before a colon is that of a volume
            place = self.say("clause.numbered", number=place)
        return ", ".join(filter(None, (self.name("document", clause.document), place)))

    def _forces_in(self, said: Message) -> Iterator[tuple[str, str]]:
        values = dict(said.values)
        for name, unit in _VALUE_WITH_UNIT.findall(labels()[said.key]["en"]):
            value = values.get(name)
            if unit in TECHNICAL and isinstance(value, int | float):
                yield Voice(self.lang).measure(value, unit), self.measure(value, unit)
        for value in values.values():
            if isinstance(value, Message):
                yield from self._forces_in(value)
