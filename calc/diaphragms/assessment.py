"""The whole method for one building: every check that applies, computed as far as it can be."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ...common.errors import OutOfScope
from ...common.messages import Finding, Message, message
from ..figures import Chart
from ..results import Check, Estimate, withheld
from ..tables import Tables
from ..working import Sheet
from . import catalogue
from .advice import advised
from .analysis import STOREY_MODEL, Analysis, Response, analyse, respond
from .block_checks import stability, storey_drift, top_drift
from .building import Building, Diaphragm, Loads
from .cautions import force_cautions, structure_cautions
from .charts import charts_of
from .demands import Demand, demands_on
from .joint_checks import horizontal_joint, vertical_joint
from .section_check import missing_for_strength, section_strength


@dataclass(frozen=True, eq=False)
class Assessment:
    checks: Sequence[Check]
    findings: Sequence[Finding] = ()
    charts: Sequence[Chart] = ()
    analysis: Analysis | None = None
    response: Response | None = None

    @property
    def weight_kN(self) -> float | None:
        return float(self.analysis.weights_kN.sum()) if self.analysis else None


def assess(building: Building, tables: Tables) -> Assessment:
    """Assess a building that is not a mechanism."""
    diaphragms = {diaphragm.id: diaphragm for diaphragm in building.diaphragms}
    whole, *others = catalogue.blanks(building.id, building.diaphragms)
    others = [
        replace(
            check, missing=(*building.missing_site, *_missing(check, diaphragms, building.loads))
        )
        for check in others
    ]
    try:
        analysis = analyse(building, tables)
    except OutOfScope as error:
        return Assessment(withheld([whole, *others], limit=error.message))
    whole, findings = advised(stability(analysis)), list(structure_cautions(analysis))
    try:
        if not analysis.stable:
            raise OutOfScope("limit.unstable")
        if building.site is None:
            return Assessment([whole, *others], findings, analysis=analysis)
        response = respond(analysis, building.site)
    except OutOfScope as error:
        return Assessment(
            [whole, *withheld(others, limit=error.message)], findings, analysis=analysis
        )

    demands = {name: demands_on(name, analysis, response) for name in diaphragms}
    checks = [whole, top_drift(analysis, response), storey_drift(analysis, response)]
    basis, charts = analysis.workings + response.workings, list(charts_of(analysis, response))
    for check in others:
        if check.element in diaphragms:
            computed, chart = _diaphragm_check(Sheet(tables), check, demands[check.element])
            charts += [chart] if chart else []
            if computed.estimates:
                computed = replace(computed, basis=basis)
            checks += withheld([computed], limit=response.limit)
    findings += force_cautions(analysis, response, demands)
    return Assessment(list(map(advised, checks)), findings, charts, analysis, response)


def mechanism_checks(
    building_id: str, diaphragms: Sequence[Diaphragm], free_movement: Message, *, weight_kN: float
) -> list[Check]:
    """A mechanism has no critical weight at all, and nothing else can be computed for it."""
    whole, *others = catalogue.blanks(building_id, diaphragms)
    failed = replace(
        whole, estimates=(Estimate(STOREY_MODEL, weight_kN, 0.0, "kN", free_movement),)
    )
    return [failed, *withheld(others, limit=message("limit.unstable"))]


def _missing(check: Check, diaphragms: dict[str, Diaphragm], loads: Loads) -> list[str]:
    """The project keys that a diaphragm's check lacks."""
    diaphragm = diaphragms.get(check.element)
    if diaphragm is None or diaphragm.makeup is None or check.id == catalogue.VENT_BLOCK:
        return []
    missing = []
    if check.id == catalogue.SECTION_STRENGTH:
        missing += missing_for_strength(diaphragm, diaphragm.makeup)
    if check.id == catalogue.VERTICAL_JOINT and diaphragm.makeup.vertical_connectors_kN is None:
        missing.append("precast.vertical_connectors_kN")
    if loads.permanent_kPa is None:
        missing.append("building.floor_permanent_kPa")
    if loads.roof_uplift_kPa is None:
        missing.append("building.roof_uplift_kPa")
    return missing


def _diaphragm_check(
    sheet: Sheet, check: Check, demands: list[Demand]
) -> tuple[Check, Chart | None]:
    if check.id == catalogue.VENT_BLOCK:
        return replace(check, limit=message("limit.clause_lost")), None
    if check.missing:
        return check, None
    if check.id == catalogue.HORIZONTAL_JOINT:
        return horizontal_joint(sheet, check, demands), None
    if check.id == catalogue.VERTICAL_JOINT:
        capacity_kN = demands[0].member.makeup.vertical_connectors_kN
        assert capacity_kN is not None
        return vertical_joint(sheet, check, demands, capacity_kN=capacity_kN), None
    try:
        return section_strength(sheet, check, demands)
    except OutOfScope as error:
        return replace(check, limit=error.message), None
