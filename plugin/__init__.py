"""Opora's public interface. Every other module, here and in the other packages, is private.

>>> results = check("plan.dxf")  # doctest: +SKIP
>>> results.status  # doctest: +SKIP
'pass'
"""

from __future__ import annotations

from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..common.errors import OporaError

if TYPE_CHECKING:
    from ..calc.results import Results
    from ..common.messages import Language

__all__ = ["OporaError", "as_dict", "check"]


def check(
    layout: str | PathLike[str], project: str | PathLike[str] | Mapping[str, Any] | None = None
) -> Results:
    """Check a DXF plan, an IFC model or a project file of typed elements. Nothing is written.

    `project` is a project file or its tables as a mapping; by default it is
    `<stem>.opora.toml` beside the layout. Refused input raises `OporaError`.
    """
    from ._run import run

    given = project if project is None or isinstance(project, Mapping) else Path(project)
    return run(Path(layout), given).results


def as_dict(results: Results, lang: Language = "en") -> dict[str, Any]:
    """The content of `results.json`."""
    from ..exporters.json_results import results_dict

    return results_dict(results, lang)
