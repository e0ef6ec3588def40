"""The project file as a whole."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, StringConstraints

from .building import Building, Diaphragm, Foundation, Precast, Reinforcement, Site
from .hydraulic import HydraulicTables
from .industrial import IndustrialTables
from .layout import Elements, Layout
from .line import LineTables
from .piles import PileTables
from .report import ReportTables
from .suggest import Suggest
from .supports import SupportTables

FORMAT = 1


def _dotted(table: Any) -> Any:
    """Names here have a dot in them, which TOML reads as a nested table unless it is quoted."""
    if not isinstance(table, dict):
        return table
    flat = {}
    for key, value in table.items():
        nested = "." not in key and isinstance(value, dict)
        flat.update(
            {f"{key}.{name}": entry for name, entry in value.items()} if nested else {key: value}
        )
    return flat


Reason = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1)]


class Project(
    IndustrialTables, PileTables, HydraulicTables, LineTables, SupportTables, ReportTables
):
    format: Literal[1] = 1
    site: Site = Site()
    building: Building | None = None
    reinforcement: Reinforcement = Reinforcement()
    precast: Precast = Precast()
    foundation: Foundation = Foundation()
    diaphragms: dict[str, Diaphragm] = {}
    layout: Layout = Layout()
    elements: Elements = Elements()
    suggest: Suggest = Suggest()
    tables: Annotated[dict[str, Any], BeforeValidator(_dotted)] = {}
    waive: Annotated[dict[str, Reason], BeforeValidator(_dotted)] = {}

    @property
    def storey_heights_m(self) -> tuple[float, ...]:
        return self.building.storey_heights_m if self.building else ()
