"""Clause 1.1 of part 01: the live load that the girders bring to the columns and footings."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...calc.figures import Schedule
from ...calc.industrial.girders.capacity import column_live_load, reaction_kN, without_shared
from ...calc.provenance import SERIES_1_020
from ...calc.working import Sheet, Working
from ...common.messages import message
from ...geometry.model import Member
from ...geometry.shapes import centre_of, near_pairs
from .._project import industrial as typed
from .girder_results import Borne
from .share import Quantities
from .survey import Survey


@dataclass(frozen=True, eq=False)
class ColumnLoads:
    quantities: dict[str, Quantities]
    schedules: tuple[Schedule, ...] = ()
    workings: tuple[Working, ...] = ()  # of the column that takes the most


def column_loads(found: Survey, table: typed.Equipment, borne: Sequence[Borne]) -> ColumnLoads:
    layout, names, sheet = found.job.layout, found.geometry.names, Sheet(found.job.tables)
    least_kPa = sheet.constant("industrial.least_live_load")
    reactions_kN: dict[Member, list[list[float]]] = {}  # by column and floor
    for one in (one for one in borne if one.bears(found.girder_axis)):
        framed, girder, effects_kPa = (
            one.carrier.framed,
            one.carrier.girder,
            one.governing.effects_kPa,
        )
        if one.governing is one.as_drawn:
            effects_kPa = without_shared(one.loaded, one.as_drawn, framed.continues)
        R_kN = reaction_kN(effects_kPa, least_kPa=least_kPa, b_m=girder.width_m, l_m=girder.span_m)
        for column in filter(None, framed.columns):
            by_floor = reactions_kN.setdefault(column, [[] for _ in layout.storeys])
            for n in one.floor.storeys:
                by_floor[n].append(R_kN)
    if not reactions_kN:
        return ColumnLoads({})

    factors = {"gamma_f": table.load_factor, "n_c": table.combination_factor}
    columns = [column for column in names if column in reactions_kN]
    above_kN = np.cumsum([[sum(own) for own in reactions_kN[c][::-1]] for c in columns], axis=1)
    loads_kN = column_live_load.on_arrays(Sigma_R_kN=above_kN[:, ::-1], **factors)
    quantities: dict[str, Quantities] = {}
    rows = []
    for column, own_kN in zip(columns, loads_kN.tolist(), strict=True):
        by_storey_kN = tuple(own_kN[n] for n in column.storeys)
        quantities[names[column]] = {"live_load_kN": by_storey_kN[0], "live_loads_kN": by_storey_kN}
        x_m, y_m = layout.frame.world_point(centre_of(column.plan))
        rows.append((names[column], round(x_m, 3), round(y_m, 3), by_storey_kN[0]))
    footings, on_footing_kN = layout.of_kind("footing"), dict[str, float]()
    for f, c in near_pairs([f.plan for f in footings], [c.plan.centroid for c in columns]):
        name = names[footings[f]]
        on_footing_kN[name] = on_footing_kN.get(name, 0.0) + float(loads_kN[c, 0])
    quantities |= {name: {"live_load_kN": load_kN} for name, load_kN in on_footing_kN.items()}

    heaviest = columns[int(loads_kN[:, 0].round(6).argmax())]
    every_kN = [R_kN for own in reactions_kN[heaviest] for R_kN in own]
    clause = SERIES_1_020.restored("1.1, part 01")
    sheet.note("step.girder_reactions", clause, {"R_kN": every_kN}, Sigma_R_kN=sum(every_kN))
    sheet.run(column_live_load, Sigma_R_kN=sum(every_kN), **factors)
    title = message("industrial.column_schedule")
    return ColumnLoads(
        quantities,
        (Schedule(title, None, ("element", "x_m", "y_m", "live_load_kN"), tuple(rows)),),
        (Working("column.live", "working.column_live_load", names[heaviest], sheet.steps),),
    )
