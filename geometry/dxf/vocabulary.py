"""The words by which layers and blocks are known.

Each pattern matches a whole word, as `names.words_of` gives it. The order within one is English
and AIA, Russian, Kazakh, transliterated Russian, German and Spanish.
"""

from ..strokes import Role

WALL = (
    r"(shear|core|ext|int)?walls?|diaphragms?|стен[аы]?|стенах|диафрагм[аы]?|пилоны?|кладка"
    r"|қабырға\w*|sten[ayi]?|diafragm[ayi]?|pilon[yi]?|kladka"
    r"|\w*waende|wand|(aussen|innen|beton|trag|trenn|keller|brand)wand|mauer(werk|n)?"
    r"|muros?|pared(es)?"
)
COLUMN = (
    r"col(u?mn|m)?s?|pillars?|колонн?[аы]?|бағана\w*|ұстын\w*|[kc]olonn?[ayi]?"
    r"|\w*stuetzen?|saeulen?|pilar(es)?|columnas?"
)
OPENING = (
    r"openings?|opngs?|holes?|проем\w*|отверсти\w+|ойық\w*|саңылау\w*|proem[yi]?|otversti\w+"
    r"|\w*oeffnung(en)?|\w*durchbr(uch|ueche)|aussparung(en)?|huecos?"
)
FITTING = (
    r"doors?|windows?|glaz|окн[ао]|двер[иь]|терезе\w*|есік\w*|okn[ao]|dveri?"
    r"|\w*fenster|\w*tuer(en)?|puertas?|ventanas?"
)
_SLAB = (
    r"slabs?|плит([аые]|ах)?|перекрыти\w+|(ара)?жабын\w*|plit[ayi]|perekr[yi]ti\w+"
    r"|decken?(durchbr\w+|oeffnung\w*)?|losas?|forjados?|suelos?"
)
_PILE = r"piles?|piling|сва[ияй]|свайн\w+|қада(лар\w*|сы)?|sva(i|[yj]a)|\w*pfa(hl|ehle)|pilotes?"
_FOOTING = (
    r"footings?|footers?|foundations?|fndn|ftng|фундамент\w*|іргетас\w*|\w*fundament\w*"
    r"|zapatas?|cimentacion(es)?|cimientos?"
)
_BEAM = (
    r"beams?|girders?|балк[аи]|балок|ригел(ь|и|ей)|арқалық\w*|balk[ai]|rigel[iy]?"
    r"|unterzu(g|ege)|traeger|balken|vigas?"
)
_AXIS = r"axes|axis|grids?|ос[иь]|осей|[оө]сь?тер\w*|osi|\w*achsen?|achsraster|ejes?|rejillas?"
_TRACK = r"tracks?|пут[иь]|путей|теміржол\w*|жол(дар)?|puti?|gleis(e|achsen?)?"
_MAST = r"masts?|опор[аы]?|тірек(тер)?|opor[ayi]|maste|postes?"
_BRACE = r"bracing|braces?|brac|связ[иь]|байланыс\w*|sv[yj]azi|verbaende|arriostr\w+"
_EQUIPMENT = r"equipment|eqpm|оборудование|жабдық\w*|oborudovanie|equipos?"
REBAR = (
    r"rebars?|rbar|reinf(orcement|orcing)?|арм|арм[аи]\w+|стержни|armatura|bewehrung|armad(o|ura)s?"
)

# The first rule whose every word stands in the name decides.
RULES: tuple[tuple[Role, tuple[str, ...]], ...] = (
    ("pile_caps", (_PILE, r"caps?")),
    ("pile_caps", (r"pilecaps?|pcap|ростверк\w*|rostverk\w*|pfahlkopf\w*|encepados?",)),
    ("piles", (_PILE,)),
    ("bracing", (_BRACE,)),
    ("equipment", (_EQUIPMENT,)),
    ("track", (_TRACK,)),
    ("masts", (_MAST,)),
    ("sections", (r"sections|сечени[ея]|қима(лар)?|secheni[ey]a?|querschnitte?|secciones",)),
    ("slab_openings", (_SLAB, OPENING)),
    ("wall_openings", (WALL, OPENING)),
    ("slab_openings", (r"отверсти\w+|саңылау\w*|otversti\w+",)),
    ("wall_openings", (OPENING,)),
    ("vent_blocks", (r"vent\w*|вент\w*", r"blocks?|\w*блок\w*|\w*bloki?")),
    ("axes", (_AXIS,)),
    ("footings", (_FOOTING,)),
    ("columns", (COLUMN,)),
    ("beams", (_BEAM,)),
    ("walls", (WALL,)),
    ("slabs", (_SLAB,)),
    ("wall_openings", (FITTING,)),
    ("axes", (r"осев(ая|ые)",)),  # a layer named for its line type
)

# Notes about structure, structure that is not there, and things that only stand near it.
NOT_STRUCTURE = (
    r"no|texts?|txt|dims?|dimensions?|anno\w*|iden|tags?|labels?|notes?|symb\w*|legends?|demo|old"
    r"|details?|detl|fnsh|finish\w*|insul\w*|clng|ceiling|light\w*|plumbing|sanitary|furn\w*"
    r"|above|below|ovhd"
    r"|текст\w*|разм|размер\w*|марк[аи]\w*|выноск\w+|подпис\w+|обозначени\w+|легенда|уз(ел|лы)"
    r"|отделк\w+|облицовк\w+|штукатур\w+|демонт\w+|стар(ы[ейх]|ая|ое)|утепл\w+|\w*изоляци\w+"
    r"|эвакуаци\w+|\w*кранов\w+|сет[иь]|кабел\w+|труб(опровод\w*|ы)?|сантех\w*|мебель"
    r"|мәтін\w*|өлшем\w*|tekst|razmer\w*|otdelka|demontazh|mebel"
    r"|\w*bemassung\w*|\w*beschriftung\w*|legende|abbruch|\w*daemmung|moebel"
    r"|textos?|cotas?|leyenda|acabados?|mobiliario"
)
STAIR = r"stairs?"  # its walls and columns are structure; its slabs and beams are no floor
PARTITION = (
    r"partitions?|drywall|перегород\w+|гкл|гипсокартон\w*|арақабырға\w*|қалқа\w*|peregorod\w+"
    r"|\w*trennwa(nd|ende)|leichtbau\w*|trockenbau\w*|vormauer\w*|tabiques?|tabiqueria"
)
NOT_BEARING = (
    r"non|nonbearing|nonloadbearing|nonstructural|prht|curtain|gypsum|stud|glaz"
    r"|не|ненесущ\w+|самонесущ\w+|навесн\w+|көтерме\w+|nenesu\w+|ntr|nicht|nichttragend\w*|cortina"
)
BEARING = (
    r"(load)?bearing|struct\w*|shear(walls?)?|core(walls?)?|concrete|conc|rc|diaphragms?"
    r"|несущ\w+|монолит\w*|жб|кж|кр|(железо)?бетон\w*|диафрагм\w*|пилон\w*|көтер\w+"
    r"|nesu\w+|monolit\w*|kzh|diafragm\w*|pilon\w*|tr|trag\w+|(?!gazo|peno|gas|poren)\w*beton\w*|stb"
    r"|portantes?|carga|estructural\w*|hormigon"
)
MASONRY = (
    r"masonry|brick\w*|cmu|кирп\w*|кладка|каменн\w+|газобетон\w*|кірпіш\w*|kirpich\w*|kladka"
    r"|(gazo|peno|gas|poren)beton\w*|пенобетон\w*|mauerwerk|ziegel\w*|ladrillos?|mamposteria"
)
HATCHING = r"hatch\w*|patt|patterns?|штриховк\w+|заливк\w+|shtrihovk\w+|schraff\w*|sombreados?"
STOREY = (
    r"floor|level|storey|basement|lvl|этаж[а]?|эт|подвала?|цокол[ья]|қабат|etazh|eg|og|ug|nivel"
)
WALL_AS_BLOCK = r"diaphragms?|диафрагм[аы]|пилоны?|diafragma|pilon"  # "wall" may be a lamp's
WHOLE_VIEW = r"plans?|layout|план\w*|схем\w+|разрез\w*|grundriss|planta"
