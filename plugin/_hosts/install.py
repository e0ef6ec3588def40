"""`opora install`: put a host's files where that program looks for them."""

import json
import os
import sys
from collections.abc import Callable
from importlib.resources import files
from importlib.util import find_spec
from pathlib import Path

from ...common.errors import InputError
from ...common.messages import Language, labels
from .._outputs import write_all

_WORKBENCH_LABELS = ("freecad.", "check.", "column.", "status.", "unit.", "summary.")
_INIT_GUI = "from opora_workbench import workbench\n\nworkbench.register()\n"


def install(host: str, folder: Path | None, lang: Language) -> list[Path]:
    """Returns the places that were written."""
    installers: dict[str, Callable[[], list[Path]]] = {
        "freecad": lambda: [_workbench(mod, lang) for mod in ([folder] if folder else _mods())],
        "ifcpatch": lambda: write_all(folder or _recipes(), {"OporaCheck.py": _recipe()}),
        "ids": lambda: write_all(folder or Path(), {"opora.ids": _own_file("opora.ids")}),
    }
    return installers[host]()


def _launch() -> dict[str, str]:
    """How to start this very Opora from a program that has a Python of its own."""
    return {"python": sys.executable, "path": os.environ.get("PYTHONPATH", "")}


def _workbench(mod: Path, lang: Language) -> Path:
    texts = {key: text for key, text in labels().items() if key.startswith(_WORKBENCH_LABELS)}
    settings = json.dumps({**_launch(), "lang": lang, "labels": texts}, indent=1, sort_keys=True)
    package = {
        file.name: file.read_bytes()
        for file in (files(__package__) / "freecad").iterdir()
        if file.name.endswith((".py", ".svg"))
    }
    write_all(mod / "Opora" / "opora_workbench", package | {"settings.json": settings.encode()})
    write_all(mod / "Opora", {"Init.py": b"", "InitGui.py": _INIT_GUI.encode()})
    return mod / "Opora"


def _mods() -> list[Path]:
    """The user's folder of add-ons; from FreeCAD 1.1 each version has one of its own as well."""
    if stated := os.environ.get("FREECAD_USER_HOME"):
        return [Path(stated) / "Mod"]
    data = {
        "win32": os.environ.get("APPDATA"),
        "darwin": Path.home() / "Library" / "Application Support",
    }.get(sys.platform, os.environ.get("XDG_DATA_HOME"))
    home = Path(data or Path.home() / ".local" / "share") / "FreeCAD"
    return [folder / "Mod" for folder in (home, *sorted(home.glob("v[0-9]*-[0-9]*")))]


def _recipes() -> Path:
    spec = find_spec("ifcpatch")
    if spec is None or spec.origin is None:
        raise InputError("install.no_ifcpatch")
    return Path(spec.origin).parent / "recipes"


def _recipe() -> bytes:
    blank = b'LAUNCH = {"python": sys.executable, "path": ""}'
    return _own_file("OporaCheck.py").replace(blank, f"LAUNCH = {json.dumps(_launch())}".encode())


def _own_file(name: str) -> bytes:
    return (files(__package__) / name).read_bytes()
