"""A DXF or DWG drawing as a layout."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product
from pathlib import Path

import numpy as np
from ezdxf.document import Drawing

from ...common.errors import InputError
from ...common.messages import info, message, warning
from ...common.types import Array
from ..model import MOST_STOREYS, Doubt, Layout, Member, Original, Storey, stacked_storeys
from ..options import ReadOptions, Window, matches, without_excluded
from ..shapes import lines_of, rings_of
from ..strokes import BEYOND_PLANS, ROLES, SUPPORTS, Role, Stroke, Strokes, lines_by
from .document import open_dxf
from .footings import footings_in
from .levels import are_panels, cut_into_plans, floor_levels, storeys_between, thickened
from .members import Leftovers, axes_in, columns_among, members_in
from .plans import separate_plans, within
from .recognition import along_a_route, layers_by_shape, needs_shapes, out_of_place
from .remarks import Remarks
from .roles import is_matched
from .scale import drawing_scale
from .stacking import in_metres, ordered, stacked
from .survey import Survey, ignored_strokes, survey

Drawn = dict[Role, list[Stroke]]
_NOMINAL_STOREY_M = 3.0  # only to have something to show: no check runs without typed heights
_NOMINAL_WALL_M = 0.2
_DWG_MARK = b"AC10"
_OF_PLANS = tuple(role for role in ROLES if role not in BEYOND_PLANS)
_WITHOUT_MEMBERS: tuple[Role, ...] = (*BEYOND_PLANS, "bracing", "equipment", "no_walls")


def read_drawing(path: Path, options: ReadOptions) -> tuple[Layout, Original]:
    with path.open("rb") as stream:
        is_dwg = stream.read(len(_DWG_MARK)) == _DWG_MARK
    if is_dwg:
        from .dwg import open_dwg

        opened = open_dwg(path)
    else:
        opened = open_dxf(path, options.encoding)
    remarks = Remarks(list(opened.findings), list(opened.doubts))
    layout = _layout(opened.drawing, path.name, options, remarks)
    return layout, Original("dwg" if is_dwg else "dxf", opened.drawing)


def _layout(drawing: Drawing, file: str, options: ReadOptions, remarks: Remarks) -> Layout:
    found, options = _recognised(drawing, file, options, remarks)
    chosen = _typed_window(found.strokes, file, options.window)
    excluded = _exclude(chosen, options.exclude, remarks)
    if options.plans:
        unit_m, strokes = _typed_plans(drawing, chosen, file, options, remarks)
        chosen = _windowed(chosen, min(options.plans, key=lambda p: p.storeys).window, _OF_PLANS)
    else:
        unit_m, chosen = _likeliest_plan(drawing, chosen, options, remarks)
        found.dismissed |= {role: chosen.pop(role) for role in along_a_route(chosen, unit_m)}
        strokes = in_metres(chosen, unit_m)
    _part_columns_from_walls(strokes, found)
    storeys, strokes, own_storeys = _storeys(strokes, file, options, remarks)
    left = Leftovers()
    members = _members(strokes, storeys, options, left)
    remarks.on_leftovers(left, members)
    if strokes.get("slab_openings") and not any(member.kind == "slab" for member in members):
        remarks.findings.append(warning("layout.openings_without_slab"))

    walls = [member for member in members if member.kind == "wall"]
    unsure = remarks.on_bearing(drawing, found, chosen.get("walls", []), walls, options)
    remarks.on_roles(found, walls_unsure=unsure)
    unread = remarks.on_losses(found, options)
    # An axis is named by a text at its end, which a window may well cut off.
    names = in_metres(
        {"axes": [s for s in found.strokes.get("axes", ()) if s.kind == "text"]}, unit_m
    )
    lowest = [s for s in lines_by(strokes, ["axes"]) if s.storeys[:1] in ((), (0,))]

    def backdrop() -> Iterator[Array]:
        read = set(lines_by(chosen, ROLES))
        named = lines_by(found.strokes, ROLES) + lines_by(found.dismissed, ROLES)
        for stroke in named + ignored_strokes(drawing, file, options):
            yield from (run * unit_m for run in stroke.runs if stroke not in read and len(run) > 1)
        for outline in (*left.wall_lines, *left.other_lines, *left.windows):
            yield from (np.array([*ring, ring[0]]) for ring in rings_of(outline.shape))
            yield from (np.array(line.coords) for line in lines_of(outline.shape))

    return Layout(
        unit_m,
        storeys,
        without_excluded(members, options),
        tuple(axes_in(lowest + names["axes"])),
        tuple(remarks.findings),
        unread=(*unread, *excluded),
        own_storeys=own_storeys,
        drawn={role: tuple(strokes[role]) for role in ROLES if strokes.get(role)},
        doubts=tuple(remarks.doubts),
        guesses=tuple(remarks.entries),
        backdrop=backdrop,
    )


def _recognised(
    drawing: Drawing, file: str, options: ReadOptions, remarks: Remarks
) -> tuple[Survey, ReadOptions]:
    """The strokes by role, and the options with any layers that were told by their shapes."""
    found = survey(drawing, file, options)
    _require_mapped_names(found, file, options)
    if needs_shapes(found.strokes, options):
        unnamed = [
            s for s in ignored_strokes(drawing, file, options) if not found.layers[s.layer].words
        ]
        if shaped := layers_by_shape(unnamed):
            options = replace(options, layers={**options.layers, **shaped})
            found = survey(drawing, file, options)
            found.by_shape = [role for role in ROLES if role in shaped]
            keys = tuple(f"layout.layers.{role}" for role in found.by_shape)
            layers = sorted({name for names in shaped.values() for name in names})
            remarks.ask(Doubt(message("layout.shapes_only", layers=layers), keys, declines=True))
    for role in out_of_place(found, options):
        found.dismissed[role] = found.strokes.pop(role)
    return found, options


def _require_mapped_names(found: Survey, file: str, options: ReadOptions) -> None:
    for code, mapping, names in (
        ("input.no_layer", options.layers, sorted(found.layers)),
        ("input.no_block", options.blocks, sorted(found.blocks)),
    ):
        for role, patterns in mapping.items():
            for pattern in patterns:
                if not any(is_matched(name, (pattern,)) for name in names):
                    raise InputError(code, file=file, role=role, pattern=pattern, names=names)


def _typed_window(strokes: Strokes, file: str, window: Window | None) -> Drawn:
    chosen = _windowed(strokes, window, ROLES)
    if window and any(strokes.values()) and not any(chosen.values()):
        raise InputError("input.empty_window", file=file, key="layout.window", window=window)
    return chosen


def _exclude(strokes: Drawn, selectors: Sequence[str], remarks: Remarks) -> list[str]:
    """Drops the strokes that make no members, and gives the selectors that matched any.

    Excluded members stay, so that they can be listed.
    """
    used, handles = set(), set()
    for selector, role in product(selectors, strokes.keys() & _WITHOUT_MEMBERS):
        if out := {
            s for s in strokes[role] if selector == s.handle or matches(s.layer, [selector])
        }:
            strokes[role] = [stroke for stroke in strokes[role] if stroke not in out]
            used.add(selector)
            handles |= {stroke.handle for stroke in out}
    if handles:
        remarks.findings.append(info("layout.excluded", handles, count=len(handles)))
    return sorted(used)


def _windowed(strokes: Strokes, window: Window | None, roles: Sequence[Role]) -> Drawn:
    return {
        role: within(drawn, window) if window and role in roles else list(drawn)
        for role, drawn in strokes.items()
    }


def _likeliest_plan(
    drawing: Drawing, strokes: Drawn, options: ReadOptions, remarks: Remarks
) -> tuple[float, Drawn]:
    """Plans are told apart by a rough unit; the one that is chosen then gives the true unit."""
    scale, chosen = drawing_scale(drawing, strokes, options), strokes
    plans = None
    for _ in range(0 if options.window else 2):
        rough_m, plans = scale.unit_m, separate_plans(strokes, scale.unit_m)
        window = plans.windows[0] if plans and plans.windows else None
        if window is None and chosen is strokes:
            break
        chosen = _windowed(strokes, window, _OF_PLANS)
        scale = drawing_scale(drawing, chosen, options)
        if scale.unit_m == rough_m:
            break
    remarks.on_scale(scale, of_one_plan=plans is not None and len(plans.windows) > 1)
    if plans:
        kept = set(lines_by(chosen, _OF_PLANS))
        remarks.on_plans(plans, [s for s in lines_by(strokes, _OF_PLANS) if s not in kept])
    return scale.unit_m, chosen


def _typed_plans(
    drawing: Drawing, strokes: Drawn, file: str, options: ReadOptions, remarks: Remarks
) -> tuple[float, Drawn]:
    plans = ordered(options.plans, len(options.storey_heights_m), file)
    scale = drawing_scale(drawing, _windowed(strokes, plans[0].window, ROLES), options)
    stack = stacked(strokes, plans, scale.unit_m, file)
    remarks.on_scale(scale)
    remarks.findings += stack.findings
    for doubt in stack.doubts:
        remarks.ask(doubt)
    return scale.unit_m, stack.strokes


def _part_columns_from_walls(strokes: Drawn, found: Survey) -> None:
    shared = {layer for layer, meaning in found.layers.items() if meaning.with_columns}
    if columns := columns_among(strokes.get("walls", ()), shared):
        strokes.setdefault("columns", []).extend(s for s in strokes["walls"] if s in columns)
        strokes["walls"] = [stroke for stroke in strokes["walls"] if stroke not in columns]


def _storeys(
    strokes: Drawn, file: str, options: ReadOptions, remarks: Remarks
) -> tuple[tuple[Storey, ...], Drawn, bool]:
    """The storeys, the strokes with theirs, and whether the drawing has heights of its own."""
    if not options.plans and (levels_m := floor_levels(strokes)):
        storeys, strokes = _split_by_level(strokes, levels_m, file, options, remarks)
        return storeys, strokes, True
    if not options.storey_heights_m and lines_by(strokes, SUPPORTS):
        remarks.findings.append(info("layout.nominal_storey", height=_NOMINAL_STOREY_M))
    count = max((plan.storeys[1] for plan in options.plans), default=1)
    return stacked_storeys(options.storey_heights_m or (_NOMINAL_STOREY_M,) * count), strokes, False


def _split_by_level(
    strokes: Drawn, found_m: list[float], file: str, options: ReadOptions, remarks: Remarks
) -> tuple[tuple[Storey, ...], Drawn]:
    typed = len(set(options.levels_m)) > 1
    storeys = storeys_between(options.levels_m if typed else found_m)
    if len(storeys) > MOST_STOREYS:
        raise InputError("input.too_many_storeys", file=file, limit=MOST_STOREYS)
    if not typed:
        reason = message("layout.three_dimensions", levels=[f"{z:g}" for z in found_m])
        remarks.ask(Doubt(reason, ("layout.levels_m",), declines=True), found_m)
    if options.storey_heights_m:
        remarks.findings.append(info("layout.heights_unused"))
    plans = cut_into_plans(strokes, storeys)
    if are_panels(plans.get("walls", [])):
        plans["walls"] = thickened(plans["walls"], options.wall_thickness_m or _NOMINAL_WALL_M)
        if not options.wall_thickness_m:
            reason = message("layout.bare_panels", thickness=_NOMINAL_WALL_M)
            remarks.ask(Doubt(reason, ("layout.wall_thickness_m",), declines=True), _NOMINAL_WALL_M)
    return storeys, plans


def _members(
    strokes: Strokes, storeys: Sequence[Storey], options: ReadOptions, left: Leftovers
) -> list[Member]:
    plans: dict[tuple[int, ...], Drawn] = {}
    for role in (*SUPPORTS, "wall_openings", "beams", "slabs", "slab_openings"):
        for stroke in strokes.get(role, ()):
            plans.setdefault(stroke.storeys, {}).setdefault(role, []).append(stroke)
    members = [
        member
        for numbers, plan in sorted(plans.items())
        for member in members_in(plan, [storeys[n] for n in numbers] or storeys, options, left)
    ]
    footings = [s for s in strokes.get("footings", ()) if s.storeys[:1] in ((), (0,))]
    return members + footings_in(footings, members, storeys[0].elevation_m, left)
