"""The package works away from its checkout, as pip installs it."""

import os
import shutil
import subprocess
import sys

import pytest

from .support import ROOT

pytestmark = pytest.mark.skipif(
    not os.environ.get("OPORA_FULL_TESTS"),
    reason="builds the package, which needs git and the network",
)


def run(*command, **options):
    done = subprocess.run(
        list(map(str, command)), capture_output=True, text=True, check=False, **options
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.mark.parametrize("through", ["wheel", "git"])
def test_the_demo_runs_from_an_installed_copy(tmp_path, through):
    clone, environment = tmp_path / "clone", tmp_path / "environment"
    run("git", "clone", ROOT, clone)
    requirement = f"git+{clone.as_uri()}"
    if through == "wheel":
        run(sys.executable, "-m", "pip", "wheel", "--no-deps", "--wheel-dir", tmp_path, clone)
        (requirement,) = tmp_path.glob("opora-*.whl")
    run(sys.executable, "-m", "venv", environment)
    scripts = environment / ("Scripts" if os.name == "nt" else "bin")
    run(scripts / "python", "-m", "pip", "install", requirement)
    shutil.rmtree(clone, ignore_errors=True)

    assert "PASS" in run(scripts / "opora", "demo", cwd=tmp_path)
    assert "PASS" in run(scripts / "opora", "check", "opora-demo/building.ifc", cwd=tmp_path)
    assert (
        run(
            scripts / "python",
            "-c",
            "import importlib.util as u; print(u.find_spec('calc'))",
            cwd=tmp_path,
        )
        == "None\n"
    )
