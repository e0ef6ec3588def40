"""A document in no particular format. All its text is plain, and in the reader's language."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Literal

from ...calc.provenance import Certainty, Clause
from ...calc.results import Check
from ...calc.working import Step
from ..voice import Voice

Tone = Literal["pass", "fail", "not_checked", "waived"]
TONE_COLOURS: dict[Tone, str] = {
    "pass": "#1a7538",
    "fail": "#c4161c",
    "not_checked": "#9a5b00",
    "waived": "#5c6570",
}
SOFT_COLOUR = "#59636e"
_LETTERS_ACROSS_PAGE = 98
_SHORT_TABLE = 2
LONGEST_WORD = 64  # a hash


@dataclass(frozen=True)
class Heading:
    """Under a chapter's title; the contents list level 2."""

    level: Literal[2, 3]
    text: str
    anchor: str = ""


@dataclass(frozen=True)
class Paragraph:
    text: str
    lead: str = ""  # in bold, before the text
    tone: Tone | None = None  # it states a verdict
    aside: bool = False
    refers_to: tuple[str, ...] = ()  # anchors; their sections' numbers become the text


@dataclass(frozen=True)
class Bullets:
    items: tuple[str, ...]


@dataclass(frozen=True)
class TableRow:
    cells: tuple[str, ...]
    check: Check | None = None  # that the row stands for


@dataclass(frozen=True)
class Table:
    headings: tuple[str, ...]  # all empty for a list of names and values
    rows: tuple[TableRow, ...]
    numeric: frozenset[int] = frozenset()
    verdict_column: int | None = None

    def widths(self) -> list[float]:
        """Each column's share of the page: room for its longest word, and the rest by need."""
        columns = list(zip(*(row.cells for row in self.rows), strict=True))
        least, wanted = [], []
        for heading, cells in zip(self.headings, columns, strict=True):
            words = (word for text in {heading, *cells} for word in text.split())
            least.append(3 + 1.12 * min(max(map(len, words), default=1), LONGEST_WORD))
            wanted.append(max(least[-1], 3 + 1.05 * max(len(heading) / 2, *map(len, cells))))
        spare = max(_LETTERS_ACROSS_PAGE - sum(least), 0)
        needs = [(most - low) ** 0.75 for low, most in zip(least, wanted, strict=True)]
        if sum(wanted) > _LETTERS_ACROSS_PAGE and any(needs):
            wanted = [
                low + spare * need / sum(needs) for low, need in zip(least, needs, strict=True)
            ]
        return [width / sum(wanted) for width in wanted]

    @property
    def is_short(self) -> bool:
        """Such a table, like that of the signatures, is not split between pages."""
        return len(self.rows) <= _SHORT_TABLE

    def tone(self, row: TableRow, column: int) -> Tone | None:
        return tone_of(row.check) if row.check and column == self.verdict_column else None


@dataclass(frozen=True)
class Picture:
    body: str  # SVG elements
    width: float
    height: float

    def svg(self, attributes: str = 'xmlns="http://www.w3.org/2000/svg"') -> str:
        box = f"0 0 {self.width:.0f} {self.height:.0f}"
        return f'<svg {attributes} viewBox="{box}">{self.body}</svg>'

    def printed_width_mm(self) -> float:
        """At one scale for all, unless it would then be wider or taller than the page."""
        return min(0.215 * self.width, 170.0, 215.0 * self.width / self.height)


@dataclass(frozen=True)
class Figure:
    caption: str
    picture: Picture
    element: str | None = None


@dataclass(frozen=True)
class Steps:
    steps: tuple[Step, ...]

    def runs(self) -> Iterator[list[Step]]:
        """Steps of one kind that follow each other share a caption."""
        return (list(run) for _, run in groupby(self.steps, lambda s: (s.label, s.clause)))


Block = Heading | Paragraph | Bullets | Table | Figure | Steps


@dataclass(frozen=True)
class Chapter:
    title: str
    blocks: tuple[Block, ...]


@dataclass(frozen=True)
class Document:
    """The first chapter is the summary."""

    title: str
    subtitle: str
    verdict: Paragraph
    particulars: Table
    chapters: tuple[Chapter, ...]
    voice: Voice
    author: str = ""

    def contents(self) -> Iterator[tuple[int, str]]:
        """The level and the text of each numbered heading, in order."""
        for chapter in self.chapters:
            yield 1, chapter.title
            for block in chapter.blocks:
                if isinstance(block, Heading) and block.level == 2:
                    yield 2, block.text


def tone_of(check: Check) -> Tone:
    return check.status.value if check.waiver is None else "waived"


def pairs_table(pairs: Sequence[tuple[str, str]]) -> Table:
    return Table(("", ""), tuple(map(TableRow, pairs)))


def citation(clause: Clause, voice: Voice) -> str:
    """With how sure the reading is, unless it stands so in the document."""
    if clause.certainty is Certainty.PRINTED:
        return voice.clause(clause)
    return f"{voice.clause(clause)} ({voice.say(f'certainty.{clause.certainty}')})"


def citation_colour(clause: Clause) -> str:
    return TONE_COLOURS["not_checked"] if clause.certainty is Certainty.UNCONFIRMED else SOFT_COLOUR


def step_title(step: Step, voice: Voice) -> str:
    return voice.say(step.label)
