"""The piles and caps of a job: drawn, modelled or typed."""

from dataclasses import replace

from ...common.errors import InputError
from ...geometry.piles.descriptions import Descriptions
from ...geometry.piles.drawn import drawn_piles
from ...geometry.piles.model import Found, Pile
from ...geometry.piles.modelled import footing_caps, modelled_piles
from ...geometry.piles.sections import typed_section
from .._discipline import Job
from .._project.piles import Piles

_NOMINAL_SIZE_M = 0.3  # only to have something to show: no check runs without a typed size


def found_in(job: Job, keys: Piles) -> Found:
    layout, section = job.layout, typed_section(keys.shape, keys.size_m or _NOMINAL_SIZE_M)
    if job.original is None:
        if keys.points_m and keys.size_m is None:
            raise InputError("project.key_needed", key="piles.size_m")
        piles = (
            Pile((f"points_m[{n}]",), (), at_m, section) for n, at_m in enumerate(keys.points_m, 1)
        )
        return Found(tuple(piles), tuple(footing_caps(layout, Descriptions())))
    if keys.points_m:
        raise InputError("piles.points_with_drawing")
    if job.original.format == "ifc":
        said = Descriptions(job.original.document)
        return Found(tuple(modelled_piles(layout, said)), tuple(footing_caps(layout, said)))
    found = drawn_piles(layout.drawn.get("piles", ()), layout.drawn.get("pile_caps", ()), section)
    return replace(found, caps=(*found.caps, *footing_caps(layout, Descriptions())))
