"""What `opora install freecad` wrote beside this file: how to start Opora, and its labels."""

from __future__ import annotations

import json
from pathlib import Path

import FreeCAD

FOLDER = Path(__file__).parent
SETTINGS = json.loads((FOLDER / "settings.json").read_text(encoding="utf-8"))


def language() -> str:
    """Russian if FreeCAD is in Russian, or else the language of the installation."""
    general = FreeCAD.ParamGet("User parameter:BaseApp/Preferences/General")
    return "ru" if general.GetString("Language") == "Russian" else str(SETTINGS["lang"])


def say(key: str, **values: object) -> str:
    texts = SETTINGS["labels"].get(key)
    return str(texts[language()].format_map(values)) if texts else key.partition(".")[2]


class Refusal(Exception):
    """Something that the engineer can mend, in words."""
