"""Erection without grouting: its checks, and the temporary braces on the plan."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from ...calc.diaphragms.analysis import SERIES
from ...calc.figures import Label, Line, Mark, Plan, storeys_title
from ...calc.industrial import catalogue
from ...calc.industrial.discs import beam, erection
from ...calc.industrial.discs.checks import Disc, storeys_check
from ...calc.industrial.frames.layout_rules import Placed
from ...calc.plane import rectangle
from ...calc.results import Estimate, withheld
from ...calc.working import Sheet
from ...common.messages import Message, message, warning
from ...common.types import Point
from ...geometry.industrial.discs import Plate
from .._building.assessing import BUILDING_ID
from .._discipline import Contribution
from .._project import industrial as typed
from .frames import Braced
from .share import Share
from .survey import Survey

_DRAWN_WIDTH_M = 0.5
_ON_LINE_M = 0.5


def erection_share(
    found: Survey,
    table: typed.Discs,
    braced: Braced,
    plate: Plate,
    across: Sequence[Disc],
    missing: Sequence[str],
    limit: Message | None,
) -> Share:
    """`across` are the floors under wind along the girders, and `plate` is the lowest one."""
    tables, d = found.job.tables, found.girder_axis
    storeys = storeys_check(Sheet(tables), BUILDING_ID, len(found.geometry.braced))
    check = catalogue.blank(catalogue.ERECTION, BUILDING_ID)
    if table.slab is None or not across:
        missing = [*missing, *([] if table.slab else ["discs.slab"])]
        return Share(
            Contribution(checks=(storeys, *withheld([check], missing=missing, limit=limit)))
        )

    sheet, rows_m = Sheet(tables), plate.lines_m(d)
    disc = max(across, key=lambda own: round(own.wind_kN / np.ptp(own.ends_m), 9))
    w_kN_m = sheet.run(beam.disc_wind, W_kN=disc.wind_kN, L_m=np.ptp(disc.ends_m), K_eta=1.0)
    # A row whose tie slab an opening cuts is no beam there.
    bays = min(len(bay.chords_m) for own in across for bay in own.bays) - 1
    M_u_kNm = erection.capacity_kNm(
        sheet, slab=table.slab, bays=bays, all_rows=table.count_all_rows
    )
    ends_m = min(own.ends_m[0] for own in across), max(own.ends_m[1] for own in across)
    at_m, lines_m = [prop.at_m for prop in disc.props], plate.lines_m(1 - d)
    erected = erection.erect(sheet, ends_m, at_m, lines_m, w_kN_m=w_kN_m, M_u_kNm=M_u_kNm)
    lengthwise_m = erection.unbraced_rows_m(rows_m, [prop.across_m for prop in disc.cross])

    counts = {"across": len(erected.temporary_m or ()), "along": len(lengthwise_m)}
    case = (
        message("case.braces_on_every_line")
        if erected.temporary_m is None
        else message("case.temporary_braces", across=counts["across"], along=counts["along"])
    )
    estimate = Estimate(SERIES, erected.braced_kNm, M_u_kNm, "kN·m", case)
    assert braced.assessment.analysis is not None
    wind = braced.assessment.analysis.workings[d]
    check = replace(check, estimates=(estimate,), steps=sheet.steps, basis=(wind,))
    braces = [_bay(plate, braced.placed, d, at) for at in erected.temporary_m or ()]
    braces += [_bay(plate, braced.placed, 1 - d, at) for at in lengthwise_m]
    marks = tuple(mark for ends in braces if ends for mark in _marks(found, ends))
    findings = (
        [warning("industrial.temporary_braces", across=counts["across"], along=counts["along"])]
        if braces
        else []
    )
    if table.count_all_rows:
        findings.append(warning("industrial.all_rows"))
    own = Contribution(
        checks=(storeys, *withheld([check], missing=missing, limit=limit)),
        findings=tuple(findings),
        plans=(Plan(storeys_title(found.storey_names), found.storey_names, marks),)
        if marks
        else (),
    )
    return Share(own, {BUILDING_ID: {"temporary_braces": tuple(counts.values())}})


def _bay(
    plate: Plate, placed: Sequence[Placed], direction: int, at_m: float
) -> tuple[Point, Point] | None:
    """The two columns of a line that are most nearly abreast of the permanent bracing."""
    on_line = plate.columns_m[np.abs(plate.columns_m[:, 1 - direction] - at_m) <= _ON_LINE_M]
    columns = sorted(((x, y) for x, y in on_line.tolist()), key=lambda at: at[direction])
    aim_m = next(one.centre_m[direction] for one in placed if one.direction == direction)
    return min(
        pairwise(columns),
        key=lambda ends: round(abs((ends[0][direction] + ends[1][direction]) / 2 - aim_m), 3),
        default=None,
    )


def _marks(found: Survey, ends_m: tuple[Point, Point]) -> Iterator[Mark]:
    frame = found.job.layout.frame
    corners = tuple(map(frame.world_point, rectangle(*ends_m, _DRAWN_WIDTH_M)))
    yield Line("proposal", corners, closed=True)
    yield Line("proposal", corners[::2])
    yield Line("proposal", corners[1::2])
    yield Label("proposal", frame.world_point(np.mean(ends_m, axis=0)), message("mark.temporary"))
