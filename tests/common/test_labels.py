import ast
import re
import tomllib
from collections import Counter
from string import Formatter
from typing import get_args

import pytest

from opora.calc.results import ElementKind
from opora.calc.tables import standard_tables
from opora.calc.units import UNITS
from opora.common.messages import format_number, labels, message
from opora.geometry.strokes import ROLES
from opora.plugin._run import DISCIPLINES
from tests.support import ROOT

SOURCES = [
    p
    for f in ("calc", "common", "exporters", "geometry", "plugin")
    for p in (ROOT / f).rglob("*.py")
]
NODES = [node for path in SOURCES for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))]
SPEAKERS = {"message", "info", "warning", "OporaError", "InputError", "OutputError", "OutOfScope"}


def placeholders(text):
    return {name for _, name, _, _ in Formatter().parse(text) if name}


def test_every_label_has_both_languages_with_the_same_values():
    for key, texts in labels().items():
        assert set(texts) == {"en", "ru"}, key
        assert placeholders(texts["en"]) == placeholders(texts["ru"]), key


def test_each_label_is_given_once_and_is_read_as_toml_reads_it():
    files = sorted((ROOT / "common" / "labels").glob("*.toml"))
    given = [
        (f"{group}.{name}", texts)
        for file in files
        for group, names in tomllib.loads(file.read_text(encoding="utf-8")).items()
        for name, texts in names.items()
    ]

    assert [key for key, count in Counter(key for key, _ in given).items() if count > 1] == []
    unread = [key for key, texts in given if labels().get(key) != texts]
    assert not unread, "write name.en = and then name.ru =, each on one line"


def test_every_message_in_the_source_has_a_label_and_gives_its_values():
    calls = [
        node
        for node in NODES
        if isinstance(node, ast.Call)
        and getattr(node.func, "id", None) in SPEAKERS
        and isinstance(node.args[0], ast.Constant)
    ]
    assert len(calls) > 100
    for call in calls:
        key = call.args[0].value
        assert placeholders(labels()[key]["en"]) <= {k.arg for k in call.keywords}, key


def test_every_step_table_check_role_and_kind_has_a_label():
    formulas = [
        f"step.{node.name}"
        for node in NODES
        if isinstance(node, ast.FunctionDef)
        and any("formula(" in ast.unparse(d) for d in node.decorator_list)
    ]
    named = [
        node.value
        for node in NODES
        if isinstance(node, ast.Constant)
        and re.fullmatch(
            r"(step|working|caution|extract|mechanism|summary)\.\w+[a-z]", str(node.value)
        )
    ]
    wanted = {*formulas, *named, *standard_tables(), *(f"unit.{unit}" for unit in UNITS.values())}
    wanted |= {f"check.{name}" for discipline in DISCIPLINES for name in discipline.check_ids}
    wanted |= {f"role.{role}" for role in ROLES} | {
        f"kind.{kind}" for kind in get_args(ElementKind)
    }

    assert wanted - set(labels()) == set()


@pytest.mark.parametrize(
    ("value", "english", "russian"),
    [
        (0.123456, "0.1235", "0,1235"),
        (123456.7, "123457", "123457"),
        (6.0, "6", "6"),
        (-0.0, "0", "0"),
    ],
)
def test_numbers_take_each_language_s_decimal_mark(value, english, russian):
    assert (format_number(value, "en"), format_number(value, "ru")) == (english, russian)


def test_a_value_is_never_read_as_a_template():
    assert message("text.plain", text="{text} {0}").text() == "{text} {0}"
