"""A pile field's lines in a new project file. Every value is only an example."""

from collections.abc import Iterator
from typing import Any

from ...common.entries import Entry
from ...common.messages import message
from .survey import Survey

_LAYERS = [
    {
        "soil": "sand", "grade": "fine", "fill": True, "thickness_m": 2.5,
        "unit_weight_kN_m3": 17.6, "cohesion_kPa": 0, "friction_deg": 30,
    },
    {
        "soil": "clay", "liquidity_index": 0.9, "thickness_m": 5.0, "unit_weight_kN_m3": 16.3,
        "cohesion_kPa": 10, "friction_deg": 10, "modulus_MPa": 1.2, "cv_m2_year": 2.0,
        "drainage": "both",
    },
    {
        "soil": "sand", "grade": "medium", "thickness_m": 40.0, "unit_weight_kN_m3": 19.8,
        "cohesion_kPa": 1, "friction_deg": 35, "modulus_MPa": 30,
    },
]  # fmt: skip


def entries_of(survey: Survey) -> Iterator[Entry]:
    """Only for what the layout does not show."""
    piles, field = list(survey.field.piles), survey.field
    modelled = piles[0].levels_m is not None
    loadings = [p.notes.loading or (p in field.cap_of and field.cap_of[p].loading) for p in piles]
    forces = [force for one in loadings if one for force in (one.normative, one.design) if force]
    needed: dict[str, tuple[Any, object]] = {
        "type": ("driven", any(pile.notes.type is None for pile in piles)),
        "size_m": (0.3, any(pile.drawn_as == "point" for pile in piles)),
        "length_m": (12.0, not modelled and any(pile.notes.length_m is None for pile in piles)),
        "head_depth_m": (1.0, not modelled),
        "closed_end": (True, any(pile.section.bore_m2 for pile in piles)),
        "design_load_kN": (420, not all(loadings)),
        "load_factor": (1.2, not all(one and one.normative and one.design for one in loadings)),
        "load_unit": ("kN", any(force.bare for force in forces)),
        "concrete": ("B25", any(pile.notes.concrete is None for pile in piles)),
        "settlement_limit_mm": (80, True),
        "soil.planned_level_m": (0.0, modelled),
        "soil.water_depth_m": (2.5, True),
        "soil.layers": (_LAYERS, True),
    }
    optional = {"steel": "A-III", "bar_area_mm2": 804, "start_years": 0.5, "end_years": 2.0}
    examples = {key: value for key, (value, wanted) in needed.items() if wanted} | optional
    for key, value in examples.items():
        note = message(f"piles.type_{key.removeprefix('soil.')}")
        yield Entry(f"piles.{key}", value, note, optional=key in optional)
