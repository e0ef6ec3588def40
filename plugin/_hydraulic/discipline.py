"""From a layout and a project to the results for hydraulic concrete."""

from .._discipline import Contribution, Discipline

HYDRAULIC = Discipline("hydraulic", ("hydraulic",), (), lambda _: Contribution())
