"""Every reference case, one test each.

An adapter takes a case's inputs as keyword arguments, so an unknown key fails, and returns the
product's figures under the case's names.
"""

import tomllib

import pytest

from . import diaphragms, wind_sp20

ADAPTERS = {"diaphragms": diaphragms.KINDS, "wind-sp20": wind_sp20.KINDS}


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
    found = ADAPTERS[note][case["kind"]](**case["input"])

    assert case["expect"]
    wrong = {
        expect["quantity"]: (found[expect["quantity"]], expect["value"])
        for expect in case["expect"]
        if found[expect["quantity"]] != _within_tolerance(expect)
    }
    assert not wrong


def _within_tolerance(expect):
    if isinstance(expect["value"], bool):
        return expect["value"]
    return pytest.approx(
        expect["value"], rel=expect.get("rel_tol", 0), abs=expect.get("abs_tol", 1e-9)
    )
