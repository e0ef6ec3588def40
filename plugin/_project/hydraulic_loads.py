"""The loads on hydraulic concrete: rows of forces, a cantilever wall's levels, a cooling lift."""

from typing import Annotated, Any, Literal, get_args

from pydantic import BeforeValidator, Field

from .values import Names, NonNegative, Number, OneOrMany, Positive, Section, Word, between

KindName = Literal[
    "main", "construction", "special", "special_frequent", "earthquake", "maximum_earthquake"
]
KINDS: tuple[str, ...] = get_args(KindName)
_RUSSIAN_KINDS = {
    "основ": "main", "строит": "construction", "ремонт": "construction", "особ": "special",
    "сейсм": "earthquake", "пз": "earthquake", "мрз": "maximum_earthquake",
}  # fmt: skip


def kind_name(word: Any) -> Any:
    if not isinstance(word, str):
        return word
    word = word.strip().lower()
    return next(
        (
            kind
            for start, kind in _RUSSIAN_KINDS.items()
            if word.startswith(start) and " " not in word
        ),
        word,
    )


Kind = Annotated[KindName, BeforeValidator(kind_name)]
Share = Annotated[Number, between(0, 1)]
Level = Annotated[Number, between(-1000, 9000)]
Pressure = Annotated[Number, between(0, 20000)]
Stress = Annotated[Number, between(-2000, 2000)]
Face = Annotated[Literal["air", "cavity", "water"], Word]
OnFaces = Field(min_length=1, max_length=2)  # one value for both, or the bottom's and the top's


class ForceRow(Section):
    name: Annotated[str, BeforeValidator(str)] = ""
    kind: Kind = "main"
    group: Literal[1, 2] = 1
    N_kN: Number = 0.0
    M_kNm: Number = 0.0
    Q_kN: Number = 0.0
    long_term_share: Share = 1.0
    asymmetry: Annotated[Number, between(-1, 1)] | None = None
    p_bottom_kPa: Pressure | None = None
    p_top_kPa: Pressure | None = None
    p_inner_kPa: Pressure | None = None
    load_kN_m: NonNegative | None = None
    load_distance_m: Positive | None = None
    Q_g_kN: NonNegative | None = None
    W_inclined_kN: NonNegative | None = None
    sigma_x_MPa: Stress | None = None
    sigma_y_MPa: Stress | None = None
    sigma_z_MPa: Stress | None = None
    tau_MPa: Stress | None = None
    sigma_s_MPa: Stress | None = None
    sigma_si_MPa: Stress | None = None
    sigma_yt_MPa: Annotated[Number, between(0, 100)] | None = None


Sign = Annotated[Literal["positive", "negative"], Word]


class ForceTable(Section):
    file: str
    compression: Sign | None = None
    bottom_tension: Sign = "positive"
    force_unit: Annotated[Literal["kn", "tf"], Word] | None = None
    columns: dict[str, str] = {}
    ignored_columns: Names = ()
    skip_other_sections: bool = False


class Backfill(Section):
    level_m: Level
    unit_weight_kN_m3: Annotated[Number, between(5, 30)]
    submerged_kN_m3: Annotated[Number, between(3, 20)]
    pressure_coefficient: Annotated[Number, between(0.05, 10)]
    surcharge_kPa: NonNegative = 0.0


class WaterLevels(Section):
    name: Annotated[str, BeforeValidator(str)] = ""
    kind: Annotated[
        Literal["main", "construction", "special", "special_frequent"], BeforeValidator(kind_name)
    ] = "main"
    front_water_m: Level | None = None
    back_water_m: Level | None = None
    backfilled: bool = True


class Cantilever(Section):
    foot_m: Level | None = None
    top_m: Level | None = None
    top_thickness_m: Annotated[Number, between(0.05, 100)] | None = None
    soil: Backfill | None = None
    cases: Annotated[tuple[WaterLevels, ...], OneOrMany] = ()


class Lift(Section):
    history: str | None = None
    thickness_m: Annotated[Number, between(0.1, 30)] | None = None
    cement: Annotated[str, Word] | None = None
    cement_kg_m3: Annotated[Number, between(50, 700)] | None = None
    placing_degC: Annotated[Number, between(0, 50)] | None = None
    ambient_degC: (
        Annotated[tuple[Annotated[Number, between(-60, 60)], ...], OneOrMany, OnFaces] | None
    ) = None
    faces: Annotated[tuple[Face, ...], OneOrMany, OnFaces] = ("air",)
    formwork_m2K_W: Annotated[tuple[Annotated[Number, between(0, 20)], ...], OneOrMany, OnFaces] = (
        0.0,
    )
    axial_restraint: Share | None = None
    bending_restraint: Share | None = None
    days: Annotated[Number, between(7, 360)] = 90.0
    group: Literal[1, 2] = 2
    criterion: Annotated[Literal["work", "stress"], Word] = "work"
