"""The argument parser's own words, which it has in English only, put into Russian."""

import io
import os
import re
import sys
from contextlib import nullcontext, redirect_stdout
from typing import Any

import typer

from ..common.messages import Language, labels

LANGUAGE_VARIABLE = "OPORA_LANG"
# Typer does not export it, and takes it from Click or from a copy of its own.
_UsageError: Any = typer.BadParameter.__base__


def asked_language() -> Language:
    """Help is worded before the arguments are parsed, so their language is looked for here."""
    asked = re.findall(r"--lang[ =](\w+)", " ".join(sys.argv))
    lang = asked[-1] if asked else os.environ.get(LANGUAGE_VARIABLE, "")
    return "ru" if lang.lower() == "ru" else "en"


def run_in_russian(app: typer.Typer) -> int:
    """Returns the exit status."""
    said = io.StringIO()
    try:
        with redirect_stdout(said) if "--help" in sys.argv else nullcontext():
            status = app(prog_name="opora", standalone_mode=False)
    except _UsageError as error:
        error.show(said)
        sys.stderr.write(_translated(said.getvalue()))
        return int(error.exit_code)
    sys.stdout.write(_translated(said.getvalue()))
    return int(status or 0)


def _translated(text: str) -> str:
    """A phrase that has no label stays in English."""
    for key, texts in labels().items():
        if key.startswith("parser."):
            phrase = r"\s+".join(map(re.escape, texts["en"].split()))
            pattern = re.sub(r"\\\{(\w+)\\\}", r"(?P<\1>.+?)", phrase)
            text = re.sub(pattern, re.sub(r"\{(\w+)\}", r"\\g<\1>", texts["ru"]), text)
    return text
