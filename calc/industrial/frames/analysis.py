"""A frame that is no mechanism, through the series' method and the storey model."""

from dataclasses import dataclass

import numpy as np

from ....common.types import Point
from ...diaphragms.analysis import facade_of
from ...diaphragms.frame import Frame
from ...provenance import SERIES_1_020
from ...tables import Tables
from ...wind.model import Frequencies, Site
from ...working import Sheet, Working
from .model import BracedFrame, Support, Wind, X, Y
from .second_order import SecondOrder, columns_per_panel, second_order
from .series import Response, respond
from .shares import Sharing, is_symmetric, sharing_of
from .storeys import Envelope, Models, envelope_of, models_of
from .wind import code_wind, series_wind

_RIGID_HZ = 100.0


@dataclass(frozen=True)
class Exposure:
    """What decides the wind."""

    site: Site
    by_series: bool = False  # its own tables 3 and 4, in place of the site's code
    ground_m: float = 0.0
    parapet_m: float = 0.0
    frequencies_Hz: Point | None = None  # in place of the storey model's


@dataclass(frozen=True, eq=False)
class Stability:
    """What follows from the supports and the weight, without the wind."""

    frame: BracedFrame
    tables: Tables
    models: Models
    orders: tuple[SecondOrder, ...]  # by support
    workings: tuple[Working, ...]  # by support

    @property
    def stable(self) -> bool:
        holds = sum(self.frame.weights_kN) < self.models.critical_weight_kN
        return holds and all(order.K_eta for order in self.orders)


@dataclass(frozen=True, eq=False)
class Loaded:
    """A support under wind."""

    support: Support
    order: SecondOrder
    response: Response
    basis: tuple[Working, ...]


@dataclass(frozen=True, eq=False)
class Analysis:
    stability: Stability
    winds: tuple[Wind, ...]  # along X and along Y
    sharing: Sharing
    symmetric: bool
    supports: tuple[Loaded, ...]
    envelope: Envelope
    workings: tuple[Working, ...]  # of the two winds, the shares and the storey model

    @property
    def frame(self) -> BracedFrame:
        return self.stability.frame

    def resisting(self, direction: int) -> list[Loaded]:
        return [loaded for loaded in self.supports if loaded.support.direction == direction]


def stability_of(frame: BracedFrame, tables: Tables) -> Stability:
    orders, workings = [], []
    for support in frame.supports:
        sheet = Sheet(tables)
        p = len(frame.resisting(support.direction))
        n = sheet.run(columns_per_panel, n_all=max(frame.columns.count, 2 * p), p=p)
        orders.append(second_order(sheet, frame, support, n))
        workings.append(working_of(support, "panel_second_order", sheet))
    return Stability(frame, tables, models_of(frame), tuple(orders), tuple(workings))


def analyse(stability: Stability, exposure: Exposure) -> Analysis:
    """The frame must be stable."""
    frame, tables = stability.frame, stability.tables
    winds, workings = zip(*(_wind(stability, exposure, d) for d in (X, Y)), strict=True)
    shared = Sheet(tables)
    sharing, symmetric = sharing_of(shared, frame.supports), is_symmetric(frame.supports, winds)
    shares = Working("frame.shares", "working.panel_shares", frame.id, shared.steps)
    supports = []
    for number, (support, order) in enumerate(zip(frame.supports, stability.orders, strict=True)):
        sheet, direction = Sheet(tables), support.direction
        assert order.K_eta is not None
        general = None if symmetric else sharing
        response = respond(sheet, frame, number, winds[direction], general, order.K_eta)
        basis = (
            workings[direction],
            *support.basis,
            stability.workings[number],
            *([] if symmetric else [shares]),
            working_of(support, "panel_symmetric" if symmetric else "panel_general", sheet),
        )
        supports.append(Loaded(support, order, response, basis))
    envelope = envelope_of(stability.models, winds)
    workings = (*workings, shares, _storey_working(stability, envelope))
    return Analysis(stability, winds, sharing, symmetric, tuple(supports), envelope, workings)


def working_of(support: Support, name: str, sheet: Sheet) -> Working:
    key = f"{support.id}.{'xy'[support.direction]}.{name}"
    return Working(key, f"working.{name}", support.id, sheet.steps)


def least_wind(sheet: Sheet, frame: BracedFrame, exposure: Exposure, direction: int) -> Wind:
    """On a frame too stiff to answer gusts, so whatever its supports it gets no less."""
    return _wind_on(sheet, frame, exposure, direction, Frequencies(_RIGID_HZ))


def _wind(stability: Stability, exposure: Exposure, direction: int) -> tuple[Wind, Working]:
    frame, sheet = stability.frame, Sheet(stability.tables)
    found_Hz, kinds = stability.models.wind.modes(
        np.array(frame.weights_kN) * frame.normative_ratio
    )
    frequencies = Frequencies(found_Hz[0], *found_Hz[kinds == direction][1:2].tolist())
    wind, name = _wind_on(sheet, frame, exposure, direction, frequencies), f"wind_{'xy'[direction]}"
    return wind, Working(f"frame.{name}", f"working.{name}", frame.id, sheet.steps)


def _wind_on(
    sheet: Sheet, frame: BracedFrame, exposure: Exposure, direction: int, own: Frequencies
) -> Wind:
    facade = facade_of(
        Frame(frame.floors, ()), direction, ground_m=exposure.ground_m, parapet_m=exposure.parapet_m
    )
    depth_m = frame.foundation_depth_m
    if exposure.by_series:
        return series_wind(sheet, exposure.site, facade, foundation_depth_m=depth_m)
    frequencies = Frequencies(*exposure.frequencies_Hz) if exposure.frequencies_Hz else own
    return code_wind(sheet, exposure.site, facade, frequencies, foundation_depth_m=depth_m)


def _storey_working(stability: Stability, envelope: Envelope) -> Working:
    frame, sheet = stability.frame, Sheet(stability.tables)
    sheet.note(
        "step.frame_storey_model",
        SERIES_1_020.extension("4.1, part 02"),
        {
            "i": [support.id for support in frame.supports],
            "N_kN": frame.weights_kN,
            "k_n": frame.normative_ratio,
        },
        M_w_kNm=envelope.wind_moments_kNm,
        Q_kN=envelope.shears_kN,
        M_kNm=envelope.total_moments_kNm,
        delta_mm=envelope.drifts_mm,
        delta_X_mm=envelope.edge_drifts_mm[X],
        delta_Y_mm=envelope.edge_drifts_mm[Y],
    )
    return Working("frame.storeys", "working.frame_storey_model", frame.id, sheet.steps)
