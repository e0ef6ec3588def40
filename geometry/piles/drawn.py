"""Piles and caps from a plan's strokes, whatever symbols they are drawn with."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import shapely
from shapely.geometry.base import BaseGeometry

from ...common.graph import components
from ...common.messages import Finding, info, warning
from ...common.types import Point
from ..dxf.outlines import areas_of, faces_of, joined, lines_in
from ..shapes import centre_of, copies_among, long_axis, near_pairs
from ..strokes import Reference, Stroke
from .model import Cap, Found, Pile
from .notes import (
    Pairs,
    is_unread,
    loading_in,
    loading_of_cap,
    loads_written,
    looks_like_load,
    notes_of,
)
from .sections import CrossSection, recognised

_SMALLEST_M2, _LARGEST_M = 0.007, 2.5  # of a pile's section
_SAME_SHAPE = 0.05  # of the area
_COAXIAL_M = 0.01
_LEAST_PILE_M2 = 0.03  # a smaller figure within an outline is a marker
_LEAST_BORE = 0.1  # of the area; anything smaller marks the centre


@dataclass(frozen=True, eq=False)
class _Figure:
    shape: BaseGeometry
    handles: tuple[str, ...]
    layer: str
    reference: Reference | None
    outlined: bool  # by one closed line, unlike a hatch or the area between loose lines
    copies: int = 1


def drawn_piles(
    on_piles: Sequence[Stroke], on_caps: Sequence[Stroke], point_section: CrossSection
) -> Found:
    """`point_section` is for piles that are shown as points, or as blocks without an outline."""
    figures, loose = _figures(on_piles)
    small = [figure for figure in figures if figure.shape.area < _SMALLEST_M2]
    figures = [figure for figure in figures if figure.shape.area >= _SMALLEST_M2]
    figures, frames = _without_frames(figures)
    symbols = list(_symbols(figures))
    marks = [_point(s) for s in on_piles if s.kind == "point"] + small + loose
    points, stray = _points(marks, [figure.shape for figure, _ in symbols])
    placed = [(f, *recognised(f.shape, bore_m2)) for f, bore_m2 in symbols]
    placed += [(f, centre_of(f.shape), point_section) for f in points]
    held = Counter(block for figure, _, _ in placed for block in _blocks(figure.reference))
    piles = tuple(_pile(figure, centre, section, held) for figure, centre, section in placed)
    caps, unread = _caps(_figures(on_caps)[0] + frames, _free_texts(on_caps), held)
    unread += _free_texts(on_piles)
    blocks = {block for stroke in (*on_piles, *on_caps) for block in _blocks(stroke.reference)}
    return Found(piles, caps, tuple(_left_out(stray, frames, blocks, unread)))


def _figures(strokes: Sequence[Stroke]) -> tuple[list[_Figure], list[_Figure]]:
    """What is enclosed, each shape once; and the lines that enclose nothing."""
    figures = [
        _Figure(area.shape, area.handles, area.layer, stroke.reference, stroke.kind == "closed")
        for stroke in strokes
        for area in areas_of([stroke])
    ]
    lines = [stroke for stroke in strokes if stroke.kind == "open"]
    paths = [shapely.LineString(stroke.points) for stroke in lines]
    # Lines that cross a closed outline are its axes, or a cross in it.
    small = [f.shape for f in figures if f.outlined and f.shape.length < 4 * _LARGEST_M]
    crossing = {n for n, _ in near_pairs([path.centroid for path in paths], small)}
    by_block: dict[Reference | None, list[Stroke]] = {}
    for n, stroke in enumerate(lines):
        if n not in crossing:
            by_block.setdefault(stroke.reference, []).append(stroke)
    loose = []
    for reference, own in by_block.items():
        faces, left = faces_of(lines_in(own))
        figures += [_Figure(f.shape, f.handles, f.layer, reference, False) for f in joined(faces)]
        loose += [_Figure(x.shape, x.handles, x.layer, reference, False) for x in left]
    return _without_copies(figures), loose


def _without_copies(figures: Sequence[_Figure]) -> list[_Figure]:
    copies = copies_among([figure.shape for figure in figures], _SAME_SHAPE)
    return [_as_one([figures[n] for n in group]) for group in copies]


def _as_one(copies: Sequence[_Figure]) -> _Figure:
    """A closed line speaks before a hatch, and a block with attributes before one without."""
    if len(copies) == 1:
        return copies[0]
    best = max(copies, key=lambda f: (f.outlined, bool(_attributes(f.reference))))
    handles = tuple(sorted({handle for figure in copies for handle in figure.handles}))
    return replace(best, handles=handles, copies=sum(figure.outlined for figure in copies))


def _held_by(figures: Sequence[_Figure]) -> dict[int, list[int]]:
    """The smaller figures that lie within each."""
    shapes, held = [figure.shape for figure in figures], dict[int, list[int]]()
    for inner, outer in near_pairs(shapes, shapes):
        a, b = shapes[inner], shapes[outer]
        if a.area < b.area and a.difference(b).area < _SAME_SHAPE * a.area:
            held.setdefault(outer, []).append(inner)
    return held


def _without_frames(figures: Sequence[_Figure]) -> tuple[list[_Figure], list[_Figure]]:
    """What is too large for a pile, or has piles well inside it, is a cap."""
    held, piles, frames = _held_by(figures), list[_Figure](), list[_Figure]()
    for n, figure in enumerate(figures):
        inner = (figures[k] for k in held.get(n, ()))
        clear = [f for f in inner if f.shape.distance(figure.shape.boundary) > _COAXIAL_M]
        apart = [f for f in clear if f.outlined and f.shape.distance(figure.shape.centroid)]
        hollow = any(_is_bore(f, figure) for f in clear)
        has_pile = not hollow and any(f.shape.area > _LEAST_PILE_M2 for f in clear)
        large = (
            figure.shape.length > 2 * _LARGEST_M and long_axis(figure.shape)[0].length > _LARGEST_M
        )
        (frames if large or has_pile or len(apart) > 1 else piles).append(figure)
    return piles, frames


def _symbols(figures: Sequence[_Figure]) -> Iterator[tuple[_Figure, float]]:
    """Each pile's outer figure and the area of its bore. What else lies in it is shading."""
    absorbed: dict[int, list[_Figure]] = {}
    gone = set()
    for outer, inner in _held_by(figures).items():
        for n in inner:
            own_block = figures[n].reference and figures[n].reference is figures[outer].reference
            if own_block or not figures[n].outlined or _is_part(figures[n], figures[outer]):
                absorbed.setdefault(outer, []).append(figures[n])
                gone.add(n)
    for n, figure in enumerate(figures):
        if n not in gone:
            parts = absorbed.get(n, [])
            bores_m2 = [p.shape.area for p in parts if p.outlined and _is_bore(p, figure)]
            handles = tuple(sorted({h for part in (figure, *parts) for h in part.handles}))
            yield replace(figure, handles=handles), max(bores_m2, default=0.0)


def _is_part(inner: _Figure, outer: _Figure) -> bool:
    """A bore, or a filled sector, which reaches the centre; anything else is another pile."""
    return bool(inner.shape.distance(outer.shape.centroid) < _COAXIAL_M)


def _is_bore(inner: _Figure, outer: _Figure) -> bool:
    coaxial = inner.shape.centroid.distance(outer.shape.centroid) < _COAXIAL_M
    return bool(coaxial and inner.shape.area > _LEAST_BORE * outer.shape.area)


def _point(stroke: Stroke) -> _Figure:
    at = shapely.Point(stroke.points[0])
    return _Figure(at, (stroke.handle,), stroke.layer, stroke.reference, False)


def _points(
    marks: Sequence[_Figure], outlines: Sequence[BaseGeometry]
) -> tuple[list[_Figure], list[_Figure]]:
    """Of the marks that touch no pile: points and crosses, which are piles, and the rest."""
    touching = {n for n, _ in near_pairs([mark.shape for mark in marks], outlines, _COAXIAL_M)}
    free = [mark for n, mark in enumerate(marks) if n not in touching]
    centres = [mark.shape.centroid for mark in free]
    points, stray = [], []
    for group in components(len(free), near_pairs(centres, centres, _COAXIAL_M)):
        parts = [free[n] for n in group]
        if sum(isinstance(part.shape, shapely.LineString) for part in parts) == len(parts) == 1:
            stray += parts
        else:
            points.append(replace(_as_one(parts), shape=centres[group[0]], copies=1))
    return points, stray


def _blocks(reference: Reference | None) -> Iterator[Reference]:
    """From the innermost outwards."""
    while reference is not None:
        yield reference
        reference = reference.outer


def _attributes(reference: Reference | None) -> Pairs:
    return tuple(pair for block in _blocks(reference) for pair in block.attributes)


def _pile(figure: _Figure, centre: Point, section: CrossSection, held: Counter[Reference]) -> Pile:
    """The load on a block of several piles is shared among them."""
    blocks = list(_blocks(figure.reference))
    names = (figure.layer, *(block.name for block in blocks))
    loadings = ((loading_in(block.attributes), held[block]) for block in blocks)
    loading = next((found.shared(count) for found, count in loadings if found), None)
    notes = replace(notes_of(names, _attributes(figure.reference), section.size_m), loading=loading)
    pile = Pile(figure.handles, names, centre, section, notes)
    if not figure.shape.area:
        return replace(pile, drawn_as="point")
    return replace(pile, drawn_as="twice") if figure.copies > 1 else pile


def _free_texts(strokes: Sequence[Stroke]) -> list[Stroke]:
    """Those that are not attributes."""
    texts = (stroke for stroke in strokes if stroke.kind == "text")
    return [t for t in texts if all(t.text != said for _, said in _attributes(t.reference))]


def _caps(
    figures: Sequence[_Figure], texts: Sequence[Stroke], held: Counter[Reference]
) -> tuple[tuple[Cap, ...], list[Stroke]]:
    """The caps, and the texts that load none. An outline within a cap is a step or a pedestal."""
    steps = _held_by(figures)
    inner = {n for own in steps.values() for n in own}
    outer = [n for n in range(len(figures)) if n not in inner]
    written, read = dict[int, list[Pairs]](), set()
    places = [shapely.Point(text.points[0]) for text in texts]
    for n, k in near_pairs(places, [figures[n].shape for n in outer]):
        if loads := loads_written(texts[n].text):
            written.setdefault(outer[k], []).append(loads)
            read.add(n)
    caps = (
        _cap(figures[n], [figures[k] for k in steps.get(n, ())], written.get(n, []), held)
        for n in outer
    )
    return tuple(caps), [text for n, text in enumerate(texts) if n not in read]


def _cap(
    figure: _Figure, steps: Sequence[_Figure], written: Sequence[Pairs], held: Counter[Reference]
) -> Cap:
    """Its own attributes speak before its pedestals' and the texts in it."""
    blocks = list(_blocks(figure.reference))
    own = tuple(pair for block in blocks if block not in held for pair in block.attributes)
    pedestals = dict.fromkeys(block for step in steps for block in _blocks(step.reference))
    within = [block.attributes for block in pedestals if block not in held]
    names = (figure.layer, *(block.name for block in blocks))
    loading = loading_in(own) or loading_of_cap([*within, *written])
    return Cap(figure.handles, names, figure.shape, loading)


def _left_out(
    stray: Sequence[_Figure],
    frames: Sequence[_Figure],
    blocks: set[Reference],
    texts: Sequence[Stroke],
) -> Iterator[Finding]:
    if loads := [text for text in texts if looks_like_load(text.text)]:
        sources = (text.handle for text in loads)
        yield warning("piles.unread_texts", sources, count=len(loads), text=loads[0].text[:40])
    pairs = {pair for block in blocks for pair in block.attributes}
    if tags := sorted({tag for tag, text in pairs if is_unread(tag, text)}):
        yield info("piles.unread_tags", tags=tags)
    if stray:
        handles = (handle for figure in stray for handle in figure.handles)
        yield warning("piles.stray_lines", handles, count=len(stray))
    if frames:
        handles = (handle for figure in frames for handle in figure.handles)
        yield warning("piles.frames", handles, count=len(frames))
