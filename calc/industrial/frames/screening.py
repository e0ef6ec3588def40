"""The series' checks on many layouts at once, for a search.

What fails here fails the full check too. The storey model and the discs are left to that.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np

from ....common.types import Array, Indices
from ...tables import Tables
from ...working import Draft, Sheet
from .. import catalogue
from .analysis import Exposure, least_wind
from .details import least_count
from .layout_rules import Grid
from .model import SENSES, BracedFrame, Support, Wind, X, Y
from .second_order import columns_per_panel, second_order
from .series import drift_limit_mm, force_sum_kNm3, moment_sum_kNm3
from .shares import CENTRED_M, cross_share, parallel_share

_HOPELESS = 50.0
_TINY = 1e-9


@dataclass(frozen=True, eq=False)
class Screen:
    """`figures` has, by name, a value for each of the supports that a layout may choose from."""

    frame: BracedFrame
    grid: Grid
    figures: dict[str, Array]
    limit_mm: float
    edge_m: float
    waived: Collection[str]

    def utilisations(self, layouts: Indices) -> Array:
        """For wind along X and along Y. Each row of `layouts` lists the supports of one."""
        own = {name: values[layouts] for name, values in self.figures.items()}
        ratios = self._of_supports(own)
        found = []
        for d in (X, Y):
            there = own["direction"] == d
            parts = {
                name: np.where(there, r, 0).max(axis=1, initial=0) for name, r in ratios.items()
            }
            parts |= self._of_layout(own, d)
            worst = np.max([r for name, r in parts.items() if name not in self.waived], axis=0)
            # Added to the rest, so that layouts with too few supports still differ in merit.
            worst += self._lacking(there.sum(axis=1), d) * (
                catalogue.PANEL_COUNT not in self.waived
            )
            found.append(np.where(there.any(axis=1), np.minimum(worst, _HOPELESS), 2 * _HOPELESS))
        return np.array(found)

    def _of_supports(self, own: dict[str, Array]) -> dict[str, Array]:
        """By check. It also leaves each support's drift in either sense in `own`."""
        parallel = own["direction"][:, :, None] == own["direction"][:, None]
        p = parallel.sum(axis=2)
        n = np.maximum(columns_per_panel.on_arrays(n_all=self.frame.columns.count, p=p), 0)
        index = own["K1_K_phi"] * n
        K_eta = 1 / np.maximum(1 - index, 1 / _HOPELESS)
        K_wind = _shares(own, "B_w", parallel, own["wind_at"][:, :, None])[..., 0]
        K = _shares(own, "B_v", parallel, own["at"][:, None], cross=True)
        symmetric = self._symmetric(own, parallel)
        K_wind = np.where(symmetric[:, None], 1 / p, K_wind)
        K = np.where(symmetric[:, None, None], np.eye(K.shape[1]), K)
        gain = K_eta if self.frame.amplify_vertical else 1.0
        wind_kNm, shear_kN = (np.abs(K_wind) * K_eta * own[name] for name in ("M_wind", "Q_wind"))

        vertical_kNm, contact = [], []
        least_kNm = gain * np.einsum("lij,lj->li", K, own["M_least"])
        for n_sense, sense in enumerate(SENSES):
            pushes = (sense * K * own[f"M_{case}"][:, None] for case in range(2))
            vertical_kNm.append(gain * np.maximum(*pushes).sum(axis=2))
            own[f"drift_{n_sense}"] = (
                np.abs(K_wind) * K_eta * own["wind_mm"]
                + gain * own[f"vertical_mm_{n_sense}"]
                + (vertical_kNm[-1] + sense * own["M_wall"]) * own["tilt_mm"]
            )
            lateral_kNm = sense * (wind_kNm + shear_kN * own["h_f"]) + own["M_wall"]
            for N_kN, M_kNm in (
                (own[f"N_{n_sense}"], sense * vertical_kNm[-1]),
                (own["N_least"], least_kNm),
            ):
                base_kNm = np.abs(lateral_kNm + M_kNm + N_kN * own["offset"])
                contact.append(base_kNm / (N_kN + own["G_f"] + _TINY) / own["kern"])
        both_kNm = wind_kNm + np.maximum(*vertical_kNm)
        capacity = [wind_kNm / own["M_u"], shear_kN / own["Q_u"], both_kNm / own["M_both_u"]]
        return {
            catalogue.STABILITY: index,
            catalogue.PANEL_CAPACITY: np.max([*capacity, _if_over(own["axial"])], axis=0),
            catalogue.UPLIFT: wind_kNm * own["uplift"],
            catalogue.DRIFT: np.maximum(own["drift_0"], own["drift_1"]) / self.limit_mm,
            catalogue.FOUNDATION_FACTOR: _if_over(own["K_phi"]),
            catalogue.BASE_CONTACT: np.max(contact, axis=0),
        }

    def _of_layout(self, own: dict[str, Array], d: int) -> dict[str, Array]:
        there, lines_m = own["direction"] == d, self.grid.lines_m[1 - d]
        first_m = np.where(there, own["at"], lines_m[-1]).min(axis=1, initial=lines_m[-1])
        last_m = np.where(there, own["at"], lines_m[0]).max(axis=1, initial=lines_m[0])
        edges_mm = []
        for sense in range(len(SENSES)):
            at_first, at_last = (
                np.where(
                    there & (np.abs(own["at"] - at_m[:, None]) < 0.05), own[f"drift_{sense}"], 0
                ).max(axis=1, initial=0)
                for at_m in (first_m, last_m)
            )
            slope = (at_last - at_first) / np.maximum(last_m - first_m, 0.05)
            edges_mm += [at_first + slope * (x_m - first_m) for x_m in (lines_m[0], lines_m[-1])]
        distance = np.maximum(first_m - lines_m[0], lines_m[-1] - last_m) / self.edge_m
        return {
            catalogue.EDGE_DRIFT: np.max(edges_mm, axis=0) / self.limit_mm,
            catalogue.EDGE_DISTANCE: _if_over(distance),
        }

    def _lacking(self, counts: Array, d: int) -> Array:
        """One panel may do on the middle row, and the full check sees whether it stands there."""
        bays = len(self.grid.lines_m[1 - d]) - 1
        least = least_count(longitudinal=d != self.grid.girders, bays=bays, on_middle_row=True)
        return np.maximum(least - counts, 0)

    def _symmetric(self, own: dict[str, Array], parallel: Array) -> Array:
        def mean(name: str) -> Array:
            return np.asarray((parallel * own[name][:, None]).sum(axis=2) / parallel.sum(axis=2))

        equal = np.isclose(mean("B_w"), own["B_w"]) & np.isclose(mean("B_v"), own["B_v"])
        centred = np.abs(mean("at") - own["wind_at"]) <= CENTRED_M
        return np.asarray((equal & centred & (own["diaphragm"] == 0)).all(axis=1))


def screen_of(
    frame: BracedFrame,
    supports: Sequence[Support],
    exposure: Exposure,
    grid: Grid,
    tables: Tables,
    waived: Collection[str] = (),
) -> Screen:
    sheet = Draft(tables)
    winds = [least_wind(sheet, frame, exposure, direction) for direction in (X, Y)]
    rows = [_figures(sheet, frame, support, winds[support.direction]) for support in supports]
    return Screen(
        frame,
        grid,
        {name: np.array([row[name] for row in rows], float) for name in rows[0]},
        drift_limit_mm(sheet, frame.height_m),
        sheet.constant("industrial.edge_distance"),
        waived,
    )


def _figures(sheet: Sheet, frame: BracedFrame, support: Support, wind: Wind) -> dict[str, float]:
    """Under the whole wind. A capacity that is not known is infinite."""
    kind, base, loads = support.type, support.base, support.loads
    order, whole = second_order(sheet, frame, support, 1.0), wind.on_building_kN
    weighed = base.size_m is not None and None not in (base.weight_kN, base.height_m)
    figures = {
        "direction": support.direction,
        "at": support.at_m,
        "diaphragm": support.diaphragm,
        "B_w": kind.wind_stiffness_kNm2,
        "B_v": kind.vertical_stiffness_kNm2,
        "K1_K_phi": order.index,
        "K_phi": order.K_phi
        / (kind.K_phi_max or np.inf)
        * bool(base.rocking_kNm)
        * (not support.diaphragm),
        "wind_at": wind.middle_m,
        "Q_wind": whole.sum(),
        "M_wind": whole @ (frame.levels_m + frame.foundation_depth_m),
        "wind_mm": 1000 * force_sum_kNm3(sheet, whole, frame.levels_m) / kind.wind_stiffness_kNm2,
        "tilt_mm": 1000 * frame.height_m / (base.rocking_kNm or np.inf),
        "M_wall": base.wall_moment_kNm,
        "M_least": loads.least.moment_kNm,
        "N_least": loads.least.axial_kN,
        "M_u": kind.wind_moment_kNm or np.inf,
        "Q_u": kind.shear_kN or np.inf,
        "M_both_u": (kind.wind_moment_kNm or np.inf) + (kind.vertical_moment_kNm or np.inf),
        "axial": loads.full.axial_kN / (kind.axial_kN or np.inf),
        "uplift": (kind.K2_1m or 1 / support.span_m)
        / max(loads.holding_kN, _TINY)
        * (not support.diaphragm),
        "kern": base.size_m[0] / 6 if base.size_m and weighed else np.inf,
        "h_f": base.height_m or 0.0,
        "G_f": base.weight_kN or 0.0,
        "offset": base.offset_m,
    }
    for n, (sense, case) in enumerate(zip(SENSES, loads.uneven, strict=True)):
        S_kNm3 = moment_sum_kNm3(sheet, sense * case.moments_kNm[:-1], frame.levels_m)
        figures[f"vertical_mm_{n}"] = 1000 * S_kNm3 / kind.vertical_stiffness_kNm2
        figures |= {f"M_{n}": case.moment_kNm, f"N_{n}": case.axial_kN}
    return figures


def _if_over(ratios: Array) -> Array:
    """For what, once it is met, is no measure of how good a layout is."""
    return np.where(ratios > 1 + 1e-6, ratios, 0.0)


def _shares(
    own: dict[str, Array], stiffness: str, parallel: Array, from_m: Array, *, cross: bool = False
) -> Array:
    """(4.1)-(4.5) by layout, support and load. With `cross` the loads are the supports' own."""
    a = own[stiffness] / own[stiffness].max(initial=1.0)
    total = (parallel * a[:, None]).sum(axis=2)
    centre_m = (parallel * (a * own["at"])[:, None]).sum(axis=2) / total
    C_m2 = (a * (own["at"] - centre_m) ** 2).sum(axis=1)[:, None, None] + _TINY
    a_i, x_c_m, x_i_m = (values[:, :, None] for values in (a, centre_m, own["at"]))
    shared = {"a_i": a_i, "x_c_m": x_c_m, "x_i_m": x_i_m, "C_m2": C_m2}
    along = parallel_share.on_arrays(Sigma_a=total[:, :, None], x_r_m=from_m, **shared)
    if not cross:
        return along
    return np.where(
        parallel, along, cross_share.on_arrays(y_c_m=centre_m[:, None], y_k_m=from_m, **shared)
    )
