import pytest

from tests.support import FLOOR, FOUR_WALLS, MINIMAL_TOML, new_plan, saved


@pytest.fixture(autouse=True)
def no_traceback_mode(monkeypatch):
    monkeypatch.delenv("OPORA_TRACEBACK", raising=False)


@pytest.fixture
def plan(tmp_path):
    (tmp_path / "план 1.opora.toml").write_text(MINIMAL_TOML)
    return saved(new_plan(WALLS=FOUR_WALLS, SLABS=[FLOOR]), tmp_path, "план 1.dxf")
