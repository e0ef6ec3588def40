"""A proposal as a complete layout with its project file."""

import os
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

from ...exporters.proposal_drawing import Edits, changed_drawing, highlights_alone
from ...geometry.options import matches
from ...geometry.reading import read_layout
from .._project.loading import SUFFIX
from .._project.toml_text import parsed, read_text
from .._project.toml_writing import edited
from .._run import Opened
from .proposal import Proposal

Settings = dict[tuple[str | int, ...], Any]


def proposal_files(
    opened: Opened, tables: Sequence[Path], proposal: Proposal, stem: str, folder: Path
) -> dict[str, bytes]:
    """The layout comes first. `tables` are the files that the project names, which stay put."""
    job, suffix = opened.job, opened.path.suffix.lower()
    highlights = [(change.at_m, change.outline) for change in proposal.changes]
    edits = Edits(proposal.sketches, proposal.erased, proposal.moved)
    settings, files = dict(proposal.settings), {}

    def fresh_source() -> Any:
        return read_layout(opened.path, job.options)[1].document

    if proposal.redrawn or suffix in (".dxf", ".dwg"):
        source = None if proposal.redrawn else fresh_source()
        files[f"{stem}.dxf"], layers = changed_drawing(source, job.layout, edits, highlights)
        settings = _reading_settings(opened, proposal, layers) | settings
    elif proposal.sketches or proposal.erased:
        from ...exporters.proposal_model import changed_model

        files[f"{stem}.ifc"] = changed_model(fresh_source(), job.layout, edits)
    elif job.original is not None:
        files[stem + suffix] = opened.path.read_bytes()
    text = read_text(opened.project_path) if opened.project_path else "format = 1\n"
    named = dict(_file_settings(parsed(text, opened.project_name), (), job.folder, tables, folder))
    files[stem + SUFFIX] = edited(text, named | settings).encode("utf-8")
    if f"{stem}.dxf" not in files:
        files[f"{stem}.overlay.dxf"] = highlights_alone(highlights)
    return files


def _reading_settings(opened: Opened, proposal: Proposal, layers: dict[str, str]) -> Settings:
    """So that the new drawing is read as the source was, and its new layers with it."""
    if proposal.redrawn:
        return {("layout",): None, ("layout", "unit_m"): 1.0}
    settings: Settings = {}
    drawn = {str(role): strokes for role, strokes in opened.job.layout.drawn.items()}
    for role, patterns in opened.job.options.layers.items():
        # A pattern that matches nothing is refused, so one whose layers are now empty has to go.
        strokes = drawn.get(role, ())
        left = {stroke.layer for stroke in strokes if stroke.handle not in proposal.erased}
        emptied = {stroke.layer for stroke in strokes} - left
        kept = [p for p in patterns if _names_any(p, left) or not _names_any(p, emptied)]
        if role in layers and not matches(layers[role], kept):
            kept.append(layers[role])
        if kept != list(patterns):
            settings["layout", "layers", role] = kept
    return settings


def _names_any(pattern: str, layers: Iterable[str]) -> bool:
    return any(matches(layer, [pattern]) for layer in layers)


def _file_settings(
    value: Any, path: tuple[str | int, ...], home: Path, tables: Sequence[Path], folder: Path
) -> Iterator[tuple[tuple[str | int, ...], str]]:
    """Every name of a table in the project, as it reads from the proposal's folder."""
    if isinstance(value, dict | list):
        for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _file_settings(inner, (*path, key), home, tables, folder)
    elif isinstance(value, str) and home / value in tables:
        file = (home / value).resolve()
        same_drive = file.anchor == folder.resolve().anchor
        yield path, Path(os.path.relpath(file, folder.resolve()) if same_drive else file).as_posix()
