"""A document as an IFC file, and Opora as a process that works on it."""

from __future__ import annotations

import json
import os
import subprocess
import tempfile
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import FreeCAD

from .settings import SETTINGS, Refusal, language, say


def project_file(document: Any) -> Path:
    return _saved_as(document).with_suffix(".opora.toml")


def results_folder(document: Any) -> Path:
    path = _saved_as(document)
    return path.with_name(f"{path.stem}-opora")


def _saved_as(document: Any) -> Path:
    if document is None or not document.FileName:
        raise Refusal(say("freecad.save_first"))
    return Path(document.FileName)


def exported(document: Any) -> Path:
    """The document as it is now, saved or not. IFC keeps what FreeCAD's DXF export loses."""
    if find_spec("ifcopenshell") is None:
        raise Refusal(say("freecad.no_ifcopenshell"))
    model = results_folder(document) / f"{_saved_as(document).stem}.ifc"
    model.parent.mkdir(exist_ok=True)
    model.unlink(missing_ok=True)  # a failed export must not leave the last model to be checked
    FreeCAD.setActiveDocument(document.Name)
    document.recompute()
    proxies = (getattr(thing, "Proxy", None) for thing in (document, *document.Objects))
    if native := next(filter(None, (getattr(p, "ifcfile", None) for p in proxies)), None):
        native.write(str(model))  # FreeCAD 1.x can edit an IFC file directly
    else:
        newer = int(FreeCAD.Version()[0]) >= 1
        exporter = import_module("importers.exportIFC" if newer else "exportIFC")
        # Version 0.20 reads its preferences through a name that only its export defines.
        vars(exporter).setdefault("ifcopenshell", import_module("ifcopenshell"))
        preferences = exporter.getPreferences()
        preferences.update(STORE_UID=True, EXPORT_2D=False, EXPORT_MODEL="arch")
        exporter.export(list(filter(_is_built, document.Objects)), str(model), None, preferences)
    if not model.exists():
        raise Refusal(say("freecad.not_exported"))
    return model


def _is_built(thing: Any) -> bool:
    """Solids with no IFC type go too, so that Opora lists them among what it ignored."""
    return hasattr(thing, "IfcType") or bool(getattr(getattr(thing, "Shape", None), "Solids", ()))


class Process:
    """One command of Opora's, running beside FreeCAD."""

    def __init__(self, *arguments: object) -> None:
        # FreeCAD's own Python settings would break another Python.
        environment = {k: v for k, v in os.environ.items() if not k.startswith(("PYTHON", "OPORA"))}
        environment.update(PYTHONPATH=SETTINGS["path"], PYTHONIOENCODING="utf-8")
        command = [SETTINGS["python"], "-m", "opora.plugin", *map(str, arguments)]
        # Files, since a pipe that nobody reads would stop the process once it is full.
        self._output, self._errors = tempfile.TemporaryFile(), tempfile.TemporaryFile()  # noqa: SIM115
        try:
            self._process = subprocess.Popen(
                [*command, f"--lang={language()}"],
                stdin=subprocess.DEVNULL,
                stdout=self._output,
                stderr=self._errors,
                env=environment,
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
        except OSError as error:
            raise Refusal(say("freecad.no_opora", python=SETTINGS["python"])) from error

    @property
    def running(self) -> bool:
        return self._process.poll() is None

    def output(self) -> str:
        """Waits for the end."""
        status = self._process.wait()
        with self._output, self._errors:
            self._output.seek(0)
            self._errors.seek(0)
            output, errors = (
                f.read().decode("utf-8", "replace") for f in (self._output, self._errors)
            )
        if status not in (0, 1, 3) or not output:
            raise Refusal(errors.strip() or say("freecad.no_opora", python=SETTINGS["python"]))
        return output


def started_check(document: Any) -> Process:
    project = project_file(document)
    options = [f"--project={project}"] if project.exists() else []
    return Process(
        "check", exported(document), "--json", f"--out={results_folder(document)}", *options
    )


def started_init(document: Any) -> Process:
    return Process("init", exported(document), f"--out={project_file(document)}")


def results_of(check: Process) -> dict[str, Any]:
    return dict(json.loads(check.output()))
