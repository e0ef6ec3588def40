"""The command line. It imports no numerical or CAD library until a command runs."""

import atexit
import gc
import io
import json
import logging
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from ..common.errors import refusal_of
from ..common.messages import Language, message
from ._garbage import collecting_seldom
from ._usage import LANGUAGE_VARIABLE, asked_language, run_in_russian

_REFUSED = 2


class Lang(StrEnum):
    EN = "en"
    RU = "ru"

    @property
    def code(self) -> Language:
        return "ru" if self is Lang.RU else "en"


class Host(StrEnum):
    FREECAD = "freecad"
    IFCPATCH = "ifcpatch"
    IDS = "ids"


def _help(name: str) -> str:
    return message(f"usage.{name}").text(asked_language())


# A path is not tested here: the command's own refusal says more.
Layout = Annotated[Path, typer.Argument(help=_help("layout"), readable=False)]
Project = Annotated[Path | None, typer.Option(help=_help("project"), readable=False)]
Out = Annotated[Path | None, typer.Option(help=_help("out"), readable=False)]
LangOption = Annotated[
    Lang, typer.Option(help=_help("lang"), case_sensitive=False, envvar=LANGUAGE_VARIABLE)
]
Json = Annotated[bool, typer.Option("--json", help=_help("json"))]

app = typer.Typer(
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)


def _show_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"opora {version('opora')}")
        raise typer.Exit


@app.callback(help=_help("opora"))
def _root(
    _: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help=_help("version")),
    ] = False,
) -> None:
    pass


@app.command(help=_help("demo"))
def demo(
    name: Annotated[str, typer.Argument(help=_help("sample"))] = "building",
    out: Annotated[Path, typer.Option(help=_help("demo_out"), readable=False)] = Path("opora-demo"),
    lang: LangOption = Lang.EN,
) -> None:
    with _refusals(lang.code):
        from . import _commands

        _commands.demo(name, out, lang.code)


@app.command(help=_help("inspect"))
def inspect(
    layout: Layout,
    project: Project = None,
    out: Out = None,
    lang: LangOption = Lang.EN,
    as_json: Json = False,
) -> None:
    with _refusals(lang.code, as_json=as_json):
        from . import _commands

        _commands.inspect(layout, project, out, lang.code, as_json=as_json)


@app.command(help=_help("init"))
def init(
    layout: Layout,
    out: Annotated[Path | None, typer.Option(help=_help("init_out"), readable=False)] = None,
    lang: LangOption = Lang.EN,
) -> None:
    with _refusals(lang.code):
        from . import _commands

        _commands.init(layout, out, lang.code)


@app.command(help=_help("check"))
def check(
    layouts: Annotated[list[Path], typer.Argument(help=_help("layouts"), readable=False)],
    project: Project = None,
    out: Out = None,
    formats: Annotated[str | None, typer.Option(help=_help("formats"))] = None,
    jobs: Annotated[int, typer.Option(help=_help("jobs"), min=1)] = 1,
    lang: LangOption = Lang.EN,
    as_json: Json = False,
) -> None:
    with _refusals(lang.code, as_json=as_json):
        from . import _commands

        chosen, first = _commands.formats_in(formats), layouts[0]
        if len(layouts) > 1 or first.is_dir() or ("*" in first.name and not first.exists()):
            from ._batch import check_all

            status = check_all(layouts, project, out, chosen, lang.code, jobs=jobs, as_json=as_json)
        else:
            status = _commands.check(first, project, out, chosen, lang.code, as_json=as_json)
    raise typer.Exit(status)


@app.command(help=_help("suggest"))
def suggest(
    layout: Layout,
    project: Project = None,
    out: Out = None,
    time_limit: Annotated[float, typer.Option(help=_help("time_limit"), min=0)] = 120,
    lang: LangOption = Lang.EN,
    as_json: Json = False,
) -> None:
    with _refusals(lang.code, as_json=as_json):
        from ._suggest import command

        status = command.suggest(layout, project, out, time_limit, lang.code, as_json=as_json)
    raise typer.Exit(status)


@app.command(help=_help("watch"))
def watch(
    layout: Layout,
    project: Project = None,
    out: Out = None,
    formats: Annotated[str | None, typer.Option(help=_help("watch_formats"))] = None,
    lang: LangOption = Lang.EN,
) -> None:
    with _refusals(lang.code):
        from . import _commands, _watch

        chosen = _commands.formats_in(formats, _watch.WATCH_FORMATS)
        _watch.watch(_watch.Watch(layout, project, out, chosen, lang.code))


@app.command(help=_help("install"))
def install(
    host: Annotated[Host, typer.Argument(help=_help("host"), case_sensitive=False)],
    out: Annotated[Path | None, typer.Option(help=_help("install_out"), readable=False)] = None,
    lang: LangOption = Lang.EN,
) -> None:
    with _refusals(lang.code):
        from . import _terminal
        from ._hosts.install import install

        _terminal.say_written(install(host.value, out, lang.code), lang.code)
        _terminal.say(message(f"install.{host}"), lang.code)


@contextmanager
def _refusals(lang: Language, *, as_json: bool = False) -> Iterator[None]:
    """One message and status 2. A crash must not end with status 1, which means "fails"."""
    try:
        yield
    except Exception as error:
        if os.environ.get("OPORA_TRACEBACK"):
            raise
        refusal = refusal_of(error)
        print(f"opora: {refusal.text(lang)}", file=sys.stderr)
        if as_json:
            fault = {"code": refusal.message.key, "message": refusal.text(lang)}
            print(json.dumps({"format": 1, "error": fault}))
        raise typer.Exit(_REFUSED) from None


def main() -> None:
    # A Windows pipe has a legacy code page, which lacks some of the signs printed here.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    logging.getLogger("ezdxf").setLevel(logging.CRITICAL)
    atexit.register(gc.freeze)  # nothing is worth collecting on the way out
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "1")  # or it scans every installed package
    with collecting_seldom():
        if asked_language() == "ru":
            sys.exit(run_in_russian(app))
        app(prog_name="opora")
