"""One building through both methods: stiffness and critical weight, then wind and forces."""

from dataclasses import dataclass

import numpy as np

from ...common.messages import Message, message
from ...common.types import Array
from ..provenance import SERIES_1_034
from ..tables import Tables
from ..wind import snip85, sp20
from ..wind.model import Facade, Frequencies, Site, Strip, WindLoad
from ..working import Sheet, Working
from .block import Block, axial_centre, block_of
from .building import Building
from .drift import Drift, drift_of
from .elements import creep_factor
from .frame import VERTICAL, WIND_X, WIND_Y, Forces, Frame, Loading, loading_of
from .hand_method import HandMethod, hand_method, long_term_weight, mean_creep
from .members import Structure, structure_of
from .storey_model import StoreyModel, storey_model
from .takedown import Takedown, least_loads_kPa, take_down

STOREY_MODEL, SERIES, MATRIX = "storey_model", "series", "matrix"
# How far storeys may differ before the hand method, which takes them as equal, is set aside.
_EQUAL_WITHIN = 0.1
_SAME_CENTRE_M = 0.05


@dataclass(frozen=True, eq=False)
class Analysis:
    """What follows from the structure and its weight, without the wind."""

    building: Building
    tables: Tables
    structure: Structure
    block: Block
    model: StoreyModel
    hand: HandMethod | None
    hand_limit: Message | None  # why there is no hand method
    weights_kN: Array
    creep: float
    critical_kN: dict[str, float]  # by method
    workings: tuple[Working, ...]

    @property
    def frame(self) -> Frame:
        return self.structure.frame

    @property
    def long_term_weight_kN(self) -> float:
        return long_term_weight(phi_mean=self.creep, N_kN=float(self.weights_kN.sum()))

    @property
    def stable(self) -> bool:
        return self.long_term_weight_kN < min(self.critical_kN.values())


@dataclass(frozen=True, eq=False)
class Combination:
    """Wind from eight directions with the greatest or the least vertical load."""

    name: str
    takedown: Takedown
    forces: dict[str, Forces]  # by method


@dataclass(frozen=True, eq=False)
class Response:
    """What the wind does to a stable building."""

    combinations: tuple[Combination, ...]
    displacements: Array  # storey model, normative loads
    drifts: dict[str, Drift]  # by method
    first_frequency_Hz: float
    limit: Message | None  # why the wind itself is in doubt
    workings: tuple[Working, ...]


def analyse(building: Building, tables: Tables) -> Analysis:
    structure = structure_of(building, tables)
    frame, sheet = structure.frame, Sheet(tables)
    areas_m2 = frame.areas_m2
    short_kN, long_kN = areas_m2 * building.loads.short_kPa, areas_m2 * building.loads.long_kPa
    weights_kN = short_kN + long_kN
    inputs = {
        "F_m2": areas_m2,
        "q_long_kPa": building.loads.long_kPa,
        "q_short_kPa": building.loads.short_kPa,
    }
    sheet.note("step.block_weight", SERIES_1_034.printed("2.1"), inputs, N_kN=weights_kN.sum())
    phi_b2 = creep_factor(sheet, humid=building.humid)
    creep = sheet.run(mean_creep, N_short_kN=short_kN.sum(), N_long_kN=long_kN.sum(), phi_b2=phi_b2)

    lowest = [m for m, part in zip(structure.members, frame.parts, strict=True) if not part.storey]
    axial_kN = np.array([member.design.axial_kN for member in lowest])
    axial_centre(sheet, axial_kN, np.array([member.section.centroid_m for member in lowest]))
    block, model = block_of(sheet, frame.lowest), storey_model(frame)
    critical_kN = {STOREY_MODEL: model.critical_weight_kN(weights_kN)}
    sheet.note(
        "step.storey_buckling",
        SERIES_1_034.extension("6.5"),
        {"z_m": frame.levels_m[1:], "N_kN": weights_kN},
        N_cr_kN=critical_kN[STOREY_MODEL],
    )
    hand, hand_limit = None, _hand_limit(frame, block)
    if hand_limit is None:
        strict = creep if building.creep_in_critical_weight else None
        hand = hand_method(sheet, frame, block, weights_kN, creep=strict)
        critical_kN[SERIES] = hand.series_critical_weight_kN
        critical_kN[MATRIX] = hand.matrix_critical_weight_kN
        sheet.note(
            "step.matrix_buckling", SERIES_1_034.extension("6.5"), {}, N_cr_kN=critical_kN[MATRIX]
        )
    workings = (*structure.workings, Working("block", "working.block", building.id, sheet.steps))
    return Analysis(
        building,
        tables,
        structure,
        block,
        model,
        hand,
        hand_limit,
        weights_kN,
        creep,
        critical_kN,
        workings,
    )


def respond(analysis: Analysis, site: Site) -> Response:
    building, frame = analysis.building, analysis.frame
    winds, first_Hz, workings = _winds(analysis, site)
    sheet = Sheet(analysis.tables)
    areas_m2 = frame.areas_m2
    takedown = take_down(building, analysis.structure, analysis.weights_kN / areas_m2)
    design = loading_of(analysis.weights_kN, analysis.creep, winds, takedown.eccentric_kNm)
    combinations = [Combination("greatest", takedown, _forces(sheet, analysis, design))]
    _note_shares(sheet, analysis, design, combinations[0])

    least_sheet = Sheet(analysis.tables)
    least_kPa = least_loads_kPa(least_sheet, building)
    if least_kPa is not None:
        takedown = take_down(building, analysis.structure, least_kPa)
        creep = creep_factor(least_sheet, humid=building.humid)
        least = loading_of(
            np.maximum(least_kPa, 0) * areas_m2, creep, winds, takedown.eccentric_kNm
        )
        combinations.append(Combination("least", takedown, _forces(least_sheet, analysis, least)))

    wind_factor = sheet.constant("wind.load_factor")
    normative = design.scaled(wind=1 / wind_factor, vertical=building.loads.normative_ratio)
    displacements = analysis.model.solve(normative).displacements
    drifts = {STOREY_MODEL: drift_of(frame, displacements)}
    if analysis.hand:
        drifts[MATRIX] = drift_of(frame, analysis.hand.displacements(normative))
    workings.append(Working("greatest", "working.greatest", building.id, sheet.steps))
    if least_sheet.steps:
        workings.append(Working("least", "working.least", building.id, least_sheet.steps))
    limit = winds[WIND_X].limit or winds[WIND_Y].limit
    return Response(tuple(combinations), displacements, drifts, first_Hz, limit, tuple(workings))


def facade_of(
    frame: Frame, direction: int, *, ground_m: float = 0.0, parapet_m: float = 0.0
) -> Facade:
    """Each storey is as wide as the box round its floor, and is pushed through the middle."""
    strips = []
    for bottom_m, floor in zip(frame.levels_m.tolist(), frame.floors, strict=False):
        across_m = floor.corners_m[:, 1 - direction]
        strips.append(Strip(bottom_m, floor.level_m, float(across_m.min()), float(across_m.max())))
    depth_m = float(np.ptp(frame.floors[0].corners_m[:, direction]))
    return Facade(strips, ground_m, parapet_m, depth_m)


def _winds(
    analysis: Analysis, site: Site
) -> tuple[tuple[WindLoad, WindLoad], float, list[Working]]:
    building = analysis.building
    frequencies_Hz, kinds = analysis.model.modes(
        analysis.weights_kN * building.loads.normative_ratio
    )
    code = snip85 if site.code == "snip-85" else sp20
    loads, workings = [], []
    for direction, name in ((WIND_X, "wind_x"), (WIND_Y, "wind_y")):
        sheet = Sheet(analysis.tables)
        second_Hz = frequencies_Hz[kinds == direction][1:2].tolist()
        frequencies = Frequencies(*(building.frequencies_Hz or (frequencies_Hz[0], *second_Hz)))
        facade = facade_of(
            analysis.frame, direction, ground_m=building.ground_m, parapet_m=building.parapet_m
        )
        loads.append(code.wind_load(sheet, site, facade, frequencies))
        workings.append(Working(name, f"working.{name}", building.id, sheet.steps))
    return (loads[WIND_X], loads[WIND_Y]), float(frequencies_Hz[0]), workings


def _forces(sheet: Sheet, analysis: Analysis, loading: Loading) -> dict[str, Forces]:
    forces = {STOREY_MODEL: analysis.model.solve(loading).forces}
    if analysis.hand:
        forces[SERIES] = analysis.hand.series_forces(sheet, loading)
    return forces


def _note_shares(sheet: Sheet, analysis: Analysis, loading: Loading, greatest: Combination) -> None:
    """Each diaphragm's (My, Mx) at the foundation under each load case, by each method."""
    forces = dict(greatest.forces)
    if analysis.hand:
        forces[MATRIX] = analysis.hand.matrix_forces(loading)
    for number, part in enumerate(analysis.frame.parts):
        if part.storey:
            continue
        which = {"i": part.diaphragm}
        if analysis.hand:
            share = analysis.block.share(part.stiffness)[:2]
            clause = SERIES_1_034.restored("(7.1)-(7.6)")
            sheet.note("step.shares", clause, which, K=share[:, :2], K_w_1m=share[:, 2])
        for method, found in forces.items():
            cite = SERIES_1_034.restored if method == SERIES else SERIES_1_034.extension
            sheet.note(
                f"step.base_moments_{method}",
                cite("(7.9)-(7.22)"),
                which | {"N_kN": greatest.takedown.axial_kN[number]},
                M_X_kNm=found.bottom[WIND_X, number, :2],
                M_Y_kNm=found.bottom[WIND_Y, number, :2],
                M_N_kNm=found.bottom[VERTICAL, number, :2],
            )


def _hand_limit(frame: Frame, block: Block) -> Message | None:
    changing = [name for name, parts in frame.diaphragms.items() if not _constant(frame, parts)]
    if changing:
        return message("limit.hand_changing_walls", names=changing)
    polar_m4 = np.array([floor.plan.polar_m4(block.centre_m) for floor in frame.floors])
    if np.ptp(polar_m4) > _EQUAL_WITHIN * polar_m4.max():
        return message("limit.hand_changing_floors")
    if len(frame.footings_kNm) not in (0, 1) and len(frame.footings_kNm) < len(frame.lowest):
        return message("limit.hand_shared_footings")
    # The series knows warping only. St Venant torsion of this size is no longer a small reserve.
    if sum(wall.torsion_kNm2 for wall in frame.lowest) * frame.height_m**2 > block.stiffness[2, 2]:
        return message("limit.hand_closed_core")
    return None


def _constant(frame: Frame, parts: list[int]) -> bool:
    if [frame.parts[number].storey for number in parts] != list(range(len(frame.floors))):
        return False
    first, *others = (frame.parts[number].stiffness for number in parts)
    return all(
        np.linalg.norm(other.shear_centre_m - first.shear_centre_m) < _SAME_CENTRE_M
        and np.abs(
            np.linalg.eigvals(np.linalg.solve(first.bending_kNm2, other.bending_kNm2)) - 1
        ).max()
        < _EQUAL_WITHIN
        for other in others
    )
