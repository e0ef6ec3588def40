"""Value types of the project file: forgiving about spelling, strict about meaning."""

import re
from typing import Annotated, Any, Literal

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    StringConstraints,
    model_validator,
)

from ...common.messages import Message, message

# Russian codes print terrain B and concrete B with the Cyrillic letter of the same shape.
_LOOK_ALIKES = str.maketrans("АВБСЕІКМНОРТХ,–—", "ABBCEIKMHOPTX.--")
_RUSSIAN_WORDS = {
    "снип-85": "snip-85", "снип": "snip-85", "сп20": "sp20", "сп 20": "sp20",
    "монолитный": "monolithic", "монолит": "monolithic", "сборный": "precast",
}  # fmt: skip
_REGIONS = {"1A": "Ia", "IA": "Ia"} | {
    str(number): name for number, name in enumerate(("I", "II", "III", "IV", "V", "VI", "VII"), 1)
}
_STEELS = {"AI": "A-I", "AII": "A-II", "AIII": "A-III"}


class Invalid(ValueError):
    """For a table's own validators: a fault in words, to which the loader adds file and key."""

    def __init__(self, message: Message) -> None:
        super().__init__(message.key)
        self.message = message


class Section(BaseModel):
    """A table of the project file."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _in_any_case(cls, table: Any) -> Any:
        """A key in another letter case is that key, unless two keys differ only by case."""
        if not isinstance(table, dict) or table.keys() <= cls.model_fields.keys():
            return table
        respelt = {}
        for key, value in table.items():
            alike = [name for name in cls.model_fields if name.casefold() == str(key).casefold()]
            name = alike[0] if len(alike) == 1 else key
            if name in respelt:
                raise Invalid(message("project.key_twice", key=name))
            respelt[name] = value
        return respelt


def _number(value: Any) -> Any:
    """A number may be quoted, with either decimal mark; true and false are not numbers."""
    if isinstance(value, str) and re.fullmatch(r"\s*[-+]?\d+([.,]\d+)?\s*", value):
        return float(value.replace(",", "."))
    return repr(value) if isinstance(value, bool | str) else value


def _code(value: Any) -> Any:
    text = str(value) if type(value) in (str, int) else None
    return value if text is None else re.sub(r"\s", "", text).upper().translate(_LOOK_ALIKES)


def _region(value: Any) -> Any:
    code = _code(value)
    return _REGIONS.get(code, code) if isinstance(code, str) else code


def _steel(value: Any) -> Any:
    code = _code(value)
    return _STEELS.get(code, code) if isinstance(code, str) else code


def _word(value: Any) -> Any:
    if not isinstance(value, str):
        return value
    word = value.strip().lower()
    latin = word.upper().translate(_LOOK_ALIKES).lower()  # one letter from the wrong keyboard
    return _RUSSIAN_WORDS.get(word, latin if re.search("[a-z]", word) and latin.isascii() else word)


def _listed(value: Any) -> Any:
    return value if isinstance(value, list | tuple) else [value]


def between(least: float, most: float) -> Any:
    """The range of what is plausible: it catches a value typed in another unit."""
    return Field(ge=least, le=most)


Word = BeforeValidator(_word)
OneOrMany = BeforeValidator(_listed)
Number = Annotated[float, BeforeValidator(_number)]
Positive = Annotated[Number, Field(gt=0)]
NonNegative = Annotated[Number, Field(ge=0)]
Pair = tuple[Number, Number]
Names = Annotated[tuple[str, ...], OneOrMany]
Region = Annotated[
    Literal["Ia", "I", "II", "III", "IV", "V", "VI", "VII"], BeforeValidator(_region)
]
Terrain = Annotated[Literal["A", "B", "C"], BeforeValidator(_code)]
Concrete = Annotated[str, StringConstraints(pattern=r"^B\d+(\.\d+)?$"), BeforeValidator(_code)]
Steel = Annotated[str, BeforeValidator(_steel)]
