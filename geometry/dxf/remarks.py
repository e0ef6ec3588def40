"""What the engineer is told about a drawing: findings, doubts, and lines for a project file."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

from ezdxf.document import Drawing

from ...common.entries import Entry
from ...common.messages import Finding, Message, info, message, warning
from ..model import Doubt, Member
from ..options import ReadOptions, Window
from ..strokes import ROLES, Role, Stroke
from .members import Leftovers
from .names import decoded
from .outlines import Outline
from .plans import Plans
from .roles import (
    Meaning,
    is_architectural,
    is_default,
    is_own,
    says_bearing,
    says_hatching,
    storey_named,
)
from .scale import Scale
from .survey import Survey
from .walls import without_partitions

_PARTITION_M = 0.125  # half a brick, and a little more
_PARTITION_SHARE = 0.02  # of the walls' area
_LOST_WITH_BUILDING: tuple[Role, ...] = ("walls", "vent_blocks", "wall_openings", "slabs")
_NEEDED_BY: dict[Role, Literal["building", "piles", "hydraulic", "line"]] = {
    "bracing": "building",
    "equipment": "building",
    "piles": "piles",
    "pile_caps": "piles",
    "track": "line",
    "masts": "line",
    "sections": "hydraulic",
    "rebar": "hydraulic",
}


@dataclass
class Remarks:
    findings: list[Finding] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)
    entries: list[Entry] = field(default_factory=list)

    def ask(self, doubt: Doubt, example: object = None, source_ids: Sequence[str] = ()) -> None:
        """The example is the likeliest value of the doubt's first key."""
        self.doubts.append(doubt)
        self.findings.append(Finding("warning", doubt.message, tuple(sorted(set(source_ids)))))
        if example is not None:
            self.entries.append(Entry(doubt.keys[0], example, doubt.message))

    def on_scale(self, scale: Scale, *, of_one_plan: bool = False) -> None:
        """The other plans of a drawing may have other scales, so theirs is not filled in."""
        reason, filled = scale.finding.message, scale.sure and not of_one_plan
        self.findings.insert(0, scale.finding)
        self.entries.insert(
            0, Entry("layout.unit_m", scale.unit_m, reason, filled, optional=scale.sure)
        )
        if not scale.sure:
            self.doubts.append(Doubt(reason, ("layout.unit_m",), "everything", declines=True))

    def on_plans(self, plans: Plans, outside: Sequence[Stroke]) -> None:
        if plans.frames > 1 and not plans.has_slab:
            self.findings.append(warning("layout.joined_frames", count=plans.frames))
        if not plans.windows:
            return
        window, handles = list(plans.windows[0]), [stroke.handle for stroke in outside]
        shown = [_typed(window) for window in plans.windows]
        if len(shown) > 1:
            reason = message("layout.several_plans", count=len(shown), windows=shown)
            self.ask(Doubt(reason, ("layout.window",), declines=True), window)
            rows = [
                {"storeys": [n, n], "window": list(corners)}
                for n, corners in enumerate(sorted(plans.windows), 1)
            ]
            note = message("layout.or_plans")
            self.entries.append(Entry("layout.plans", rows, note, optional=True))
        elif outside:
            said = warning("layout.outside_plan", handles, count=len(outside), window=shown[0])
            if plans.has_slab:
                self.findings.append(said)
            else:
                self.ask(Doubt(said.message, ("layout.window",)), window, handles)

    def on_roles(self, found: Survey, *, walls_unsure: bool) -> None:
        """Each role's layers and blocks with the reason, and the layers that have none."""
        # Listing the walls' layers says that all their walls bear, which is not known of the
        # plan or the scale that the engineer has yet to choose.
        unsure = walls_unsure or any(doubt.declines for doubt in self.doubts)
        weak = {*found.by_shape, *(["walls"] if unsure else [])}
        asked = {key for doubt in self.doubts for key in doubt.keys}
        shared = any(meaning.with_columns for meaning in found.layers.values())
        held = {*found.strokes, *(["columns"] if shared else [])} - set(found.dismissed)
        for role in (role for role in ROLES if role in held):
            layers = {n: m for n, m in sorted(found.layers.items()) if _holds(m, role)}
            blocks = {
                n: m for n in sorted(found.named_blocks) if (m := found.blocks[n]).role == role
            }
            label = message(f"role.{role}")
            # A listed block takes its role on any layer, and a listed layer stops the guessing.
            safe = role not in weak and found.passed_over.isdisjoint(blocks)
            for key, names in (("layers", layers), ("blocks", blocks)):
                if names:
                    reason = _reason(list(names.values()), by_shape=role in found.by_shape)
                    code = "layout.layer_role" if key == "layers" else "layout.block_role"
                    said = message(code, role=label, names=list(names), reason=reason)
                    self.findings.append(Finding("info", said))
                    entry = f"layout.{key}.{role}"
                    self.entries.append(Entry(entry, list(names), said, safe, entry not in asked))
        unused = {n: m for n, m in sorted(found.layers.items()) if m.role not in held}
        if partitions := [name for name, meaning in unused.items() if meaning.partition]:
            self.findings.append(info("layout.partition_layers", layers=partitions))
        if ignored := [n for n in unused if n != "0" and not is_own(n) and n not in partitions]:
            self.findings.append(info("layout.ignored_layers", layers=ignored))

    def on_losses(self, found: Survey, options: ReadOptions) -> tuple[str, ...]:
        """Gives the ids of the walls and slabs that are lost, and of whatever is excluded."""
        lost = [entity for entity in found.unreadable if entity.role not in found.dismissed]
        if lost:
            kinds, handles = sorted({e.kind for e in lost}), [e.handle for e in lost]
            self.findings.append(
                warning("layout.unreadable", handles, count=len(lost), kinds=kinds)
            )
        for code, handles in (
            ("layout.pictured", found.pictured),
            ("layout.empty_hatches", found.empty_hatches),
            ("layout.clipped", found.clipped),
        ):
            if handles:
                self.findings.append(warning(code, handles, count=len(handles)))
        needed = {entity.role for entity in lost if entity.handle not in options.exclude}
        self.doubts += [
            Doubt(message("layout.lost", role=message(f"role.{role}")), ("layout.exclude",), scope)
            for role, scope in _NEEDED_BY.items()
            if role in needed
        ]
        unread = [e for e in lost if e.role in _LOST_WITH_BUILDING or e.handle in options.exclude]
        return tuple(sorted({entity.handle for entity in unread}))

    def on_leftovers(self, left: Leftovers, walls: Sequence[Member]) -> None:
        def handles(outlines: Sequence[Outline]) -> list[str]:
            return [handle for outline in outlines for handle in outline.handles]

        for code, outlines in (
            ("layout.stray_wall_lines", left.wall_lines),
            ("layout.stray_lines", left.other_lines),
            ("layout.windows", left.windows),
            ("layout.fitted", left.fitted),
            ("layout.strip_footings", left.ground),
            ("layout.opening_height_unknown", left.heightless),
        ):
            if outlines:
                layers = sorted({outline.layer for outline in outlines})
                self.findings.append(
                    warning(code, handles(outlines), count=len(outlines), layers=layers)
                )
        if left.partitions:
            count = len(left.partitions)
            self.findings.append(info("layout.partitions", handles(left.partitions), count=count))
        if left.copies:
            self.findings.append(info("layout.copies", count=left.copies))
        if masonry := sorted({wall.name for wall in walls if wall.masonry}):
            self.findings.append(warning("layout.masonry_layers", layers=masonry))

    def on_bearing(
        self,
        drawing: Drawing,
        found: Survey,
        drawn: Sequence[Stroke],
        walls: Sequence[Member],
        options: ReadOptions,
    ) -> bool:
        """Whether a guessed wall layer may hold walls that do not brace. Asks if it seems to."""
        if "walls" in options.layers or not walls:
            return False
        layers = {s.layer for s in drawn if found.layers[s.layer].role == "walls"}
        off = {
            decoded(x.dxf.name).casefold() for x in drawing.layers if x.is_off() or x.is_frozen()
        }
        hidden = {n for n in layers if n.casefold() in off and not says_hatching(n)}
        unsaid = {n for n in layers if not says_bearing(n) and not is_default(n, "walls")}
        said = {n for n in layers if says_bearing(n)}
        thin = set() if options.partition_thickness_m else _with_partitions(walls, unsaid)
        doubtful = sorted(hidden | {n for n in layers if is_architectural(n)})
        if doubtful:
            self.findings.append(warning("layout.doubtful_layers", layers=doubtful))
        if thin:
            reason = message("layout.thin_walls", layers=sorted(thin), thickness=_PARTITION_M)
            self.ask(Doubt(reason, ("layout.partition_thickness_m",)), _PARTITION_M)
        if mixed := sorted((unsaid if said else set()) | (hidden if layers - hidden else set())):
            self.ask(Doubt(message("layout.maybe_bearing", layers=mixed), ("layout.layers.walls",)))
        if overlaid := len({storey_named(name) for name in layers} - {""}) > 1:
            named = sorted(name for name in layers if storey_named(name))
            reason = message("layout.storey_layers", layers=named)
            self.ask(Doubt(reason, ("layout.layers.walls",), declines=True))
        return bool(thin or mixed or doubtful or overlaid)


def _with_partitions(walls: Sequence[Member], layers: set[str]) -> set[str]:
    outlines = [
        Outline(w.plan, w.source_ids, w.name) for w in walls if w.bearing and w.name in layers
    ]
    thin = without_partitions(outlines, _PARTITION_M)[1]
    many = sum(o.shape.area for o in thin) > _PARTITION_SHARE * sum(o.shape.area for o in outlines)
    return {outline.layer for outline in thin} if many else set()


def _holds(meaning: Meaning, role: Role) -> bool:
    return meaning.role == role or (meaning.with_columns and role == "columns")


def _reason(meanings: Sequence[Meaning], *, by_shape: bool) -> Message:
    if by_shape:
        return message("layout.by_shape")
    words = sorted({word for meaning in meanings for word in meaning.words})
    return message("layout.by_words", words=words) if words else message("layout.by_project")


def _typed(window: Window) -> str:
    """As the project file takes it."""
    return "[" + ", ".join(f"{value:.12g}" for value in window) + "]"
