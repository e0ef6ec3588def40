"""The table that says how results are shown. It changes no result."""

from typing import Annotated, Literal

from .values import Section, Word


class Report(Section):
    title: str = ""
    engineer: str = ""
    checker: str = ""
    units: Annotated[Literal["si", "tf"], Word] = "si"
    working: Annotated[Literal["governing", "all"], Word] = "governing"


class ReportTables(Section):
    report: Report = Report()
