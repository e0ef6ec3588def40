"""Where a formula or a constant comes from, and how sure it is."""

from dataclasses import dataclass
from enum import StrEnum


class Certainty(StrEnum):
    PRINTED = "printed"  # legible in the document
    RESTORED = "restored"  # recovered from fragments, mechanics or a secondary source
    UNCONFIRMED = "unconfirmed"  # not compared with the document
    EXTENSION = "extension"  # Opora's own, where the document is silent
    TYPED = "typed"  # replaced in the project file


@dataclass(frozen=True)
class Clause:
    document: str
    number: str
    certainty: Certainty = Certainty.PRINTED


@dataclass(frozen=True)
class Document:
    """A design document; its methods cite a clause and say how sure the reading is."""

    designation: str

    def printed(self, number: str) -> Clause:
        return Clause(self.designation, number, Certainty.PRINTED)

    def restored(self, number: str) -> Clause:
        return Clause(self.designation, number, Certainty.RESTORED)

    def unconfirmed(self, number: str) -> Clause:
        return Clause(self.designation, number, Certainty.UNCONFIRMED)

    def extension(self, number: str) -> Clause:
        """A step of Opora's own that serves this clause."""
        return Clause(self.designation, number, Certainty.EXTENSION)


SERIES_1_034 = Document("Series 1.034.1-1/90")
SNIP_LOADS = Document("SNiP 2.01.07-85")
SNIP_MASONRY = Document("SNiP II-22-81")
SP_LOADS = Document("SP 20.13330.2016")
SERIES_1_020 = Document("Series 1.020-1/83")
NIIOSP_1972 = Document("NIIOSP 1972")
SP_PILES = Document("SP 24.13330")
SP_RK_HYDRAULIC = Document("SP RK 3.04-102-2014")
STN_CE_141 = Document("STN CE 141-99")
