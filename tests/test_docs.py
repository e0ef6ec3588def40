"""The docs' tables are true of the code."""

import ast
import re

import pytest

from opora.calc.tables import standard_tables
from opora.plugin import check
from opora.plugin._project.keys import known_keys
from opora.plugin._run import DISCIPLINES

from .clauses import implemented, reaching, rows_of
from .support import FOR_STRENGTH, ROOT, box, check_plan, project

DOCS = ROOT / "docs"
PAGES = sorted([ROOT / "README.md", *DOCS.rglob("*.md")])
STATES = {"implemented", "needs typed input", "not computable"}


def text_of(page):
    return page.read_text(encoding="utf-8")


CLAUSE_PAGES = sorted(page.name for page in (DOCS / "clauses").glob("*.md"))
ROWS = [row for page in CLAUSE_PAGES for row in rows_of(page)]


def test_every_row_has_a_state_and_names_real_functions_or_keys():
    for clause, state, names in ROWS:
        assert state in STATES, clause
        assert names or state == "not computable", clause
        if state == "needs typed input":
            assert set(names) <= set(known_keys()), clause


def test_every_clause_of_the_series_has_a_row():
    last_clauses = {1: 5, 2: 3, 3: 7, 4: 4, 5: 3, 6: 6, 7: 4, 8: 6}
    every = {f"{section}.{n}" for section, last in last_clauses.items() for n in range(1, last + 1)}

    assert {clause for clause, _, _ in rows_of("series-1.034.1.md")} == every


def test_every_formula_has_a_row():
    formulas = {
        f"{'.'.join(path.relative_to(ROOT / 'calc').with_suffix('').parts)}:{node.name}"
        for path in (ROOT / "calc").rglob("*.py")
        for node in ast.parse(text_of(path)).body
        if isinstance(node, ast.FunctionDef)
        and any("formula(" in ast.unparse(d) for d in node.decorator_list)
    }

    assert formulas - implemented(*CLAUSE_PAGES) == set()


def test_a_check_reaches_every_function_that_is_said_to_be_implemented(demo_folder, tmp_path):
    pads = [box(-2, 4, 2, 14), box(34, 4, 38, 14), box(13, -2, 23, 2), box(13, 16, 23, 20)]
    stiff = project(
        FOR_STRENGTH,
        site={"always_dynamic": True},
        building={
            "construction": "precast",
            "creep_in_critical_weight": True,
            "frequencies_Hz": [2, 9],
        },
        precast={"joint_relief": True},
        foundation={"soil_modulus_MPa": 40, "soil": "sand"},
    )
    with reaching("series-1.034.1.md", "snip-2.01.07.md", "sp-20.13330.md"):
        check(demo_folder / "building.dxf")
        check_plan(tmp_path, stiff, FOOTINGS=pads, COLUMNS=[box(-0.2, 5.8, 0.2, 6.2)])
        check_plan(tmp_path, project(site={"wind_code": "sp20", "terrain": "C", "power_law": True}))


def test_every_project_key_table_and_check_is_documented():
    manual = "\n".join(map(text_of, PAGES))
    names = {key.rsplit(".", 1)[-1] for key in known_keys()}
    checks = [name for discipline in DISCIPLINES for name in discipline.check_ids]

    assert {name for name in names if not re.search(rf"[`\[.]{name}\b", manual)} == set()
    assert [name for name in (*standard_tables(), *checks) if f"`{name}`" not in manual] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\(([^)#]+)", text_of(page))

    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_typed_example_checks_as_its_page_says(tmp_path):
    example = re.findall(r"```toml\n(.*?)```", text_of(DOCS / "project-file.md"), re.DOTALL)[-1]
    minimal = re.findall(r"```toml\n(.*?)```", text_of(DOCS / "guide.md"), re.DOTALL)[0]
    (tmp_path / "example.opora.toml").write_text(minimal + example, encoding="utf-8")

    checks = check(tmp_path / "example.opora.toml").checks

    assert [c.status for c in checks if c.element == "B1"] == ["pass"] * 3
