"""Finding room for text on a plan."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from ..common.types import Point

Box = tuple[float, float, float, float]  # left, bottom, right, top
LINE_PITCH = 1.7  # of the text height
_DESCENT, _ASCENT, _MARGIN = 0.35, 1.25, 0.2
_NARROW, _WIDE = frozenset(" .,:;!|'()[]/-ijlftrI"), frozenset("mwMW%@=+<>ШЩЖМЮФЫшщжмюфы")
_LARGEST_INDEXED_CELLS = 400


def text_width(text: str, height: float) -> float:
    """An upper estimate for the sans-serif fonts that CAD programs substitute."""
    return height * sum(
        0.58 if c in _NARROW else 1.45 if c in _WIDE else 1.1 if c.isupper() else 0.92 for c in text
    )


def text_box(text: str, at: Point, height: float) -> Box:
    """Round a line of text whose baseline starts at `at`."""
    x, y = at
    margin = _MARGIN * height
    return (
        x - margin,
        y - _DESCENT * height,
        x + text_width(text, height) + margin,
        y + _ASCENT * height,
    )


def box_round(points: Iterable[Point]) -> Box:
    xs, ys = zip(*points, strict=True)
    return min(xs), min(ys), max(xs), max(ys)


@dataclass
class Occupancy:
    """Boxes that are taken, in a grid so that a look-up does not grow with the drawing."""

    cell: float
    _by_cell: dict[tuple[int, int], list[Box]] = field(default_factory=dict)
    _huge: list[Box] = field(default_factory=list)

    def take(self, box: Box) -> None:
        if (box[2] - box[0] + self.cell) * (
            box[3] - box[1] + self.cell
        ) > _LARGEST_INDEXED_CELLS * self.cell**2:
            self._huge.append(box)
            return
        for cell in self._cells(box):
            self._by_cell.setdefault(cell, []).append(box)

    def is_free(self, box: Box) -> bool:
        near = (other for cell in self._cells(box) for other in self._by_cell.get(cell, ()))
        return not any(
            box[0] < other[2] and other[0] < box[2] and box[1] < other[3] and other[1] < box[3]
            for group in (near, self._huge)
            for other in group
        )

    def _cells(self, box: Box) -> Iterator[tuple[int, int]]:
        left, bottom, right, top = (math.floor(edge / self.cell) for edge in box)
        return ((i, j) for i in range(left, right + 1) for j in range(bottom, top + 1))


def places_round(anchor: Point, width: float, height: float, rings: int) -> Iterator[Point]:
    """Starts of the baseline: centred on the anchor first, then ever farther round it."""
    x, y = anchor[0] - width / 2, anchor[1] - height / 2
    yield x, y
    for ring in range(1, rings + 1):
        dx, dy = width / 2 + (ring - 0.2) * height, (ring + 0.3) * height
        for i, j in ((0, 1), (0, -1), (1, 0), (-1, 0), (1, 1), (-1, 1), (1, -1), (-1, -1)):
            yield x + i * dx, y + j * dy
