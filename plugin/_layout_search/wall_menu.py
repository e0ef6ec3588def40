"""Edits that together make or change one diaphragm, each with what it does to the block.

Touching walls are far stiffer than their sum, so a choice is a whole group of them. Its stiffness
comes from the same extraction and formulas as in the check.
"""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ...calc.diaphragms.building import Building
from ...calc.diaphragms.frame import Stiffness
from ...calc.diaphragms.members import stiffness_of
from ...calc.diaphragms.screening import Screen
from ...calc.selection import Menu
from ...calc.working import Draft
from ...common.errors import OutOfScope
from ...common.progress import counted
from ...common.types import Array
from ...geometry.building import BuildingGeometry
from ...geometry.diaphragms import Diaphragm, Piece, column_plan, find_bracing
from ...geometry.model import Member
from ...geometry.shapes import near_pairs
from ...geometry.typed import typed_member
from .._building import inputs
from .._building.shapes import shape_of
from .._discipline import Job
from .._project import building as typed
from .wall_edits import TOUCH_M, WallEdit

_MOST_GROUPS = 2500  # larger groups are tried only while there are no more than this
_MOST_FORMS = 200  # and new forms of them only until so many have been worked out
_LARGEST_GROUP = 4

Group = tuple[WallEdit, ...]


@dataclass(frozen=True, eq=False)
class Choice:
    """What a group of edits leaves standing in place of the diaphragms that it has `joined`."""

    edits: Group
    joined: tuple[Diaphragm, ...]
    plan: BaseGeometry
    stiffness: Array


def wall_menu(
    block: "Block", edits: Sequence[WallEdit], out_of_time: Callable[[], bool]
) -> tuple[Menu, list[Choice]]:
    """Two choices conflict if they touch the same column or the same diaphragm."""
    touched = dict(zip(edits, block.touched_by(edits), strict=True))
    choices = []
    for group in counted(_groups(touched)):
        if out_of_time() and len(group) > 1:
            break
        if choice := block.choice_of(group, set().union(*(touched[edit] for edit in group))):
            choices.append(choice)
    groups = [choice.edits for choice in choices]
    effects = [c.stiffness - sum(block.standing[d] for d in c.joined) for c in choices]
    things = {thing: n for n, thing in enumerate(set().union(*touched.values()))}
    holds = np.zeros((len(groups), len(things)), np.float32)
    for number, group in enumerate(groups):
        holds[number, [things[thing] for edit in group for thing in touched[edit]]] = 1
    menu = Menu(
        costs=np.array([abs(sum(edit.area_m2 for edit in group)) for group in groups]),
        start=sum(block.standing.values(), np.zeros(6)),
        effects=np.reshape(effects, (-1, 6)).T,
        conflicts=holds @ holds.T > 0,
        utilisation=block.screen.utilisation,
        promise=block.screen.promise,
    )
    return menu, choices


def _groups(touched: dict[WallEdit, set[Hashable]]) -> list[Group]:
    """Connected sets, the smallest first. Each wall is thickened alone, and only once."""
    edits = list(touched)
    linked = [
        {
            n
            for n, other in enumerate(edits)
            if touched[edit] & touched[other] and "thicken" not in (edit.action, other.action)
        }
        for edit in edits
    ]
    size = [frozenset([n]) for n in range(len(edits))]
    found = list(size)
    for _ in range(_LARGEST_GROUP - 1):
        size = list({g | {n} for g in size for own in g for n in linked[own] - g})
        if len(found) + len(size) > _MOST_GROUPS:
            # A long straight wall is the likeliest of the larger groups to be wanted.
            size = [g for g in size if is_straight([edits[n] for n in g])]
        found += sorted(size, key=sorted)
    return [tuple(edits[n] for n in sorted(group)) for group in found]


def is_straight(edits: Sequence[WallEdit]) -> bool:
    return bool(np.ptp(shapely.get_coordinates([e.axis for e in edits]), axis=0).min() < 0.3)


@dataclass(frozen=True, eq=False)
class Block:
    """A building's lowest storey, as the screen sees it."""

    job: Job
    geometry: BuildingGeometry
    building: Building
    screen: Screen
    _by_form: dict[Hashable, list[Stiffness] | None] = field(default_factory=dict)

    @cached_property
    def standing(self) -> dict[Diaphragm, Array]:
        """The stiffness of each diaphragm; none is counted for one that stops short of the top."""
        top = len(self.geometry.braced) - 1
        found = {}
        for diaphragm in self.geometry.diaphragms:
            pieces = [
                p for p in diaphragm.pieces if not p.storey and diaphragm.pieces[-1].storey == top
            ]
            found[diaphragm] = self._summed(self._stiffnesses(pieces, self._own[diaphragm]) or ())
        return found

    def touched_by(self, edits: Sequence[WallEdit]) -> list[set[Hashable]]:
        """The columns and the diaphragms that each edit touches, and the edit itself."""
        layout = self.geometry.layout
        columns = layout.in_storey("column", 0)
        things: list[Hashable] = [*columns, *self.geometry.diaphragms]
        plans = [column_plan(column, layout.storeys[0]) for column in columns]
        plans += [diaphragm.base for diaphragm in self.geometry.diaphragms]
        touched: list[set[Hashable]] = [{edit} for edit in edits]
        for edit, thing in near_pairs([edit.plan for edit in edits], plans, TOUCH_M):
            touched[edit].add(things[thing])
        return touched

    def choice_of(self, group: Group, touched: set[Hashable]) -> Choice | None:
        """None for a group that cannot be described, or is too dear to work out."""
        joined = [d for d in self.geometry.diaphragms if d in touched]
        own = [self._own[d] for d in joined if self._own[d] != typed.Diaphragm()]
        if len(own) > 1:
            return None
        members = self._members(group, touched, joined)
        # On a regular grid the same few forms stand in many places.
        plans = shapely.get_coordinates([member.plan for member in members])
        corner_m = plans.min(axis=0)
        form = (*joined, (np.round(plans - corner_m, 4) + 0.0).tobytes())
        if form not in self._by_form:
            if len(self._by_form) > _MOST_FORMS and len(group) > 2 and not is_straight(group):
                return None
            found = self._stiffnesses(self._pieces(members), own[0] if own else typed.Diaphragm())
            self._by_form[form] = found and [_shifted(wall, -corner_m) for wall in found]
        if (walls := self._by_form[form]) is None:
            return None
        stiffness = self._summed([_shifted(wall, corner_m) for wall in walls])
        plan = shapely.GeometryCollection([member.plan for member in members])
        return Choice(group, tuple(joined), plan, stiffness)

    @cached_property
    def _own(self) -> dict[Diaphragm, typed.Diaphragm]:
        overrides = inputs.overrides_of(self.job.project, self.geometry)
        return dict(zip(self.geometry.diaphragms, overrides, strict=True))

    def _members(
        self, group: Group, touched: set[Hashable], joined: list[Diaphragm]
    ) -> list[Member]:
        layout = self.geometry.layout
        kept = [m for d in joined for p in d.pieces if not p.storey for m in (*p.walls, *p.columns)]
        kept += [column for column in layout.in_storey("column", 0) if column in touched]
        gone = {edit.old for edit in group}
        built = (edit.plan for edit in group if edit.action != "remove")
        return [
            *(member for member in dict.fromkeys(kept) if member not in gone),
            *(typed_member("wall", "new", layout.storeys, range(1), plan) for plan in built),
        ]

    def _pieces(self, members: list[Member]) -> list[Piece]:
        layout = replace(self.geometry.layout, members=tuple(members))
        bracing = find_bracing(layout, [self.geometry.floors[0].plan], self.job.options)
        return [piece for diaphragm in bracing.diaphragms for piece in diaphragm.pieces]

    def _stiffnesses(self, pieces: Sequence[Piece], own: typed.Diaphragm) -> list[Stiffness] | None:
        project, storey_m = self.job.project, self.geometry.braced[0].height_m
        makeup = inputs.makeup_of(
            project, project.building or typed.Building(), own, self.job.tables
        )
        assert makeup is not None
        ratio = inputs.overlaid(project.precast, own.precast).vent_block_solid_ratio
        try:
            return [
                stiffness_of(
                    Draft(self.job.tables),
                    shape_of(piece, storey_m, ratio),
                    makeup,
                    humid=self.building.humid,
                    storey_m=storey_m,
                    height_m=self.screen.height_m,
                )[2].stiffness
                for piece in pieces
            ]
        except OutOfScope:
            return None

    def _summed(self, walls: Sequence[Stiffness]) -> Array:
        return sum((self.screen.terms_of(wall) for wall in walls), np.zeros(6))


def _shifted(wall: Stiffness, by_m: Array) -> Stiffness:
    return replace(wall, shear_centre_m=wall.shear_centre_m + by_m)
