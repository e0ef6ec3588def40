import pytest

from opora.plugin import check

from .support import opora


@pytest.fixture(scope="session")
def demo_folder(tmp_path_factory):
    """Where `opora demo` has run: a path with Cyrillic letters and a space."""
    folder = tmp_path_factory.mktemp("demo") / "Объект 1"
    done = opora("demo", "--out", folder)
    assert done.returncode == 0, done.stderr
    return folder


@pytest.fixture(scope="session")
def demo_results(demo_folder):
    return check(demo_folder / "building.dxf")
