"""From a layout and a project to the results for a contact line."""

from .._discipline import Contribution, Discipline

LINE = Discipline("line", ("line",), (), lambda _: Contribution())
