"""What the catalogue's tables have in common: a table that becomes a design, and section names."""

import re
from functools import partial
from typing import Annotated, Any, ClassVar

from pydantic import Field, PlainValidator

from ...calc.structures.profiles import Profile, angle, channel, plate, tube
from ...common.messages import message
from .._project.values import Invalid, Number, OneOrMany, Section, between

_LETTERS = {"L": "L", "∟": "L", "U": "U", "[": "U", "D": "D", "Ø": "D", "P": "P", "-": "P"}
_EXAMPLES = {
    "angle": "L100x8", "channel": "U200x76x5.2x9", "tube": "D60x4", "rod": "D16", "plate": "P160x8",
}  # fmt: skip
_LEAST_MM, _MOST_MM = 1.0, 1000.0


class Entry(Section):
    """A table whose keys are the fields of `DESIGN`."""

    DESIGN: ClassVar[type]

    def design(self) -> Any:
        return self.DESIGN(**self.built())

    def built(self, *but: str) -> dict[str, Any]:
        return {key: _built(value) for key, value in self if key not in but}


def _built(value: Any) -> Any:
    if isinstance(value, tuple):
        return tuple(map(_built, value))
    return value.design() if isinstance(value, Entry) else value


def _profile(kinds: tuple[str, ...], text: object) -> Profile:
    """A letter and the sizes in millimetres, with a Latin or a Cyrillic x between them."""
    written = re.sub(r"\s", "", str(text)).upper().replace(",", ".")
    found = None
    if re.fullmatch(r".\d+(\.\d+)?([XХ×*]\d+(\.\d+)?)*", written):
        sizes = [float(size) for size in re.split("[XХ×*]", written[1:])]
        if min(sizes) >= _LEAST_MM and max(sizes) <= _MOST_MM:
            found = _shaped(_LETTERS.get(written[0]), sizes)
    if found is None or found.kind not in kinds:
        examples = [_EXAMPLES[kind] for kind in kinds]
        raise Invalid(message("supports.bad_profile", given=str(text)[:40], examples=examples))
    return found


def _shaped(letter: str | None, sizes_mm: list[float]) -> Profile | None:
    match letter, sizes_mm:
        case "L", [leg, thickness] if 2 * thickness < leg:
            return angle(leg, thickness)
        case "U", [depth, flange, web, thickness] if web < flange < depth > 2 * thickness:
            return channel(depth, flange, web, thickness)
        case "D", [diameter, wall] if 2 * wall < diameter:
            return tube(diameter, wall)
        case "D", [diameter]:
            return tube(diameter, diameter / 2)
        case "P", [depth, thickness] if thickness < depth:
            return plate(depth, thickness)
    return None


def _of_kinds(*kinds: str) -> PlainValidator:
    return PlainValidator(partial(_profile, kinds))


Angle = Annotated[Profile, _of_kinds("angle")]
Leg = Annotated[Profile, _of_kinds("angle", "channel")]
Tube = Annotated[Profile, _of_kinds("tube")]
TubeOrRod = Annotated[Profile, _of_kinds("tube", "rod")]
Plate = Annotated[Profile, _of_kinds("plate")]

Size = Annotated[Number, between(0.05, 10)]
Small = Annotated[Number, between(1, 1000)]
Force = Annotated[Number, between(0.1, 10_000)]
Strength = Annotated[Number, between(10, 2000)]
Stiffness = Annotated[Number, between(100, 10**8)]
Depths = Annotated[tuple[Annotated[Number, between(1, 30)], ...], OneOrMany, Field(min_length=1)]
