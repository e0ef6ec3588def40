"""The workbench and its four commands. Opora runs as a process, and the window stays alive."""

from __future__ import annotations

import os
import subprocess
from collections.abc import Callable
from functools import lru_cache
from pathlib import Path
from typing import Any

import FreeCAD
import FreeCADGui
from PySide import QtCore, QtGui

from . import handover, marks
from .panel import Panel
from .settings import FOLDER, Refusal, say

_POLL_MS = 100
_running: list[handover.Process] = []


@lru_cache(maxsize=None)
def panel() -> Panel:
    return Panel()


def is_busy() -> bool:
    return bool(_running)


def check(document: Any) -> None:
    """The old marks go first: if the check is refused, none may stand."""
    marks.clear(document)
    process, name = handover.started_check(document), document.Name
    panel().wait_for(document)

    def finish() -> None:
        results = handover.results_of(process)
        if name in FreeCAD.listDocuments():
            marks.mark(document)
            panel().show(document, results)

    _after(process, finish)


def edit_project(document: Any) -> None:
    """A missing project file is first written for this model."""
    project = handover.project_file(document)
    if project.exists():
        _open(project)
        return
    process = handover.started_init(document)

    def finish() -> None:
        process.output()
        _open(project)

    _after(process, finish)


def show_report(document: Any) -> None:
    report = handover.results_folder(document) / "report.html"
    if not report.exists():
        raise Refusal(say("freecad.no_report"))
    _open(report)


def clear_marks(document: Any) -> None:
    marks.clear(document)
    panel().tell("")


def _after(process: handover.Process, finish: Callable[[], None]) -> None:
    def poll() -> None:
        if process.running:
            QtCore.QTimer.singleShot(_POLL_MS, poll)
        else:
            _running.remove(process)
            _guarded(finish)

    _running.append(process)
    poll()


def _guarded(action: Callable[[], None]) -> None:
    try:
        action()
    except Exception as error:  # FreeCAD's exporter raises anything; the panel must not stay mute
        panel().tell(str(error) if isinstance(error, Refusal) else repr(error), "fail")


def _open(path: Path) -> None:
    """Windows usually has no program for a TOML file."""
    if os.name == "nt" and path.suffix == ".toml":
        subprocess.Popen(["notepad.exe", str(path)])
    elif not QtGui.QDesktopServices.openUrl(QtCore.QUrl.fromLocalFile(str(path))):
        raise Refusal(say("freecad.open_yourself", file=path))


class _Command:
    def __init__(self, action: Callable[[Any], None]) -> None:
        self._action = action

    def GetResources(self) -> dict[str, str]:
        text = say(f"freecad.{self._action.__name__}")
        return {"MenuText": text, "ToolTip": text}

    def IsActive(self) -> bool:
        return FreeCAD.ActiveDocument is not None and not is_busy()

    def Activated(self) -> None:
        _guarded(lambda: self._action(FreeCAD.ActiveDocument))


_COMMANDS = {
    "Opora_Check": check,
    "Opora_EditProject": edit_project,
    "Opora_ShowReport": show_report,
    "Opora_ClearMarks": clear_marks,
}


class OporaWorkbench(FreeCADGui.Workbench):  # type: ignore[misc]
    MenuText = "Opora"
    ToolTip = say("freecad.about")
    Icon = str(FOLDER / "opora.svg")

    def Initialize(self) -> None:
        for name, action in _COMMANDS.items():
            FreeCADGui.addCommand(name, _Command(action))
        self.appendToolbar("Opora", list(_COMMANDS))
        self.appendMenu("Opora", list(_COMMANDS))

    def GetClassName(self) -> str:
        return "Gui::PythonWorkbench"


def register() -> None:
    FreeCADGui.addWorkbench(OporaWorkbench())
