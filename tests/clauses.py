"""The tables of `docs/clauses`, and whether a run reaches what they call implemented."""

import re
import sys
from contextlib import contextmanager
from importlib import import_module

from .support import ROOT

FOLDER = ROOT / "docs" / "clauses"
_HEADING = "| Clause | Subject | State | Where |"


def rows_of(page):
    """Clause, state, and what stands in backticks in the last column."""
    tables = (FOLDER / page).read_text(encoding="utf-8").split(_HEADING)[1:]
    cells = [
        [cell.strip() for cell in line.strip("|").split("|")]
        for table in tables
        for line in table.split("\n\n")[0].splitlines()[2:]
    ]
    return [(clause, state, re.findall(r"`([^`]+)`", where)) for clause, _, state, where in cells]


def implemented(*pages):
    rows = (row for page in pages for row in rows_of(page))
    return {name for _, state, names in rows if state == "implemented" for name in names}


def code_of(name):
    """Of "module:function" in `opora.calc`."""
    module, _, path = name.partition(":")
    found = import_module(f"opora.calc.{module}")
    for part in path.split("."):
        found = getattr(found, part)
    return getattr(found, "function", found).__code__


@contextmanager
def reaching(*pages):
    """Fail unless the block calls every function that these pages call implemented."""
    called, earlier = set(), sys.getprofile()
    sys.setprofile(lambda frame, *_: called.add(frame.f_code))
    try:
        yield
    finally:
        sys.setprofile(earlier)
    unreached = [name for name in sorted(implemented(*pages)) if code_of(name) not in called]
    assert not unreached, unreached
