"""What a drawing or a model says of a pile in words: its load, length, type and concrete."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from ...common.messages import Message, message
from ..load_texts import UnclearLoad, loads_in, read_load

Pairs = tuple[tuple[str, str], ...]  # tag and text
# The first that matches decides, so what is outside the method comes first.
_TYPES = {
    "raked": r"\braked?\b|\bbatter|наклонн",
    "screw": r"screw|helical|винтов",
    "jet_grouted": r"jet.?grout|грунтоцем",
    "bored": r"bored|drilled|auger|\bcfa\b|cast.in.(place|situ)|bohrpf|буро[внио]|набивн",
    "open_ended": r"open.?end|открыт|оболочк",
    "timber": r"timber|wood|деревян",
    "steel": r"steel|sheet.?pil|стал[ьи]|металл|шпунт",
    "driven": r"driven|забивн",
}
_CONCRETE = re.compile(r"concrete|b[eé]ton|бетон|\bж/?б\b|\brc\b")
_CLASS = re.compile(r"(?<![^\W_])[bв] ?(\d\d(?:[.,]5)?)(?![^\W_])")
# GOST 19804: length in decimetres and side in centimetres; earlier, length in metres.
_MARK = re.compile(r"(?<![^\W_])[cс] ?(?:(?P<dm>\d{2,3})\.|(?P<m>\d{1,2})-)(?P<cm>\d\d)(?!\d)")
_MARKED_SIDES_CM = (20, 25, 30, 35, 40)
# C25/30 as the name of a layer or block has to spell it.
_EN_CLASS = re.compile(r"[cс] ?(16-20|20-25|25-30|28-35|30-37|32-40|35-45|40-50|45-55|50-60)")
_NORMATIVE = re.compile(r"norm\w*|sls|service|characteristic|nn|nk|[nн]н|н|норм\w*")
_DESIGN = re.compile(r"design|uls|nd|d|np|[nн]р|р|расч\w*")
_LOAD = re.compile(r"n|fz?|loads?|force|reaction|нагр\w*|усилие")
_FILLER = re.compile(r"pile|cap|axial|vertical|max|total|на|сва[юи]|ростверк|[kкmм][nн]|tf?|тс?")
_NAMED_FORCE = re.compile(r"(?<!\w)[NPРF]\w{0,5} ?= ?-?\d")
_MOMENT = re.compile(r"\d[\d.,]* ?(kn|кн|tf?|тс?) ?[·⋅*x×.-]? ?[mм](?!\w)", re.IGNORECASE)
_MOMENT_TAG = re.compile(r"([mм] ?[xyху]|(moment|момент)( [xyху])?|m(?= ))( (kn|кн) ?[mм])?")
_LENGTH = re.compile(r"(pile )?(l|len|length|длина)( сваи)?( (?P<unit>mm|m|мм|м))?")
_LENGTH_TEXT = re.compile(r"(?:l ?= ?)?(?P<number>\d+(?:[.,]\d+)?) ?(?P<unit>mm|m|мм|м)?\.?")
_DESCRIBING = re.compile("type|mark|тип|марка", re.IGNORECASE)
_BARE_NUMBER = re.compile(r"\d+([.,]\d+)?")
_LENGTHS_M = (2.0, 80.0)
BLANKS = ("", "-", "–", "—")
_KEPT = 4096


@dataclass(frozen=True)
class Force:
    value: float  # in kN, unless it is bare
    bare: bool = False  # neither the text nor its tag names a unit


@dataclass(frozen=True)
class Loading:
    """A load that is not called normative is a design load."""

    normative: Force | None = None
    design: Force | None = None
    unclear: Message | None = None
    moment: str | None = None  # as it is written

    def shared(self, count: int) -> "Loading":
        if self.moment and count > 1:
            return Loading(unclear=message("piles.cap_moment", text=self.moment))
        normative, design = (
            force and replace(force, value=force.value / count)
            for force in (self.normative, self.design)
        )
        return Loading(normative, design, self.unclear)


@dataclass(frozen=True)
class Notes:
    loading: Loading | None = None
    length_m: float | None = None
    unclear_length: Message | None = None
    type: str | None = None
    concrete: str | None = None


@lru_cache(_KEPT)
def loading_in(attributes: Pairs) -> Loading | None:
    """Of several loads of one kind, the largest. Zero is a field that was never filled in."""
    found: dict[str, list[Force]] = {"normative": [], "design": []}
    for tag, text in attributes:
        if (kind := _load_kind(tag)) and text.strip() not in BLANKS:
            try:
                found[kind] += [force for force in _forces(tag, text) if force.value]
            except UnclearLoad as error:
                return Loading(unclear=error.message)
    normative, design = (max(f, key=lambda f: f.value, default=None) for f in found.values())
    moment = next((text[:40] for tag, text in attributes if _is_moment(tag, text)), None)
    return Loading(normative, design, moment=moment) if normative or design else None


def loading_of_cap(sources: Sequence[Pairs]) -> Loading | None:
    """Loads from separate texts or blocks may be two columns or two combinations."""
    loadings = list(filter(None, map(loading_in, sources)))
    if max(sum(bool(x.design) for x in loadings), sum(bool(x.normative) for x in loadings)) > 1:
        return Loading(unclear=message("piles.several_loads"))
    return loading_in(tuple(pair for source in sources for pair in source))


def looks_like_load(text: str) -> bool:
    return bool(_NAMED_FORCE.search(text))


def is_unread(tag: str, text: str) -> bool:
    known = _DESCRIBING.search(tag) or _LENGTH.fullmatch(_words(tag)) or loading_in(((tag, text),))
    return not known and text.strip() not in BLANKS


def loads_written(text: str) -> Pairs:
    """Free text such as `N = 1200 kN`, as attributes. Only a named force with a unit counts."""
    try:
        loads = [load for load in loads_in(text) if load.kind == "force"]
    except UnclearLoad:
        return (("load", text),)
    pairs = [("moment", moment[0]) for moment in _MOMENT.finditer(text)]
    for load in (load for load in loads if not load.symbol.endswith("min")):
        normative = re.fullmatch(r"n_?[nнk]|.*(norm|нopм|нopm).*", load.symbol)
        if normative or re.fullmatch(r"n\w*|f\w?|load|нagpyзka|", load.symbol):
            pairs.append(("normative" if normative else "design", f"{load.value:.6f} kN"))
    return tuple(pairs)


def notes_of(names: Iterable[str], attributes: Pairs, size_m: float) -> Notes:
    """`names` are those of its layer and blocks, or of the model's element, type and material."""
    said = [text for tag, text in attributes if _DESCRIBING.search(tag)]
    lengths = tuple((tag, text) for tag, text in attributes if _LENGTH.fullmatch(_words(tag)))
    return _notes(" ; ".join((*said, *names)).casefold().replace("_", " "), lengths, size_m)


@lru_cache(_KEPT)
def _notes(words: str, lengths: Pairs, size_m: float) -> Notes:
    types = [name for name, pattern in _TYPES.items() if re.search(pattern, words)]
    if _CONCRETE.search(words):
        types = [name for name in types if name != "steel"]
    grade = _CLASS.search(words) if _CONCRETE.search(words) else None
    notes = Notes(
        type=types[0] if types else None, concrete=grade and f"B{grade[1].replace(',', '.')}"
    )
    for tag, text in lengths:
        if text.strip() not in BLANKS:
            length_m = _length_m(tag, text)
            unclear = message("piles.unclear_length", tag=tag, text=text[:40])
            return replace(notes, length_m=length_m, unclear_length=None if length_m else unclear)
    for mark in _MARK.finditer(_EN_CLASS.sub("", words)):
        length_m = int(mark["dm"]) / 10 if mark["dm"] else float(mark["m"])
        side_cm = int(mark["cm"])
        if length_m >= _LENGTHS_M[0] and side_cm == round(100 * size_m):
            return replace(notes, length_m=length_m)
        if length_m >= _LENGTHS_M[0] and side_cm in _MARKED_SIDES_CM:
            unclear = message("piles.other_side", mark=mark[0].upper(), size=size_m)
            return replace(notes, unclear_length=unclear)
    return notes


def _length_m(tag: str, text: str) -> float | None:
    """A bare number is in metres or millimetres, whichever makes it a pile's length."""
    found = _LENGTH_TEXT.fullmatch(re.sub(r"(?<=\d)\s(?=\d{3})", "", text.strip().casefold()))
    named = _LENGTH.fullmatch(_words(tag))
    if not found or not named:
        return None
    number, unit = float(found["number"].replace(",", ".")), found["unit"] or named["unit"]
    readings_m = [number / 1000 if len(unit) == 2 else number] if unit else [number, number / 1000]
    return next((x for x in readings_m if _LENGTHS_M[0] <= x <= _LENGTHS_M[1]), None)


@lru_cache(_KEPT)
def _words(tag: str) -> str:
    spaced = re.sub(r"(?<=[a-zа-я]{2})(?=[A-ZА-Я])", " ", tag)
    return " ".join(re.findall(r"[^\W\d_]+", spaced.casefold()))


def _load_kind(tag: str) -> str | None:
    """None unless every word of the tag is known, so that "LoadBearing" is no load."""
    words = [word for word in _words(tag).split() if not _FILLER.fullmatch(word)]
    if not words or not all(
        any(p.fullmatch(w) for p in (_LOAD, _NORMATIVE, _DESIGN)) for w in words
    ):
        return None
    if len(words) == 1 and words[0] in ("d", "н", "р"):
        return None
    return "normative" if any(map(_NORMATIVE.fullmatch, words)) else "design"


def _is_moment(tag: str, text: str) -> bool:
    named = _MOMENT_TAG.fullmatch(_words(tag)) or _MOMENT.search(text)
    return bool(named and re.search("[1-9]", text))


def _forces(tag: str, text: str) -> list[Force]:
    if (load := read_load(text, tag)) and load.kind == "force":
        return [Force(load.value)]
    if _words(tag) in ("n", "nn", "f", "np", "design", "service"):
        return []  # without a unit these are as often a number or a remark
    if _BARE_NUMBER.fullmatch(number := text.strip()):
        return [Force(float(number.replace(",", ".")), bare=True)]
    raise UnclearLoad("piles.unclear_load", tag=tag, text=text[:40])
