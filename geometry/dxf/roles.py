"""What a layer holds, judged by its name."""

import re
from collections.abc import Mapping

from ..model import OWN_LAYER_PREFIX
from ..options import matches
from ..strokes import ROLES, Role

_OPENING = r"openings?|opngs?|holes?|проем\w*|отверсти\w+"
_SLAB = r"slabs?|плит[аы]?|перекрыти\w+"
# The first rule whose every word stands in the name decides.
_RULES: tuple[tuple[Role, tuple[str, ...]], ...] = (
    ("pile_caps", (r"piles?", r"caps?")),
    ("pile_caps", (r"ростверк\w*",)),
    ("piles", (r"piles?|сва[ия]",)),
    ("bracing", (r"bracing|braces?|связ[иь]",)),
    ("equipment", (r"equipment|eqpm|оборудование",)),
    ("track", (r"tracks?|пут[иь]",)),
    ("masts", (r"masts?|опор[аы]",)),
    ("sections", (r"sections|сечени[ея]",)),
    ("slab_openings", (_SLAB, _OPENING)),
    ("slab_openings", (r"отверсти\w+",)),
    ("wall_openings", (_OPENING,)),
    ("vent_blocks", (r"vent|вент\w*", r"blocks?|\w*блок\w*")),
    ("axes", (r"axes|axis|grids?|ос[иь]",)),
    ("footings", (r"footings?|foundations?|fndn|фундамент\w*",)),
    ("columns", (r"columns?|cols|колонн[аы]?",)),
    ("beams", (r"beams?|girders?|балк[аи]|ригел[ьи]",)),
    ("walls", (r"walls?|diaphragms?|стен[аы]|диафрагм[аы]|пилоны?",)),
    ("slabs", (_SLAB,)),
)
# Notes about structure, and walls that are not structure.
_NOT_STRUCTURE = (
    r"no|non|text|dims?|anno|iden|tags?|labels?|demo|old|prht|fnsh|finish|partitions?|rebar|curtain"
    r"|текст|размеры?|марк[аи]\w*|перегород\w+|отделка|демонтаж|стар\w+|ненесущ\w+|арм\w*|утепл\w+"
)


def is_architectural(layer: str) -> bool:
    """Such a layer has partitions as well as bearing walls."""
    return bool(re.match(r"(a|ар)[-_ ]", _own_name(layer), re.IGNORECASE))


def _own_name(layer: str) -> str:
    """Without an xref's prefix."""
    return str(re.split(r"\$\d+\$|\|", layer)[-1])


def role_of(layer: str, mapping: Mapping[str, tuple[str, ...]]) -> Role | None:
    """A role mapped in the project file takes only the layers listed for it."""
    own_name = _own_name(layer)
    if own_name.upper().startswith(OWN_LAYER_PREFIX):
        return None
    for role in ROLES:
        if any(matches(name, mapping.get(role, ())) for name in (layer, own_name)):
            return role
    words = re.findall(r"[^\W\d_]+", own_name.casefold().replace("ё", "е"))

    def has(pattern: str) -> bool:
        return any(re.fullmatch(pattern, word) for word in words)

    if (named := own_name.casefold()) in ("rebar", "no_walls", "no_masts") and named not in mapping:
        return next(role for role in ROLES if role == named)
    guess = next((role for role, patterns in _RULES if all(map(has, patterns))), None)
    return None if guess in mapping or has(_NOT_STRUCTURE) else guess
