"""The sections of a layout, each with the keys that the project file gives it."""

import difflib
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from pydantic import BaseModel

from ...common.errors import InputError
from ...common.messages import Finding
from ...common.progress import counted
from ...common.types import Point
from ...geometry.sections.cuts import Cut, plain_name
from ...geometry.sections.typed import flanged_outline, ring_outline
from .._discipline import Job
from .._project.hydraulic import CrossSection, Hydraulic, Shared

_MERGED_TABLES = ("mix", "exposure", "joints", "details", "lift", "cantilever")
_OF_OTHER_DISCIPLINES = re.compile(r"(?:[BDCWSFGPME]|PG)\d+")
_LONGEST_ID = 40


@dataclass(frozen=True, eq=False)
class Found:
    id: str
    cut: Cut
    key: str  # its name in `hydraulic.sections`, whether or not that table is there
    own: CrossSection  # what is typed for it alone
    keys: CrossSection  # with what is typed for all


def found_sections(job: Job) -> tuple[list[Found], list[Finding]]:
    table = job.project.hydraulic or Hydraulic()
    cuts, findings = _in_layout(job, table)
    taken = {key for key, _ in cuts}
    for key, own in table.sections.items():
        if key in taken and own.has_sizes:
            raise InputError("section.sizes_twice", name=key)
        if own.has_sizes:
            cuts.append((key, _typed(key, own)))
        elif key not in taken:
            raise _unknown(own.element or key, [cut.name for _, cut in cuts], job.file)
    found = []
    for element, (key, cut) in zip(_ids([cut.name for _, cut in cuts], job), cuts, strict=True):
        own = table.sections.get(key, CrossSection())
        found.append(Found(element, cut, key, own, inherited(table, own)))
    return found, findings


def inherited(table: Shared, own: CrossSection) -> CrossSection:
    """A section's own keys over the shared ones; inside `mix` and the like, key by key."""

    def typed(model: BaseModel) -> dict[str, Any]:
        return {name: getattr(model, name) for name in model.model_fields_set}

    values = {name: value for name, value in typed(table).items() if name in Shared.model_fields}
    for name, value in typed(own).items():
        merges = name in _MERGED_TABLES and values.get(name) and value is not None
        values[name] = values[name].model_copy(update=typed(value)) if merges else value
    return CrossSection().model_copy(update=values)


def _in_layout(job: Job, table: Hydraulic) -> tuple[list[tuple[str, Cut]], list[Finding]]:
    if job.original is None:
        return [], []
    if job.original.format == "ifc":
        return _in_model(job, table)
    from ...geometry.sections.drawn import drawn_cuts

    wanted = {key: plain_name(own.element or key) for key, own in table.sections.items()}

    def keys_of(*names: str) -> list[str]:
        return [key for key, name in wanted.items() if name in map(plain_name, names)]

    def bottom_towards(name: str) -> Point | None:
        typed = (table.sections[key].bottom_towards for key in keys_of(name))
        return next(filter(None, typed), table.bottom_towards)

    sections, rebar = job.layout.drawn.get("sections", ()), job.layout.drawn.get("rebar", ())
    cuts = []
    for cut in drawn_cuts(sections, rebar, list(wanted.values()), bottom_towards):
        for key in keys_of(cut.name, *cut.source_ids) or [cut.name]:
            renamed = key in table.sections and table.sections[key].element
            cuts.append((key, replace(cut, name=key) if renamed else cut))
    return cuts, []


def _in_model(job: Job, table: Hydraulic) -> tuple[list[tuple[str, Cut]], list[Finding]]:
    from ...geometry.ifc.solids import Solids
    from ...geometry.sections.modelled import Cutter, Request, members_of

    model = job.original.document if job.original else None
    by_name: dict[str, list[str]] = {}
    by_id: dict[str, list[str]] = {}
    for key, own in table.sections.items():
        by_name.setdefault(plain_name(own.element or key), []).append(key)
        by_id.setdefault(own.element or key, []).append(key)
    cutter, cuts = Cutter(model, Solids(job.file, job.layout.unit_m)), []
    for number, product in enumerate(counted(members_of(model)), 1):
        name = " ".join((product.Name or "").split()) or f"H{number}"
        if product.GlobalId in job.options.exclude or name in job.options.exclude:
            continue
        typed = [*by_id.get(product.GlobalId, []), *by_name.get(plain_name(name), [])]
        usual = all(table.sections[key].element and table.sections[key].at_m for key in typed)
        for key in [name] * usual + typed:  # a further cut leaves the usual one in place
            own = table.sections.get(key, CrossSection())
            keys = inherited(table, own)
            request = Request(
                key if own.element else name, own.at_m, keys.bottom_towards, keys.span_along
            )
            cuts.append((key, cutter.cut(product, request)))
    return cuts, cutter.findings


def _typed(name: str, own: CrossSection) -> Cut:
    if own.diameter_m is not None:
        return Cut(name, ring_outline(own.diameter_m, own.bore_m or 0.0))
    parts = own.top_flange_m, own.bottom_flange_m, own.void_m
    return Cut(name, flanged_outline(own.width_m or 0.0, own.height_m or 0.0, *parts))


def _unknown(name: str, known: Sequence[str], file: str) -> InputError:
    if not known:
        return InputError("section.no_such_section", name=name, layout=file)
    nearest = difflib.get_close_matches(name, known, n=1, cutoff=0)[0]
    return InputError("section.unknown_section", name=name, layout=file, nearest=nearest)


def _ids(names: Sequence[str], job: Job) -> Iterator[str]:
    """A section is known by its name, made unique among its like and beside other disciplines."""
    shares_layout = bool(job.layout.members or set(job.layout.drawn) - {"sections", "rebar"})
    seen: Counter[str] = Counter()
    for name in names:
        stem = (
            f"H-{name}"
            if shares_layout and _OF_OTHER_DISCIPLINES.fullmatch(name)
            else name[:_LONGEST_ID]
        )
        seen[stem] += 1
        yield stem if seen[stem] == 1 else f"{stem} ({seen[stem]})"
