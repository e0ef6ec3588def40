"""What names and materials say, in Russian, Kazakh, English, German and Dutch."""

import re
from functools import lru_cache
from typing import Literal

from ..model import Kind

Stuff = Literal["concrete", "masonry", "metal", "light", "unknown"]
# A name may hold several kinds. Of those that its shape bears out, the earlier one counts.
_KINDS: dict[Kind, str] = {
    "pile": r"\bсва[яий]|свайн|\bбнс\b|\bс \d{2,3} [2-4][05]\b|\bқада|(?<!sheet )pil(e|es|ing)\b"
    r"|pfahl|pfähle|paal\b|palen\b",
    "footing": r"ростверк|фундамент|подколонник|іргетас|footing|foundation|\b(pile)?caps?\b"
    r"|\braft\b|\bfund\b|funder|poer(en)?\b|fundament|pfahlkopf",
    "column": r"колонн|стойк|пилон|баған|ұстын|column|\bposts?\b|stütze|stuetze|säule|kolom",
    "wall": r"\bстен|диафрагм|пилон|қабырға|\b(shear)?walls?\b|wand(en)?\b|wände|mauer\b|muur",
    "girder": r"балк[аи]|ригел|прогон|перемычк|ферм[аы]|арқалық|beam|girder|joist|purlin|lintel"
    r"|träger|unterzug|balk(en)?\b|ligger|gording",
    "slab": r"\bплит[аы]|перекрыти|покрыти|\bп[кб] \d|настил|жабын|slab|\bfloor\b|deck|hollow ?core"
    r"|double ?tee|\btt\b|vloer|gewelf|predal|(kanaal|breed)plaat",
}
_FITTING = (
    r"опалубк|закладн|арматур|утеплител|қалып|formwork|\bembed|\binsert\b|\brebar|\banchor"
    r"|schalung|einbauteil|bewehrung|bekisting|\banker|ingietstuk|uitsparing|\buitst ?wap"
)
_BRACE = r"\bсвяз[ьи]|раскос|подкос|байланыс|brac(e|ing)|verband|strebe|schoor"
_LANDING = r"лестни|баспалдақ|landing|\bstairs?\b|podest|treppe|bordes"
_FINISH = (
    r"\bпол(ы|а)?\b|стяжк|отделк|плитк|паркет|потол[ок]|\bеден|finish|screed|flooring|\btiles?\b"
    r"|ceiling|estrich|belag|dekvloer|afwerk|plafond"
)
_PAVING = r"отмостк|тротуар|мощени|paving|pavement|sidewalk|pflaster|bestrating|exterior flooring"
_NOT_BEARING = (
    r"перегород|облицов|лицев|витраж|отделк|ненесущ|самонесущ|навесн|аралық қабырға|қалқа"
    r"|partition|facing|veneer|cladding|curtain|infill|non ?(load ?)?bearing|trennwand|verblend"
    r"|vorsatz|nicht ?tragend|buitenblad|scheidingswand|niet ?dragend"
)
_VENT_BLOCK = r"vent\w* ?block|вент\w* ?блок"
_CIVIL = (
    r"\bмост(а|ы|у)?\b|путепровод|эстакад|\bусто(й|и|я|ев)\b|көпір|abutment|widerlager|"
    r"\bbridges?\b|viadu[ck]t|brücke\b|\bbrug\b"
)
_MAST = r"контактн|\bмачт|діңгек|\bmasts?\b|catenary|\bo[cl][se]\b|oberleitung|bovenleiding"
# In order: aerated concrete is masonry, and a concrete screed is no structure.
_STUFFS: dict[Stuff, str] = {
    "masonry": r"brick|masonry|\bcmu\b|\baac\b|aerated|blockwork|\bstone\b(?! wool)"
    r"|concrete block|ziegel|mauerw|kalksand"
    r"|kalkzand|porenbeton|gasbeton|cellenbeton|metselwerk|baksteen|кирпич|кладк|газобетон"
    r"|пенобетон|силикат|(газо|пено|шлако|керамо)блок|камень|кірпіш|ячеист|полистиролбетон"
    r"|гипсобетон|пазогреб|бетонн\w+ блок|блок\w* \w*бетонн|(cellular|foam\w*) concrete"
    r"|ma[çc]onnerie|brique|parpaing|b[eé]ton cellulaire|ladrillo|ytong",
    "concrete": r"concrete|b[eé]ton|бетон|\bж ?б\b|\bstb\b|\brc\b|монолит|\bc \d\d \d\d\b"
    r"|^[bв] \d\d\b",
    "light": r"gyps|plaster|drywall|\bstuds?\b|timber|wood|glass|glaz|insulat|\bair\b|render|paint"
    r"|membrane|wool|wolle|gips|holz|dämm|putz|luft|hout|isolat|lucht|гипс|гкл|дерев|стекл|утепл|изоляц"
    r"|вата|минерал|штукатур|полистирол|пеноплэкс|воздуш|сэндвич|ағаш|шыны",
    "metal": r"steel|metal|alumin|stahl|staal|сталь|стальн|металл|болат|^[sс] [234]\d5\b",
}
_SCREED = r"стяжк|screed|estrich|dekvloer"


@lru_cache(maxsize=4096)
def kinds_named(name: str) -> tuple[Kind, ...]:
    return tuple(kind for kind, words in _KINDS.items() if _says(words, name))


@lru_cache(maxsize=4096)
def stuff_of(material: str) -> Stuff:
    if _says(_SCREED, material):
        return "light"
    return next((stuff for stuff, words in _STUFFS.items() if _says(words, material)), "unknown")


def is_fitting(name: str) -> bool:
    return _says(_FITTING, name)


def is_brace(name: str) -> bool:
    return _says(_BRACE, name)


def is_landing(name: str) -> bool:
    return _says(_LANDING, name)


def is_finish(name: str) -> bool:
    return _says(_FINISH, name)


def is_paving(name: str) -> bool:
    return _says(_PAVING, name)


def is_not_bearing(name: str) -> bool:
    return _says(_NOT_BEARING, name)


def is_vent_block(name: str) -> bool:
    return _says(_VENT_BLOCK, name)


def is_bridge(name: str) -> bool:
    return _says(_CIVIL, name)


def is_mast(name: str) -> bool:
    return _says(_MAST, name)


@lru_cache(maxsize=16384)
def _says(words: str, name: str) -> bool:
    return bool(re.search(words, _spaced(name)))


@lru_cache(maxsize=4096)
def _spaced(name: str) -> str:
    """Signs become spaces and digits stand apart, so that "CL_28_beton200" has the word "beton"."""
    return " ".join(re.findall(r"[^\W\d_]+|\d+", name.casefold()))
