"""The few SVG elements that plans and charts are made of."""

from collections.abc import Iterable, Sequence
from html import escape

from ...common.types import Point
from ..lettering import text_width

INK = "#1d2733"
FONT_PX = 13
# The last is the one that comes with the PDF's typesetter.
FONT = 'font-family="Segoe UI, Arial, Liberation Sans, Libertinus Serif, sans-serif"'
_LEGEND_PITCH, _SWATCH = 19, 32


def outline(points: Iterable[Point], *, closed: bool = False) -> str:
    return "M" + " ".join(f"{x:.1f},{y:.1f}" for x, y in points) + "Z" * closed


def path(data: str, stroke: str, width: float = 1, fill: str = "none", more: str = "") -> str:
    look = f'stroke="{stroke}" stroke-width="{width:g}" fill="{fill}" {more}'
    return f'<path d="{data}" {look.rstrip()}/>'


def circle(centre: Point, radius: float) -> str:
    """As path data."""
    arc = f"a{radius:.1f},{radius:.1f} 0 1 0 "
    return (
        f"M{centre[0] - radius:.1f},{centre[1]:.1f}{arc}{2 * radius:.1f},0{arc}{-2 * radius:.1f},0"
    )


def text(content: str, at: Point, more: str = "") -> str:
    return f'<text x="{at[0]:.1f}" y="{at[1]:.1f}"{" " * bool(more)}{more}>{escape(content)}</text>'


def lettered(body: str) -> str:
    return f'<g {FONT} font-size="{FONT_PX}" fill="{INK}" stroke-linejoin="round">{body}</g>'


def width_of(content: str) -> float:
    return 0.88 * text_width(content, 0.72 * FONT_PX)


def legend(
    entries: Sequence[tuple[str, str]], left: float, top: float, right: float
) -> tuple[str, float]:
    """Names after their swatches, which are drawn from the origin; and where the legend ends."""
    parts, x, y = [], left, top + _LEGEND_PITCH / 2
    for name, swatch in entries:
        if x > left and x + _SWATCH + width_of(name) > right:
            x, y = left, y + _LEGEND_PITCH
        parts += [
            f'<g transform="translate({x:.0f} {y:.0f})">{swatch}</g>',
            text(name, (x + _SWATCH, y + 4)),
        ]
        x += _SWATCH + width_of(name) + 18
    return "".join(parts), y + _LEGEND_PITCH / 2 if entries else top
