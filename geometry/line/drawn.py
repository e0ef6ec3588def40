"""Track axes, masts and crossings among the strokes of a drawing."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np
import shapely

from ...common.graph import components
from ...common.messages import Finding, info, warning
from ...common.types import Array, Point, as_point
from ..strokes import Reference, Role, Stroke
from .axis import as_points
from .fitting import axis_through, without_repeats
from .found import SHORTEST_TRACK_M, Found, Post, Tie, Track, attributes_from, broken_axis
from .joining import TOUCHING_M, Chain, joined

_LARGEST_BLOCK_M = 12.0  # a mast's symbol with its cantilever, at the scale of a line plan
_LARGEST_SHAPE_M = 5.0
_SAME_MAST_M = 0.25
_TEXT_REACH_M = 10.0
_WORD = r"(?:tracks?|пут[иь])"
_NAME = r"([IVX]{1,4}|\d{1,3}[a-zа-я]?)"
_NAME_IN_LAYER = re.compile(rf"{_WORD}[\s_№-]*{_NAME}$", re.IGNORECASE)
_NAME_IN_TEXT = re.compile(
    rf"(?:{_WORD}[\s№]*)?{_NAME}(?:\s*(?:гл\S*\s*)?{_WORD}?)?", re.IGNORECASE
)
_ANY_NAME = re.compile(rf"{_WORD}:\s*(.+)", re.IGNORECASE)
_NUMBER = re.compile(r"[№#]?\s*(\w{0,2}-?\d{1,5}\w?)")


def drawn_line(drawn: Mapping[Role, Sequence[Stroke]]) -> Found:
    tracks, findings = _tracks(drawn.get("track", ()))
    posts, ties, large = _posts_and_ties(drawn.get("masts", ()))
    if large:
        findings.append(
            warning("line.large_shapes", large, count=len(large), size=_LARGEST_SHAPE_M)
        )
    return Found(tuple(tracks), tuple(posts), tuple(ties), tuple(findings))


def _tracks(strokes: Sequence[Stroke]) -> tuple[list[Track], list[Finding]]:
    pieces = [piece for stroke in strokes if (piece := _piece(stroke))]
    chains = joined(pieces)
    findings = []
    if scraps := [chain for chain in chains if chain.length_m < SHORTEST_TRACK_M]:
        handles = (handle for chain in scraps for handle in chain.handles)
        findings.append(info("line.scraps", handles, count=len(scraps), length=SHORTEST_TRACK_M))
    chains = [chain for chain in chains if chain.length_m >= SHORTEST_TRACK_M]
    tracks = [Track("", axis_through(c.rows), tuple(dict.fromkeys(c.handles))) for c in chains]
    names = _track_names(chains, tracks, [stroke for stroke in strokes if stroke.kind == "text"])
    for n, chain in enumerate(chains):
        gaps_m = [np.sort(tracks[n].axis.locate(np.array(gap.ends_m))[0]) for gap in chain.gaps]
        tracks[n] = replace(tracks[n], name=names[n], gaps_m=tuple((a, b) for a, b in gaps_m))
        if np.allclose(chain.rows[0, :2], chain.rows[-1, :2], 0, TOUCHING_M):
            findings.append(warning("line.closed_axis", chain.handles, track=names[n]))
        findings += [broken_axis(names[n], gap.ends_m, gap.handles) for gap in chain.gaps]
    return tracks, findings


def _piece(stroke: Stroke) -> Chain | None:
    if stroke.kind not in ("open", "closed") or 0 < stroke.radius < SHORTEST_TRACK_M:
        return None
    rows = stroke.bulged
    if rows is None:
        rows = np.column_stack([stroke.points, np.zeros(len(stroke.points))])
    if stroke.kind == "closed":
        rows = np.vstack([rows, rows[:1]])
    piece = Chain(without_repeats(rows), (stroke.handle,), stroke.layer)
    return piece if piece.length_m > TOUCHING_M else None


def _track_names(
    chains: Sequence[Chain], tracks: Sequence[Track], texts: list[Stroke]
) -> list[str]:
    """From the one name written beside an axis, or else from its layer, or else by counting."""
    written: list[set[str]] = [set() for _ in tracks]
    tree = shapely.STRtree([shapely.LineString(track.axis.trace[1]) for track in tracks])
    for text in texts:
        words = text.text.strip()
        if named := _ANY_NAME.fullmatch(words) or _NAME_IN_TEXT.fullmatch(words):
            for n in tree.query_nearest(shapely.Point(text.points[0]), _TEXT_REACH_M)[:1]:
                written[n].add(named[1])
    names = []
    for chain, beside in zip(chains, written, strict=True):
        in_layer = _NAME_IN_LAYER.search(chain.layer)
        names.append(beside.pop() if len(beside) == 1 else in_layer[1] if in_layer else "")
    free = (name for n in range(1, 2 * len(names) + 1) if (name := str(n)) not in set(names))
    return [name or next(free) for name in names]


def _posts_and_ties(strokes: Sequence[Stroke]) -> tuple[list[Post], list[Tie], list[str]]:
    """With the handles of the outlines that are too large for masts."""
    shapes = [stroke for stroke in strokes if stroke.kind != "text"]
    boxes = _boxes(shapes)
    blocks: dict[Reference, list[Stroke]] = {}
    posts: list[Post | Reference] = []  # in the drawing's order
    ties, large = [], []
    for stroke in shapes:
        small = [block for block in _holders(stroke) if _size_m(boxes[block]) <= _LARGEST_BLOCK_M]
        if small:
            if small[-1] not in blocks:
                posts.append(small[-1])
            blocks.setdefault(small[-1], []).append(stroke)
        elif stroke.kind == "open":
            ends_m = as_point(stroke.points[0]), as_point(stroke.points[-1])
            ties.append(Tie(ends_m, (stroke.handle,), stroke.layer, _attributes([stroke])))
        elif _size_m(_box(stroke.points)) <= (
            _LARGEST_BLOCK_M if stroke.radius else _LARGEST_SHAPE_M
        ):
            posts.append(Post(_centre(stroke), (stroke.handle,)))
        else:
            large.append(stroke.handle)
    found = [p if isinstance(p, Post) else _block_post(p, blocks[p], boxes[p]) for p in posts]
    texts = [stroke for stroke in strokes if stroke.kind == "text" and stroke.reference is None]
    return _numbered(_merged(found), texts), ties, list(dict.fromkeys(large))


def _holders(stroke: Stroke) -> Iterator[Reference]:
    """From the innermost."""
    block = stroke.reference
    while block:
        yield block
        block = block.outer


def _boxes(shapes: Sequence[Stroke]) -> dict[Reference, Array]:
    boxes: dict[Reference, Array] = {}
    for stroke in shapes:
        for block in _holders(stroke):
            known = [boxes[block]] if block in boxes else []
            boxes[block] = _box(np.vstack([stroke.points, *known]))
    return boxes


def _box(points_m: Array) -> Array:
    return np.array([points_m.min(axis=0), points_m.max(axis=0)])


def _size_m(box: Array) -> float:
    return float((box[1] - box[0]).max())


def _centre(stroke: Stroke) -> Point:
    if stroke.radius and stroke.bulged is not None:
        return as_point(np.unique(stroke.bulged[:, :2], axis=0).mean(axis=0))
    centroid = shapely.MultiPoint(stroke.points).convex_hull.centroid
    return centroid.x, centroid.y


def _attributes(strokes: Sequence[Stroke]) -> dict[str, str]:
    blocks = dict.fromkeys(block for stroke in strokes for block in _holders(stroke))
    return attributes_from({tag: text for b in reversed(blocks) for tag, text in b.attributes})


def _block_post(block: Reference, strokes: list[Stroke], box: Array) -> Post:
    """At the insertion point, unless the block was drawn far from it."""
    at_m = block.at
    if (np.abs(np.clip(at_m, *box) - at_m) > _SAME_MAST_M).any():
        round_ones = [stroke for stroke in strokes if stroke.radius]
        at_m = _centre(round_ones[0]) if round_ones else as_point(box.mean(axis=0))
    return Post(at_m, (strokes[0].handle,), _attributes(strokes))


def _merged(posts: Sequence[Post]) -> list[Post]:
    """A circle with its centre point or its fill is one mast."""
    points = as_points([post.position_m for post in posts])
    pairs = shapely.STRtree(points).query(points, "dwithin", _SAME_MAST_M).T.tolist()
    return [
        Post(
            posts[group[0]].position_m,
            tuple(dict.fromkeys(handle for n in group for handle in posts[n].source_ids)),
            {tag: text for n in group for tag, text in posts[n].attributes.items()},
        )
        for group in components(len(posts), pairs)
    ]


def _numbered(posts: list[Post], texts: Sequence[Stroke]) -> list[Post]:
    """A number written beside a mast names it."""
    tree = shapely.STRtree([shapely.Point(post.position_m) for post in posts])
    for text in texts:
        if number := _NUMBER.fullmatch(text.text.strip()):
            for n in tree.query_nearest(shapely.Point(text.points[0]), _TEXT_REACH_M)[:1]:
                if "NUMBER" not in (post := posts[n]).attributes:
                    attributes = {**post.attributes, "NUMBER": number[1]}
                    posts[n] = Post(post.position_m, (*post.source_ids, text.handle), attributes)
    return posts
