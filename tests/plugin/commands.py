"""Running a command in this process."""

from typer.testing import CliRunner

from opora.plugin._cli import app

WAIVER = '[waive]\n"diaphragms.section_strength" = "Sheet [bold]12"\n'


def invoke(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)))


def snapshot(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def assert_refused(folder, arguments, *words):
    before = snapshot(folder)
    done = invoke(*arguments)
    assert (done.exit_code, done.stdout) == (2, "")
    assert len(done.stderr.splitlines()) == 1
    assert all(word in done.stderr for word in words), done.stderr
    assert snapshot(folder) == before
