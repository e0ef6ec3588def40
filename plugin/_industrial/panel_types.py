"""What the project file and its catalogue say of each panel, and the panel's type."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ...calc import materials
from ...calc.industrial.frames.model import PanelType
from ...calc.industrial.frames.stiffness import panel_stiffnesses_kNm2
from ...calc.working import Sheet
from ...common.errors import InputError
from ...geometry.industrial.items import is_named
from ...geometry.industrial.panels import Panel
from .._building.inputs import overlaid
from .._discipline import Job
from .._project import industrial as typed
from .._project.loading import load_catalogue
from .survey import Survey, catalogue_of

_GROUPS = ("all", "x", "y")
_STIFFNESSES = ("wind_stiffness_kNm2", "vertical_stiffness_kNm2")
_OF_THE_LATTICE = {"storey_heights_m", "lattice", "brace_area_cm2", *_STIFFNESSES}
_M2_PER_CM2 = 1e-4


@dataclass(frozen=True, eq=False)
class Typed:
    types: Mapping[str, typed.PanelType]
    rows: Mapping[str, typed.Panel]  # by the id of a panel or a diaphragm
    groups: Sequence[typed.Panel]  # for any panel along X, and along Y

    def named(self, name: str) -> str | None:
        return _known(self.types, name)


def typed_of(found: Survey, table: typed.Bracing) -> Typed:
    """A type in the project file is laid over the catalogue's of the same name."""
    files = catalogue_of(found.job)
    types = dict(load_catalogue(typed.PanelCatalogue, files[0]).types) if files else {}
    for name, own in table.types.items():
        name = _known(types, name) or name
        types[name] = overlaid(types.get(name, own), own)
    general = {key.casefold(): row for key, row in table.panels.items()}
    groups = [overlaid(*(general.get(key, typed.Panel()) for key in ("all", d))) for d in "xy"]
    rows = _rows(found, table, groups)
    for key, row in table.panels.items():
        if row.type is not None and _known(types, row.type) is None:
            raise InputError(
                "bracing.no_type",
                key=f"bracing.panels.{key}.type",
                name=row.type,
                known=list(types) or "—",
            )
    return Typed(types, rows, groups)


def type_name(known: Typed, element: str, names: Sequence[str] | None) -> str | None:
    """The typed one; or for a panel, one among its `names`, or else the only one that there is."""
    if (name := known.rows[element].type) is not None or names is None:
        return name and known.named(name)
    written = {found for name in names if (found := known.named(name))}
    choices = written or set(known.types)
    return choices.pop() if len(choices) == 1 else None


def missing_stiffness(job: Job, name: str, row: typed.PanelType, panel: Panel) -> list[str]:
    """A stiffness that is not typed is computed, if the members are known."""
    absent = [key for key in _STIFFNESSES if getattr(row, key) is None]
    if not absent or (row.lattice is None and row.brace_area_cm2 is None):
        return [f"bracing.types.{name}.{key}" for key in absent]
    needs = {
        f"bracing.types.{name}.lattice": row.lattice,
        f"bracing.types.{name}.brace_area_cm2": row.brace_area_cm2,
        "building.column_concrete": column_concrete(job),
        "layout.column_size_m": _column_m2(panel),
    }
    return [key for key, value in needs.items() if not value]


def is_computed(row: typed.PanelType) -> bool:
    return row.wind_stiffness_kNm2 is None or row.vertical_stiffness_kNm2 is None


def panel_type(
    sheet: Sheet,
    job: Job,
    name: str,
    row: typed.PanelType,
    panel: Panel,
    heights_m: tuple[float, ...],
) -> PanelType:
    computed_kNm2 = (0.0, 0.0)
    if is_computed(row):
        concrete = column_concrete(job)
        assert row.lattice
        assert row.brace_area_cm2
        assert concrete
        computed_kNm2 = panel_stiffnesses_kNm2(
            sheet,
            heights_m,
            lattice=row.lattice,
            span_m=panel.span_m,
            brace_m2=row.brace_area_cm2 * _M2_PER_CM2,
            column_m2=_column_m2(panel),
            concrete_kPa=materials.concrete_modulus_kPa(sheet, concrete),
        )
    return with_stiffness(name, row, *computed_kNm2)


def with_stiffness(
    name: str, row: typed.PanelType, wind_kNm2: float, vertical_kNm2: float
) -> PanelType:
    """The type's own stiffnesses go before these."""
    return PanelType(
        name,
        row.wind_stiffness_kNm2 or wind_kNm2,
        row.vertical_stiffness_kNm2 or vertical_kNm2,
        **row.model_dump(exclude=_OF_THE_LATTICE),
    )


def column_concrete(job: Job) -> str | None:
    building = job.project.building
    return (building.column_concrete or building.concrete) if building else None


def _column_m2(panel: Panel) -> float:
    """The least section of either column, anywhere but in a short stub."""
    prisms = [prism for column in panel.columns for prism in column.prisms]
    tall = [prism for prism in prisms if prism.top_m - prism.bottom_m > 1.0] or prisms
    return round(min(prism.plan.area for prism in tall), 6)


def _known(types: Mapping[str, typed.PanelType], name: str) -> str | None:
    return next((known for known in types if known.casefold() == name.strip().casefold()), None)


def _rows(
    found: Survey, table: typed.Bracing, groups: Sequence[typed.Panel]
) -> dict[str, typed.Panel]:
    """From the general to the particular: all panels, those of a direction, then named ones."""
    rows = {panel.id: groups[panel.direction] for panel in found.panels}
    known_as = {panel.id: (panel.source_ids, (panel.id, *panel.names)) for panel in found.panels}
    for drawn in found.geometry.diaphragms:
        rows[drawn.id] = typed.Panel()
        known_as[drawn.id] = (tuple(i for m in drawn.members for i in m.source_ids), (drawn.id,))
    for key, row in table.panels.items():
        if key.casefold() not in _GROUPS:
            if not (names := [name for name, own in known_as.items() if is_named(*own, [key])]):
                raise InputError("bracing.no_match", key="bracing.panels", name=key)
            rows |= {name: overlaid(rows[name], row) for name in names}
    return rows
