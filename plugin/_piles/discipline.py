"""From a layout and a project to the results for a pile field."""

from .._discipline import Contribution, Discipline

PILES = Discipline("piles", ("piles",), (), lambda _: Contribution())
