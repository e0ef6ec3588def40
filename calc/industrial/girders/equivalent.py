"""A girder's equivalent loads: exact, by the printed charts, and from its true moment diagram."""

from dataclasses import dataclass

import numpy as np

from ....common.types import Array
from ...expression import larger
from ...provenance import SERIES_1_020
from ...working import Sheet, formula
from .influence import ON_LINE_M, Girder, Nodes, by_item, nodes_of, tributary_width
from .loads import Loads

_STATIONS = 49  # odd, so that one is at midspan
_NO_WEIGHT_KN = 1e-7
_NAMES = ("M", "Q0", "Q1")


@formula(SERIES_1_020.printed("(2.1), (2.2), part 01"), "q_kPa")
def equivalent_uniform_load(*, Sigma_KP_kN: float, b_m: float, l_m: float) -> float:
    return Sigma_KP_kN / (b_m * l_m)


@formula(SERIES_1_020.printed("1.6, 2.1, part 01"), "q_kPa")
def governing_uniform_load(
    *, q_M_kPa: float, q_Q0_kPa: float, q_Q1_kPa: float, q_min_kPa: float
) -> float:
    return larger(larger(q_M_kPa, larger(q_Q0_kPa, q_Q1_kPa)), q_min_kPa)


@formula(SERIES_1_020.extension("2.1, part 01"), "q_peak_kPa")
def peak_moment_load(*, M_max_kNm: float, b_m: float, l_m: float) -> float:
    return 8 * M_max_kNm / (b_m * l_m**2)


@formula(SERIES_1_020.restored("1.7, part 01"), "p_kN_m")
def girder_line_load(*, gamma_f: float, q_kPa: float, b_m: float) -> float:
    return gamma_f * q_kPa * b_m


@dataclass(frozen=True)
class Equivalent:
    """By the moment and by the shear at each support; and the largest, with the series' least."""

    effects_kPa: tuple[float, ...]
    q_kPa: float


@dataclass(frozen=True, eq=False)
class Loaded:
    girder: Girder
    exact: Equivalent
    chart: Equivalent
    chart_factors: tuple[Array, ...]  # by effect: of each load in turn, left before right
    peak_kPa: float
    on_ends_kN: tuple[float, float]  # on the two column lines, where the next girder counts it too


def load_girder(sheet: Sheet, girder: Girder, loads: Loads) -> Loaded:
    """`loads` are in the girder's own axes."""
    sheet.run(
        tributary_width, b_L_m=girder.bay_left_m, b_R_m=girder.bay_right_m, c_m=girder.strip_m
    )
    stations_m = _stations_m(girder, loads)
    nodes = nodes_of(girder, loads, stations_m)
    forces_kN = nodes.forces_kN(girder)
    effects_kN = by_item(nodes.item, forces_kN[:, None] * girder.factors(nodes.y_m), loads.count)
    quarters = _quarters(girder, nodes, loads.count)

    weights_kN = quarters[..., 0].sum(axis=(1, 2))
    counted = weights_kN > _NO_WEIGHT_KN
    if counted.any():
        K = (effects_kN[counted] / weights_kN[counted, None]).T
        sheet.note(
            "step.mean_influence",
            SERIES_1_020.restored("2.3-2.7, part 01"),
            {"P_kN": weights_kN[counted]},
            K_1=K[0],
            K_2_0=K[1],
            K_2_1=K[2],
        )
    exact = equivalent_of(sheet, girder, effects_kN.sum(axis=0), "")
    chart, factors = _by_charts(sheet, girder, quarters, points=_points(loads))
    peak_kPa = sheet.run(
        peak_moment_load,
        M_max_kNm=_peak_moment_kNm(girder, nodes.y_m, forces_kN, stations_m),
        b_m=girder.width_m,
        l_m=girder.span_m,
    )
    first, second = (
        float(forces_kN[~nodes.edge & (np.abs(nodes.y_m - end_m) <= ON_LINE_M)].sum())
        for end_m in (0.0, girder.span_m)
    )
    return Loaded(girder, exact, chart, factors, peak_kPa, (first, second))


def equivalent_of(sheet: Sheet, girder: Girder, effects_kN: Array, suffix: str) -> Equivalent:
    """From ΣK·P of the three effects. `suffix` tells the results apart in the working."""
    q_M, q_Q0, q_Q1 = (
        sheet.run(
            equivalent_uniform_load.named(f"q_{name}{suffix}_kPa"),
            Sigma_KP_kN=max(effect_kN, 0.0),
            b_m=girder.width_m,
            l_m=girder.span_m,
        )
        for name, effect_kN in zip(_NAMES, effects_kN.tolist(), strict=True)
    )
    q_kPa = sheet.run(
        governing_uniform_load.named(f"q{suffix}_kPa"),
        q_M_kPa=q_M,
        q_Q0_kPa=q_Q0,
        q_Q1_kPa=q_Q1,
        q_min_kPa=sheet.constant("industrial.least_live_load"),
    )
    return Equivalent((q_M, q_Q0, q_Q1), q_kPa)


def _stations_m(girder: Girder, loads: Loads) -> Array:
    """Where the moment is taken: evenly, and under every load that is concentrated along y."""
    y_m = loads.ends_m[~loads.edge, :, 1]
    sharp_m = y_m[np.abs(y_m[:, 0] - y_m[:, 1]) <= ON_LINE_M, 0]
    even_m = np.linspace(0.0, girder.span_m, _STATIONS)
    return np.unique(np.concatenate([even_m, np.clip(sharp_m, 0.0, girder.span_m)]))


def _peak_moment_kNm(girder: Girder, y_m: Array, forces_kN: Array, stations_m: Array) -> float:
    on_span = (y_m > 0) & (y_m < girder.span_m)
    y_m, forces_kN = y_m[on_span], forces_kN[on_span]
    passed = by_item(
        np.searchsorted(stations_m, y_m),
        np.column_stack([forces_kN, forces_kN * y_m]),
        len(stations_m),
    ).cumsum(axis=0)
    reaction_kN = forces_kN @ (1 - y_m / girder.span_m)
    return float(np.max((reaction_kN - passed[:, 0]) * stations_m + passed[:, 1]))


def _quarters(girder: Girder, nodes: Nodes, count: int) -> Array:
    """By load, side and half of the span: the weight there, and its moments about both axes."""
    left_m, _, right_m = girder.across_m
    x_m, y_m = nodes.x_m, nodes.y_m
    on_span = (y_m >= -ON_LINE_M * ~nodes.edge) & (y_m <= girder.span_m + ON_LINE_M * ~nodes.edge)
    on_right = (x_m >= -ON_LINE_M) & (right_m > 0)
    cell = 4 * nodes.item + (y_m > girder.span_m / 2)
    sums = np.zeros((4 * count, 3))
    for side, (low_m, high_m) in enumerate(((left_m, 0.0), (0.0, right_m))):
        within_m = np.clip(x_m, low_m, high_m)
        inside = (np.abs(within_m - x_m) <= ON_LINE_M) & (on_right == side)
        weights_kN = nodes.values * on_span * np.where(nodes.edge, within_m - low_m, inside)
        arms_m = np.where(nodes.edge, (within_m + low_m) / 2, within_m)
        moments = weights_kN[:, None] * np.column_stack([np.ones_like(y_m), arms_m, y_m])
        sums += by_item(cell + 2 * side, moments, 4 * count)
    return sums.reshape(count, 2, 2, 3)


def _points(loads: Loads) -> Array:
    """Whether each load is a point."""
    lengths_m = np.abs(np.diff(loads.ends_m, axis=1)).sum(axis=(1, 2))
    return np.asarray(np.bincount(loads.item, lengths_m, loads.count) == 0)


def _by_charts(
    sheet: Sheet, girder: Girder, quarters: Array, *, points: Array
) -> tuple[Equivalent, tuple[Array, ...]]:
    """2.3-2.7: a resultant per quarter or half, and the higher of the isolines round it.

    A point load outside the load area is listed too, with a factor of zero.
    """
    interval = sheet.constant("industrial.isoline_interval")
    halves, factors, sums_kN = quarters.sum(axis=2), [], []
    for effect, (name, cells) in enumerate(zip(_NAMES, (quarters, halves, halves), strict=True)):
        cells = cells.reshape(len(cells), 2 if effect else 4, 3)
        kept = cells[..., 0] > _NO_WEIGHT_KN
        kept[:, 0] |= np.logical_and(points, ~kept.any(axis=1))
        P_kN, *moments = cells[kept].T
        x_m, y_m = np.array(moments) / np.maximum(P_kN, _NO_WEIGHT_KN)
        exact = girder.share(x_m) * girder.factors(y_m)[:, effect] * (P_kN > _NO_WEIGHT_KN)
        # Without the guard, rounding error lifts a load that is on an isoline to the next one.
        factors.append(np.ceil(exact / interval - 1e-6) * interval + 0.0)
        sums_kN.append(factors[-1] @ P_kN)
        if len(P_kN):
            sheet.note(
                "step.chart_reading",
                SERIES_1_020.printed("2.6, 2.7, part 01" if effect else "2.3, 2.4, part 01"),
                {"P_kN": P_kN, "x_m": x_m, "y_m": y_m},
                **{f"K_{name}": factors[-1]},
            )
    return equivalent_of(sheet, girder, np.array(sums_kN), "_chart"), tuple(factors)
