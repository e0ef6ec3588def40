"""The command line. It imports no numerical or CAD library until a command runs."""

import io
import json
import logging
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from enum import StrEnum
from importlib.metadata import version
from pathlib import Path
from typing import Annotated

import typer

from ..common.errors import OporaError
from ..common.messages import Language

_REFUSED = 2


class Lang(StrEnum):
    EN = "en"
    RU = "ru"

    @property
    def code(self) -> Language:
        return "ru" if self is Lang.RU else "en"


Layout = Annotated[
    Path,
    typer.Argument(
        help="A DXF plan, an IFC model, or a project file of typed elements.", readable=False
    ),
]
Project = Annotated[
    Path | None,
    typer.Option(
        help="The project file. Default: <stem>.opora.toml beside the layout.", readable=False
    ),
]
LangOption = Annotated[
    Lang, typer.Option(help="The language of messages and drawings.", case_sensitive=False)
]
Json = Annotated[bool, typer.Option("--json", help="Print JSON and nothing else.")]

app = typer.Typer(
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)


def _show_version(asked: bool) -> None:
    if asked:
        print(f"opora {version('opora')}")
        raise typer.Exit


@app.callback()
def _root(
    _: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Structural checks from a DXF plan or an IFC model, written back on to it."""


@app.command()
def check(
    layout: Layout,
    project: Project = None,
    out: Annotated[
        Path | None,
        typer.Option(
            help="The output folder. Default: <stem>-opora beside the layout.", readable=False
        ),
    ] = None,
    formats: Annotated[
        str | None, typer.Option(help="Any of json, dxf and ifc, with commas. Default: all.")
    ] = None,
    lang: LangOption = Lang.EN,
    as_json: Json = False,
) -> None:
    """Check a layout and write the results.

    Exits with 0 if all checks pass, 1 if any fails, 3 if some are not checked, and 2 if the
    input is refused.
    """
    with _refusals(lang.code, as_json=as_json):
        from . import _commands

        status = _commands.check(layout, project, out, formats, lang.code, as_json=as_json)
    raise typer.Exit(status)


@app.command()
def inspect(
    layout: Layout, project: Project = None, lang: LangOption = Lang.EN, as_json: Json = False
) -> None:
    """Show what was recognised, guessed and ignored."""
    with _refusals(lang.code, as_json=as_json):
        from . import _commands

        _commands.inspect(layout, project, lang.code, as_json=as_json)


@app.command()
def demo(
    name: Annotated[str, typer.Argument(help="The sample.")] = "building",
    out: Annotated[Path, typer.Option(help="The folder to write it to.", readable=False)] = Path(
        "opora-demo"
    ),
    lang: LangOption = Lang.EN,
) -> None:
    """Write a sample project and check it."""
    with _refusals(lang.code):
        from . import _commands

        _commands.demo(name, out, lang.code)


@contextmanager
def _refusals(lang: Language, *, as_json: bool = False) -> Iterator[None]:
    """One message and status 2. A crash must not end with status 1, which means "fails"."""
    try:
        yield
    except Exception as error:
        if os.environ.get("OPORA_TRACEBACK"):
            raise
        refusal = (
            error if isinstance(error, OporaError) else OporaError("text.crash", cause=repr(error))
        )
        print(f"opora: {refusal.text(lang)}", file=sys.stderr)
        if as_json:
            print(
                json.dumps(
                    {
                        "format": 1,
                        "error": {"code": refusal.message.key, "message": refusal.text(lang)},
                    }
                )
            )
        raise typer.Exit(_REFUSED) from None


def main() -> None:
    # A Windows pipe has a legacy code page, which lacks some of the signs printed here.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    logging.getLogger("ezdxf").setLevel(logging.CRITICAL)
    app(prog_name="opora")
