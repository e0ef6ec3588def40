"""Which of the series' methods a building gets. Each is imported only when it is wanted."""

from pathlib import Path

from ...common.messages import info, warning
from .._discipline import Contribution
from .._project.schema import Project
from .share import Share
from .survey import Survey, catalogue_of, model_of


def asks_for_stability(project: Project) -> bool:
    """Storey heights alone, beside a table for girders or discs, only say where the floors are."""
    if project.bracing is not None or (project.equipment is None and project.discs is None):
        return True
    return bool(project.building and project.building.model_fields_set - {"storey_heights_m"})


def industrial_shares(found: Survey, *, supported: bool) -> list[Share]:
    """A layout that is not `supported` by columns or walls can still have its girders' loads."""
    project, files = found.job.project, tuple(filter(Path.is_file, catalogue_of(found.job)))
    shares = [Share(Contribution(findings=tuple(found.findings), files=files))]
    checked = supported and asks_for_stability(project)
    if checked and found.panels and not found.by_panels:
        left_out = warning("bracing.left_out", names=[panel.id for panel in found.panels])
        shares.append(Share(Contribution(findings=(left_out,))))
        checked = False
    if found.panels or (supported and project.discs is not None):
        from .discs import disc_shares
        from .frame_results import frame_share, panel_share
        from .frames import brace

        braced = brace(found) if checked or project.discs is not None else None
        if found.panels:
            shares.append(panel_share(found, braced.known if braced else None, checked=checked))
        if braced and found.panels and checked:
            shares.append(frame_share(found, braced))
        if braced and project.discs is not None:
            shares += disc_shares(found, project.discs, braced)
    if project.equipment is not None:
        from .girders import girder_share

        shares.append(girder_share(found, project.equipment))
    elif _has_equipment(found):
        shares.append(_unasked_equipment(found))
    return shares


def _has_equipment(found: Survey) -> bool:
    if (model := model_of(found.job)) is None:
        return "equipment" in found.job.layout.drawn
    from ...geometry.industrial.modelled_equipment import has_weights

    return has_weights(model, found.job.layout)


def _unasked_equipment(found: Survey) -> Share:
    """The items of a plan are listed. A model's are not, since their bodies are slow to read."""
    from .entries import equipment_entries
    from .equipment import item_elements, read_items

    items = {} if model_of(found.job) else read_items(found.job)[0]
    own = Contribution(
        tuple(item_elements(found.job, items)),
        findings=(info("equipment.no_table"),),
        entries=equipment_entries(found, items),
    )
    return Share(own)
