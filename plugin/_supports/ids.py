"""What the run has to know of the supports' checks before any is made."""

from ...calc.structures.catalogue import CLAUSES

SWITCHES = ("supports",)
CHECK_IDS = tuple(CLAUSES)
