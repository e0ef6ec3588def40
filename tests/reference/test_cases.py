"""Every reference case, one test each.

The module named after a file of cases has an adapter for each kind. It takes a case's inputs as
keyword arguments, so an unknown key fails, and returns the product's figures by the case's names.
"""

import tomllib
from importlib import import_module

import pytest


def pytest_generate_tests(metafunc):
    files = sorted(metafunc.config.getoption("--cases").glob("*.toml"))
    assert files, "the folder holds no cases"
    cases = [
        pytest.param(file.stem, case, id=f"{file.stem}:{case['id']}")
        for file in files
        for case in tomllib.loads(file.read_text(encoding="utf-8"))["case"]
    ]
    metafunc.parametrize(("note", "case"), cases)


def test_case(note, case):
    adapters = import_module(f".{note.replace('-', '_')}", __package__).KINDS

    found = adapters[case["kind"]](**case["input"])

    assert case["expect"]
    wrong = {
        expect["quantity"]: (found[expect["quantity"]], expect["value"])
        for expect in case["expect"]
        if not _agrees(found[expect["quantity"]], expect["value"], expect)
    }
    assert not wrong


def _agrees(found, value, expect):
    if isinstance(value, list):
        pairs = zip(found, value, strict=False)
        return len(found) == len(value) and all(_agrees(f, v, expect) for f, v in pairs)
    if isinstance(value, bool | str):
        return found == value
    return found == pytest.approx(
        value, rel=expect.get("rel_tol", 0), abs=expect.get("abs_tol", 1e-9)
    )
