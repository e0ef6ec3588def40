"""The headings and the soil descriptions of a borehole table, in Russian or English."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from ...calc.units import KN_PER_TF

Units = Mapping[str, float]  # by pattern; the size in the key's own unit
_G = KN_PER_TF
_METRES = {"|m|м": 1.0, "mm|мм": 0.001, "cm|см": 0.01}
_KPA = {"kpa|кпа": 1.0, "mpa|мпа": 1000.0, "kgf?/cm2|кгс?/см2": 10 * _G, "tf?/m2|тс?/м2": _G}
_MPA = {pattern: size / 1000 for pattern, size in _KPA.items()}
_WEIGHTS = {"kn/?m3|кн/м3": 1.0, "g/cm3|г/см3|tf?/m3|тс?/м3": _G, "kg/m3|кг/м3": _G / 1000}
_PURE = {"|-|д\\.?ед?\\.?|долиед\\.?": 1.0}
_PER_CENT = {"%|pct": 1.0} | dict.fromkeys(_PURE, 100.0)
_DEGREES = {"|deg|°|град\\w*\\.?": 1.0}
_COLUMNS: dict[str, tuple[str, Units | None]] = {
    "borehole": (r"borehole|bh|(номер |№ ?)?скв\w*\.?( ?№)?|выработка", None),
    "x_m": (r"x|х|easting", _METRES),
    "y_m": (r"y|у|northing", _METRES),
    "water_depth_m": (r"water( depth| table)?|gwl|угв|упв|глубина (воды|угв|упв)", _METRES),
    "name": (r"name|layer|(номер |№ ?)?(игэ|сло[йя])", None),
    "soil": (r"soil( type)?|description|грунт|(наименование|описание)( грунта)?|вид грунта", None),
    "fill": (r"fill|подсыпка|насыпь", None),
    "top_m": (r"top|from|depth from|(глубина )?(от|кровл[яи])", _METRES),
    "bottom_m": (r"bottom|base|to|depth to|(глубина )?(до|подошв[аы])", _METRES),
    "thickness_m": (r"thickness|мощность( слоя)?|толщина( слоя)?", _METRES),
    "grade": (r"grade|крупность", None),
    "liquidity_index": (r"liquidity index|i ?l|показатель (текучести|консистенции)", _PURE),
    "plasticity_index_pct": (r"plasticity index|i ?p|число пластичности", _PER_CENT),
    "void_ratio": (r"void ratio|e|е|коэффициент пористости", _PURE),
    "unit_weight_kN_m3": (r"unit weight|density|gamma|γ|ρ|удельный вес|плотность", _WEIGHTS),
    "density": (r"density|плотность( сложения)?", None),
    "buoyant_weight_kN_m3": (r"buoyant (unit )?weight|γ ?(sb|')|взвешенный вес", _WEIGHTS),
    "cohesion_kPa": (r"cohesion|[cс] ?[nн]?|(удельное )?сцепление", _KPA),
    "friction_deg": (r"friction( angle)?|phi|φ ?[nн]?|угол (внутреннего )?трения", _DEGREES),
    "poisson": (r"poisson('s)?( ratio)?|[μν]|mu|nu|коэффициент пуассона", _PURE),
    "modulus_MPa": (r"modulus|e|е|модуль( деформации)?", _MPA),
    "ageing_factor": (r"ageing factor|m ?t", _PURE),
    "compressibility_1MPa": (
        r"compressibility|[aа] ?0|m ?v|(коэффициент )?относительн\w+ сжимаемост\w",
        {"1/?mpa|1/мпа|mpa-1|мпа-1": 1.0, "1/?kpa|1/кпа": 1000.0, "cm2/kgf?|см2/кгс?": 100 / _G},
    ),
    "cv_m2_year": (
        r"[cс] ?v|коэффициент консолидации",
        {
            "m2/?y(ea)?r|м2/год": 1.0,
            "cm2/y(ea)?r|см2/год": 1e-4,
            "m2/day|м2/сут\\w*\\.?": 365.25,
            "cm2/min|см2/мин": 52.596,
            "cm2/s|см2/с(ек)?": 3155.76,
        },
    ),
    "drainage": (r"drainage|дренирование|дренаж|фильтрация", None),
    "shaft_resistance_kPa": (r"shaft resistance|f", _KPA),
    "toe_resistance_kPa": (r"toe resistance|r", _KPA),
    "beta": (r"beta|β|бета", _PURE),
    "toe_factor": (r"toe factor|n ?t", _PURE),
}  # fmt: skip
_SOILS = {
    "sandy_loam": r"sandy.loam|супес", "loam": r"loam|суглин", "clay": r"\bclay\b|\bглин[аы]\b",
    "organic_silt": r"organic.silt|\bmud\b|\bилы?\b|сапропел", "peat": r"\bpeat\b|\bторф\b",
    "sand": r"\bsand\b|\bпес(ок|ки)\b", "gravel": r"\bgravel\b|грави[йя]|галечн|щеб[ен]|крупнообл",
    "rock": r"rock|granite|limestone|sandstone|скал|гранит|известняк|песчаник",
}  # fmt: skip
# Of several grades or densities in one description, the first here counts.
_GRADES = {
    "silty": r"silty|пылеват", "fine": r"fine|мелк",
    "medium": r"medium(?!.dens)|средн\w+(?!\w| плот)|ср\. ?кр", "coarse": r"coarse|крупн[ыо][йе]",
    "gravelly": r"gravelly|гравелист",
}  # fmt: skip
_DENSITIES = {
    "loose": r"loose|рыхл",
    "medium": r"medium.dens|^medium$|средн\w+ плот|^средн",
    "dense": r"dense|плотн",
}
_DRAINAGES = {
    "both": r"both|two|double|двух?стор|^2$|обе",
    "top": r"top|one|single|одностор|верх|^1$",
}
_FILL = r"\bfill|насып|подсып|отсып|намыв"
_ANSWERS = {True: r"yes|true|да|истина|1|\+|x", False: r"no|false|нет|ложь|0|-|–|—"}
_ASIDE = r"\b(with|с|со)\b.*"  # such as "with layers of peat"


@dataclass(frozen=True)
class Heading:
    key: str
    scale: float | None = None  # None for words
    unit_known: bool = True


def _plain(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", text).casefold().replace("ё", "е").split())


def heading_of(text: str) -> Heading | None:
    """A project key, or a name with its unit after a comma or in brackets."""
    plain = _plain(text)
    if key := next((key for key in _COLUMNS if key.casefold() == plain), None):
        return Heading(key, None if _COLUMNS[key][1] is None else 1.0)
    name, _, unit = re.sub(r"\s*[,(\[]\s*", "|", plain.replace("_", " "), count=1).partition("|")
    unit = re.sub(r"[\s)\]^]", "", unit).replace("−", "-")
    # A word may be followed by its symbol, as in "Сцепление c"; "ρ d" is another symbol.
    names = (name, re.sub(r"(?<=[^\W\d]{6}) \S{1,2}$", "", name))
    named = [
        key for key, (words, _) in _COLUMNS.items() if any(re.fullmatch(words, n) for n in names)
    ]
    if text.strip() in ("E", "Е"):
        named.remove("void_ratio")
    for key in named:
        if (units := _COLUMNS[key][1]) is None and not unit:
            return Heading(key)
        for pattern, size in (units or {}).items():
            if re.fullmatch(pattern, unit):
                return Heading(key, size)
    return Heading(named[-1], unit_known=False) if named else None


def _named(text: str, patterns: Mapping[str, str]) -> str | None:
    return next((name for name, pattern in patterns.items() if re.search(pattern, text)), None)


def described(text: str) -> dict[str, Any]:
    """The keys that a description gives, such as "Песок мелкий плотный". The first noun counts."""
    whole = _plain(text)
    plain = re.sub(_ASIDE, "", whole)
    found = {soil: hit.start() for soil, p in _SOILS.items() if (hit := re.search(p, plain))}
    keys: dict[str, Any] = {"soil": min(found, key=found.__getitem__, default=text)}
    if keys["soil"] == "sand":
        keys |= {"grade": _named(plain, _GRADES), "density": _named(plain, _DENSITIES)}
        if re.search(_DENSITIES["loose"], whole):  # even after an aside, which has no clear end
            keys["density"] = "loose"
    return keys | ({"fill": True} if re.search(_FILL, whole) else {})


def word_of(key: str, text: str) -> Any:
    """A cell of words as its key takes it; one that is not understood is left as it is."""
    plain = _plain(text)
    if key == "fill":
        return next((flag for flag, p in _ANSWERS.items() if re.fullmatch(p, plain)), text)
    patterns = {"grade": _GRADES, "density": _DENSITIES, "drainage": _DRAINAGES}.get(key, {})
    return _named(plain, patterns) or text
