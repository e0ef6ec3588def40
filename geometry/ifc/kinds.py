"""What an element is by itself. Its class is believed until its name and shape say otherwise."""

from typing import Any

from ..model import Kind
from ..shapes import SHORTEST_PYLON_M, is_pylon
from .parts import Part
from .traits import Traits
from .words import is_brace, is_fitting, is_landing, kinds_named

CLASS_KINDS: dict[str, Kind | None] = {
    "IfcWall": "wall",
    "IfcColumn": "column",
    "IfcBeam": "girder",
    "IfcSlab": "slab",
    "IfcRoof": "slab",
    "IfcFooting": "footing",
    "IfcPile": "pile",
    "IfcMember": None,
    "IfcPlate": None,
    "IfcBuildingElementProxy": None,
}
_NO_STRUCTURE = ("IfcCurtainWall", "IfcRailing", "IfcStair", "IfcRamp", "IfcDoor", "IfcWindow")
_LOWEST_WALL_M = 1.8
_THINNEST_SOLID_M = 0.11
_NARROWEST_SLAB_M = 1.5  # a narrower one with no name may be a band beam
_TALLEST_CAP_M = 1.5


def is_worth_reading(traits: Traits, whole: Any) -> bool:
    """For a class that names no kind: most of its elements are mullions, trim and furniture."""
    if whole is not None and any(map(whole.is_a, _NO_STRUCTURE)):
        return False
    if traits.purpose in ("BRACE", "MULLION") or is_brace(traits.words):
        return False
    return bool(kinds_named(traits.words)) or "concrete" in traits.stuffs


def recognise(part: Part, whole: Any) -> None:
    kind, words = part.class_kind, part.traits.words
    part.kind = kind
    if kind == "pile" or part.instance.is_a("IfcRoof"):
        return
    if kind == "slab" and _is_landing(part, whole):
        part.leave_out("landings")
    elif kind in (None, "girder", "column") and is_fitting(words) and not _confirmed(part):
        part.leave_out("fittings")
    elif part.traits.purpose == "BASESLAB" and part.fits("slab"):
        part.kind = "footing"
    elif named := _kind_named(part):
        part.become(named, "name")
    elif shaped := _kind_shaped(part):
        part.become(shaped, "shape")
    elif kind in ("column", "girder", "slab") and _is_small(part, kind):
        part.leave_out("fittings")


def _is_landing(part: Part, whole: Any) -> bool:
    in_stair = whole is not None and (whole.is_a("IfcStair") or whole.is_a("IfcRamp"))
    small_and_named = is_landing(part.traits.words) and part.size_m[1] < 2
    return part.traits.purpose == "LANDING" or in_stair or small_and_named


def _confirmed(part: Part) -> bool:
    return part.class_kind in kinds_named(part.traits.words)


def _kind_named(part: Part) -> Kind | None:
    """Another kind than its class's, that its name gives and its shape bears out."""
    kind = part.class_kind
    named = [k for k in kinds_named(part.traits.words) if k != kind and _could_be(part, k)]
    if not named:
        return None
    if kind == "wall":  # a cap is often drawn with the wall tool
        low = part.height_m <= _TALLEST_CAP_M
        return "footing" if "footing" in named and low and not _confirmed(part) else None
    if kind == "slab":  # a pitched roof has the outline of anything
        return next((k for k in named if k == "footing" or not part.fits("slab")), None)
    if kind == "column" and "wall" in named and is_pylon(*part.size_m):
        return "wall"
    if kind is not None and _confirmed(part) and part.fits(kind):
        return None
    if kind == "footing":
        return "pile" if "pile" in named else None
    return named[0]


def _could_be(part: Part, kind: Kind) -> bool:
    """A name may only say where an element is, so its shape must be plainly of the other kind."""
    if not part.fits(kind):
        return False
    (length_m, width_m), height_m, stuffs = part.size_m, part.height_m, part.traits.stuffs
    if kind == "slab":
        return length_m >= _NARROWEST_SLAB_M and width_m >= max(0.55, 1.2 * height_m)
    if kind == "wall" and part.class_kind == "column":
        return length_m >= max(SHORTEST_PYLON_M, 3 * width_m)
    if kind == "wall":
        return bool(stuffs & {"concrete", "masonry"}) or (
            stuffs <= {"unknown"} and height_m >= _LOWEST_WALL_M
        )
    return not (kind == "footing" and part.class_kind == "column" and height_m > _TALLEST_CAP_M)


def _kind_shaped(part: Part) -> Kind | None:
    kind, stuffs = part.class_kind, part.traits.stuffs
    if kind in ("wall", "slab"):
        return None
    (length_m, width_m), height_m = part.size_m, part.height_m
    if kind == "footing":
        return "pile" if part.fits("pile") and height_m >= max(3.0, 4 * length_m) else None
    solid = "concrete" in stuffs or (kind is not None and stuffs <= {"unknown"})
    if not solid or (kind == "girder" and _confirmed(part)):
        return None
    # A pylon stays a column, as it does on a drawing's layer of columns.
    if kind != "column" and height_m >= _LOWEST_WALL_M and width_m >= _THINNEST_SOLID_M:
        if is_pylon(length_m, width_m):
            # The outline of a truss or a sloping beam is a wall's too.
            return "wall" if part.fits("wall") and _is_full(part) else None
        if height_m >= 2 * length_m and _is_full(part):
            return "column"
    if width_m >= max(_NARROWEST_SLAB_M, 4 * height_m) and height_m >= 0.05:
        # So is the outline of a curved beam a slab's.
        drawn_m2 = sum(prism.plan.area for prism in part.read("shadow").prisms)
        return "slab" if drawn_m2 >= 0.6 * part.plan.area else None
    return None


def _is_full(part: Part) -> bool:
    return part.volume_m3() >= 0.6 * part.plan.area * part.height_m


def _is_small(part: Part, kind: Kind) -> bool:
    """A plate, an anchor or an insert. A block of another shape is kept, and may yet be a cap."""
    (length_m, width_m), height_m = part.size_m, part.height_m
    if kind == "slab":
        return length_m < 0.6
    if kind == "column" and min(width_m, height_m) >= 0.1:  # a stub through a floor
        return False
    return max(length_m, height_m) < 0.5 or min(width_m, height_m) < 0.03
