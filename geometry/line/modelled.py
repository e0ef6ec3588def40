"""The masts and crossings of an IFC model, whatever class they were given."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import shapely

from ...common.messages import Finding, message, warning
from ...common.types import Array, Point
from ..ifc.own_line import holds_own_line
from ..ifc.placements import matrix_of, vector_of
from ..ifc.solids import MALFORMED, MISPLACED_M, Solids
from ..ifc.traits import TraitIndex, name_of, text_of
from ..ifc.units import unit_size
from ..model import DEEPEST_NESTING
from ..options import matches
from ..shapes import long_axis
from .alignments import Alignments, properties_of, read_alignments
from .axis import chords_of, leftwards
from .found import Found, Post, Tie, attributes_from
from .written import written_line

_BESIDE_M = (1.5, 15.0)
_MAST = re.compile(r"\b(masts?|poles?|опор[аы]|стойк[аи]|мачт[аы]|діңгек|\w*leitungsmast)\b")
_OF_THE_LINE = re.compile(r"catenary|\bo[cl][se]\b|контактн")
_CROSSING = re.compile(r"portal|head ?span|cross ?span|gantry|поперечин|ригел")
_OTHER = re.compile(
    r"foundation|footing|cantilever|bracket|\bguy|wire|insulator|light|lamp"
    r"|фундамент|консол|кронштейн|оттяжк|провод|трос|изолятор|освещени"
)
_NEVER = ("IfcFooting", "IfcDeepFoundation", "IfcFeatureElement", "IfcSlab", "IfcWall")
_UPRIGHT = ("IfcColumn", "IfcMember", "IfcSignal", "IfcBuildingElementProxy", "IfcElementAssembly")


def modelled_line(model: Any, file: str, mast_names: Sequence[str]) -> Found:
    """`mast_names` are patterns for the name, type or class of the masts."""
    solids = Solids(file, unit_size(model, "LENGTHUNIT"), unit_size(model, "PLANEANGLEUNIT"))
    if holds_own_line(model):
        return written_line(model, solids, file)
    alignments = read_alignments(model, solids)
    if not alignments.tracks:
        return Found(findings=alignments.findings)
    placer, findings = _Placer(solids, alignments), list(alignments.findings)
    masts, crossings = _named(model, mast_names)
    guessed = not (masts or mast_names)
    if guessed:
        masts = [e for e in model.by_type("IfcElement") if _stands_beside(e, solids.unit_m)]
    posts = []
    for mast in masts:
        try:
            posts.append(placer.post(mast, findings))
        except MALFORMED:
            findings.append(warning("line.unplaced", [mast.GlobalId], name=name_of(mast)))
    if guessed and masts:
        names = list(dict.fromkeys(name_of(mast) or mast.is_a() for mast in masts))
        findings.append(warning("line.masts_guessed", (m.GlobalId for m in masts), names=names))
        posts = [replace(post, doubt=message("line.masts_guessed", names=names)) for post in posts]
    ties = [tie for element in crossings if (tie := placer.tie(element))]
    return Found(alignments.tracks, tuple(posts), tuple(ties), tuple(findings))


def _named(model: Any, patterns: Sequence[str]) -> tuple[list[Any], list[Any]]:
    """The masts, but not their parts, and what may be crossings."""
    index, masts, crossings = TraitIndex(model), {}, []
    for element in model.by_type("IfcElement"):
        names = [*index.of(element).words.split(" | "), name_of(element)]
        if element.is_a("IfcElementAssembly"):
            names.append(text_of(element.PredefinedType))
        words = " ".join(
            re.findall(r"[^\W\d_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", " ".join(names)))
        )
        words = words.casefold()
        if patterns:
            is_mast = any(
                matches(name, patterns) for name in (*names, element.is_a(), element.GlobalId)
            )
        else:
            is_mast = _reads_as_mast(element, words)
        if is_mast:
            masts[element.id()] = element
        elif _CROSSING.search(words):
            crossings.append(element)
    wholes = {n: index.wholes[n].id() for n in masts if n in index.wholes}
    return [masts[n] for n in sorted(masts) if wholes.get(n) not in masts], crossings


def _reads_as_mast(element: Any, words: str) -> bool:
    """The word that comes first says what it is: "mast with guy", but "guy of a mast"."""
    if any(map(element.is_a, _NEVER)):
        return False
    named, other = _MAST.search(words), _OTHER.search(words)
    if named:
        joined = other and words[named.end() : other.start()].strip() in ("", "s")
        return not other or (named.start() < other.start() and not joined)
    upright = element.is_a("IfcColumn")
    return upright and not other and bool(_OF_THE_LINE.search(words) or _CROSSING.search(words))


def _stands_beside(element: Any, unit_m: float) -> bool:
    placement = element.ObjectPlacement
    if not (
        placement and placement.is_a("IfcLinearPlacement") and any(map(element.is_a, _UPRIGHT))
    ):
        return False
    location = placement.RelativePlacement and placement.RelativePlacement.Location
    aside = location and location.is_a("IfcPointByDistanceExpression") and location.OffsetLateral
    return bool(aside) and _BESIDE_M[0] <= abs(aside) * unit_m <= _BESIDE_M[1]


class _Placer:
    """Follows a linear placement along the axis that was read, which needs no geometry kernel."""

    def __init__(self, solids: Solids, alignments: Alignments) -> None:
        self._solids, self._by_curve = solids, alignments.by_curve
        chords = [chords_of(track.axis.trace[1]) for track in alignments.tracks]
        self._axes = shapely.STRtree(np.concatenate(chords))

    def post(self, mast: Any, findings: list[Finding]) -> Post:
        attributes = self._attributes(mast)
        (x, y), slip_m = self._origin(mast.ObjectPlacement)
        name, doubt = name_of(mast), None
        if slip_m > MISPLACED_M:
            doubt = message("line.misplaced", name=name, slip=slip_m)
            findings.append(Finding("warning", doubt, (mast.GlobalId,)))
        if not self._beside_a_track((x, y)) and (plan := self._plan(mast, lowest=True)):
            x, y = plan.centroid.x, plan.centroid.y  # its body is in world axes
        number = re.search(r"(?<![\w.,-])\d+\w?$|(?<=[^\W\d])[-_]?\d+$", name)
        if number and "NUMBER" not in attributes:
            attributes["NUMBER"] = number[0].lstrip("-_")
        return Post((x, y), (mast.GlobalId,), attributes, doubt)

    def tie(self, element: Any) -> Tie | None:
        try:
            plan = self._plan(element, lowest=False)
        except MALFORMED:
            return None
        if plan is None:
            return None
        first, last = long_axis(plan)[0].coords
        ends_m = (first[0], first[1]), (last[0], last[1])
        return Tie(ends_m, (element.GlobalId,), name_of(element), self._attributes(element))

    def _attributes(self, element: Any) -> dict[str, str]:
        """Opora's own results are never read back."""
        texts = {}
        for pset, name, value in properties_of(element):
            scale = self._solids.unit_m if "LengthMeasure" in value.is_a() else None
            if not text_of(pset).startswith("Opora_"):
                texts[text_of(name)] = f"{value[0] * scale:g}" if scale else text_of(str(value[0]))
        return attributes_from(texts)

    def _beside_a_track(self, point_m: Point) -> bool:
        _, distances_m = self._axes.query_nearest(shapely.Point(point_m), return_distance=True)
        return bool(_BESIDE_M[0] <= distances_m[0] <= _BESIDE_M[1])

    def _plan(self, element: Any, *, lowest: bool) -> Any:
        prisms = self._solids.body(element, "hull").prisms
        if not prisms:
            return None
        if lowest:
            return min(prisms, key=lambda prism: prism.bottom_m).plan
        return shapely.GeometryCollection([prism.plan for prism in prisms]).convex_hull

    def _origin(self, placement: Any) -> tuple[Point, float]:
        """In world metres, and how far from there its stored position is."""
        inner, current = np.eye(4), placement
        for _ in range(DEEPEST_NESTING):
            if current is None or not current.is_a("IfcLocalPlacement"):
                break
            inner, current = matrix_of(current.RelativePlacement) @ inner, current.PlacementRelTo
        linear = current is not None and current.is_a("IfcLinearPlacement")
        location = current.RelativePlacement.Location if linear else None
        if location is None or location.BasisCurve.id() not in self._by_curve:
            x, y = self._solids.placement(placement)[:2, 3].tolist()
            return (x, y), 0.0
        origin_m, along = self._along_axis(location)
        own_x = current.RelativePlacement.RefDirection
        across = along if own_x is None else np.array(vector_of(own_x)[:2])
        offset_m = inner[:2, 3] * self._solids.unit_m
        x, y = (origin_m + offset_m[0] * across + offset_m[1] * leftwards(across)).tolist()
        return (x, y), self._slip_m(current, origin_m)

    def _along_axis(self, location: Any) -> tuple[Array, Array]:
        unit_m, axis = self._solids.unit_m, self._by_curve[location.BasisCurve.id()].axis
        foot_m, along = axis.at(location.DistanceAlong[0] * unit_m)
        shift = (location.OffsetLongitudinal or 0.0) * along
        shift = shift + (location.OffsetLateral or 0.0) * leftwards(along)
        return foot_m + shift * unit_m, along

    def _slip_m(self, placement: Any, origin_m: Array) -> float:
        """Programs store it in the world's axes or in the alignment's, so either will do."""
        if placement.CartesianPosition is None:
            return 0.0
        stored = np.append(vector_of(placement.CartesianPosition.Location), 1.0)
        frames = (self._solids.placement(outer) for outer in (placement.PlacementRelTo, None))
        return min(math.dist((frame @ stored)[:2], origin_m) for frame in frames)
