"""A job's pile field with its inputs, ready to be assessed."""

from dataclasses import dataclass

from ...calc.piles.stages import Ledger
from ...calc.tables import Tables
from ...geometry.piles.field import Field, field_of
from ...geometry.piles.model import Found
from .._discipline import Job
from .._project.piles import Piles
from .assessing import Assessor
from .boreholes import Boreholes, boreholes_of
from .inputs import Given, givens_of


@dataclass(frozen=True, eq=False)
class Survey:
    keys: Piles
    field: Field
    boreholes: Boreholes
    groups: list[list[Given]]

    def assessor(self, tables: Tables) -> Assessor:
        return Assessor(Ledger(tables), self.keys, self.boreholes, self.groups[0][0].id)


def survey_of(job: Job, keys: Piles, found: Found) -> Survey:
    """`found` has at least one pile."""
    field = field_of(found.piles, found.caps, job.tables["piles.single_spacing"].value)
    boreholes = boreholes_of(keys.soil, job.folder)
    return Survey(keys, field, boreholes, givens_of(field, keys, boreholes, job.tables))
