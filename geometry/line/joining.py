"""Loose lines, arcs and polylines, in any order and direction, joined into whole axes."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely

from ...common.types import Array, Indices, Point
from .axis import as_points, cross, leftwards, turn_between_rad

TOUCHING_M = 0.1
_WIDEST_GAP_M = 100.0
_MOST_ASIDE_M = 1.5  # well under the distance between two tracks
_SHARPEST_JOINT_RAD = np.radians(45)


@dataclass(frozen=True, eq=False)
class Gap:
    ends_m: tuple[Point, Point]
    handles: tuple[str, str]


@dataclass(frozen=True, eq=False)
class Chain:
    rows: Array  # x, y and the bulge of the arc that starts there
    handles: tuple[str, ...]  # in order along it
    layer: str
    gaps: tuple[Gap, ...] = ()

    def reversed(self) -> "Chain":
        rows = self.rows[::-1].copy()
        rows[:, 2] = -np.roll(rows[:, 2], -1)
        return replace(self, rows=rows, handles=self.handles[::-1])

    @property
    def length_m(self) -> float:
        """Along its chords."""
        return float(np.linalg.norm(np.diff(self.rows[:, :2], axis=0), axis=1).sum())


@dataclass(frozen=True, eq=False)
class _Ends:
    """Chain n has ends 2n and 2n + 1. Directions point out of it."""

    points_m: Array
    tangents: Array
    chords: Array


Score = Callable[[_Ends, Indices, Indices], Array]


def joined(pieces: Sequence[Chain]) -> list[Chain]:
    """Through a turnout the straightest way goes on. A gap in one line is bridged and recorded."""
    touching = _linked(_without_copies(pieces), TOUCHING_M, _kink_rad)
    return _linked(touching, _WIDEST_GAP_M, _gap_m)


def _without_copies(pieces: Sequence[Chain]) -> list[Chain]:
    def shape(piece: Chain) -> tuple[object, ...]:
        ends = sorted(np.round(piece.rows[[0, -1], :2], 2).tolist())
        return *ends[0], *ends[1], len(piece.rows), round(np.abs(piece.rows[:-1, 2]).sum(), 4)

    first: dict[object, Chain] = {}
    for piece in pieces:
        first.setdefault(shape(piece), piece)
    return list(first.values())


def _kink_rad(ends: _Ends, one: Indices, other: Indices) -> Array:
    """Between the chords, which tells a straight from the arc that branches off it."""
    kink_rad = np.abs(turn_between_rad(ends.tangents[one], -ends.tangents[other]))
    between_rad = np.abs(turn_between_rad(ends.chords[one], -ends.chords[other]))
    return np.where(kink_rad < _SHARPEST_JOINT_RAD, between_rad, np.inf)


def _gap_m(ends: _Ends, one: Indices, other: Indices) -> Array:
    """Ends that face each other, or overlap, on one smooth line."""
    step, onward = (
        ends.points_m[other] - ends.points_m[one],
        ends.tangents[one] - ends.tangents[other],
    )
    size = np.linalg.norm(onward, axis=1)
    facing = size > 2 * np.cos(_SHARPEST_JOINT_RAD / 4)
    in_line = np.abs(cross(onward, step)) < _MOST_ASIDE_M * size
    return np.where(facing & in_line, np.linalg.norm(step, axis=1), np.inf)


def _ends_of(chains: Sequence[Chain]) -> _Ends:
    tips = np.array([(c.rows[0], c.rows[1], c.rows[-1], c.rows[-2]) for c in chains])
    points_m = tips[:, ::2, :2].reshape(-1, 2)
    chords = points_m - tips[:, 1::2, :2].reshape(-1, 2)
    chords /= np.linalg.norm(chords, axis=1)[:, None]
    swing_rad = 2 * np.arctan(np.column_stack([-tips[:, 0, 2], tips[:, 3, 2]])).reshape(-1, 1)
    return _Ends(
        points_m, chords * np.cos(swing_rad) + leftwards(chords) * np.sin(swing_rad), chords
    )


def _linked(chains: Sequence[Chain], reach_m: float, score: Score) -> list[Chain]:
    if not chains:
        return []
    ends = _ends_of(chains)
    points = as_points(ends.points_m)
    one, other = shapely.STRtree(points).query(points, "dwithin", reach_m)
    one, other = (end[one // 2 < other // 2] for end in (one, other))
    scores = score(ends, one, other)
    partner: dict[int, int] = {}
    far_end = {end: end ^ 1 for end in range(len(points))}
    for n in np.argsort(scores, kind="stable")[: np.isfinite(scores).sum()]:
        a, b = int(one[n]), int(other[n])
        if a not in partner and b not in partner and far_end[a] != b:
            partner[a], partner[b] = b, a
            far_a, far_b = far_end[a], far_end[b]
            far_end[far_a], far_end[far_b] = far_b, far_a
    starts = (end for end in range(len(points)) if end not in partner and end < far_end[end])
    return [_merged(chains, ends, list(_walk(start, partner))) for start in starts]


def _walk(end: int, partner: dict[int, int]) -> Iterator[int]:
    """The end by which each chain is entered."""
    yield end
    while end ^ 1 in partner:
        end = partner[end ^ 1]
        yield end


def _merged(chains: Sequence[Chain], ends: _Ends, entries: list[int]) -> Chain:
    """It runs the way that most of its length was drawn."""
    parts = [chains[end // 2].reversed() if end % 2 else chains[end // 2] for end in entries]
    blocks, gaps = [parts[0].rows.copy()], [gap for part in parts for gap in part.gaps]
    for n in range(1, len(parts)):
        last_m, onward, rows = blocks[-1][-1, :2], ends.tangents[entries[n - 1] ^ 1], parts[n].rows
        step = rows[0, :2] - last_m
        if np.linalg.norm(step) > TOUCHING_M:
            ends_m = tuple(last_m.tolist()), tuple(rows[0, :2].tolist())
            gaps.append(Gap(ends_m, (parts[n - 1].handles[-1], parts[n].handles[0])))
        if step @ onward > TOUCHING_M:
            blocks[-1][-1, 2] = np.tan(turn_between_rad(onward, -ends.tangents[entries[n]]) / 4)
            blocks.append(rows.copy())
        else:
            blocks[-1] = blocks[-1][:-1]
            blocks.append(_started_at(rows, last_m, onward))
    lengths_m = [part.length_m for part in parts]
    handles = tuple(handle for part in parts for handle in part.handles)
    whole = Chain(np.vstack(blocks), handles, parts[int(np.argmax(lengths_m))].layer, tuple(gaps))
    backwards_m = sum(length_m for length_m, end in zip(lengths_m, entries, strict=True) if end % 2)
    return whole.reversed() if 2 * backwards_m > sum(lengths_m) else whole


def _started_at(rows: Array, point_m: Array, onward: Array) -> Array:
    """Without what lies behind the point. The arc that is cut keeps its radius."""
    ahead = (rows[1:, :2] - point_m) @ onward > TOUCHING_M / 2
    kept = rows[int(np.argmax(ahead)) if ahead.any() else -2 :].copy()
    share = np.linalg.norm(kept[1, :2] - point_m) / np.linalg.norm(kept[1, :2] - kept[0, :2])
    kept[0] = *point_m, np.tan(np.arctan(kept[0, 2]) * share)
    return kept
