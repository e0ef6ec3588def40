from functools import cache

import pytest

from opora.plugin._outputs import write_all
from opora.plugin._run import run
from opora.samples.catalogue import sample_files

from .made_up import AWKWARD_NAMES, piles, with_every_figure


@pytest.fixture(scope="session")
def sample(tmp_path_factory):
    """Gives a sample's checked drawing by its name."""

    @cache
    def checked(name):
        folder = tmp_path_factory.mktemp(name)
        write_all(folder, sample_files(name))
        return run(folder / f"{name}.dxf", None)

    return checked


@pytest.fixture(scope="session")
def awkward():
    return with_every_figure(piles(AWKWARD_NAMES))
