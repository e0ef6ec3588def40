"""The samples by name."""

import io
from importlib import import_module
from importlib.resources import files

SAMPLES = ("building",)


def sample_files(name: str) -> dict[str, bytes]:
    """The sample's drawing and its project file."""
    drawing, stream = import_module(f".{name}", __package__).drawing(), io.StringIO()
    drawing.write(stream)
    project = f"{name}.opora.toml"
    return {
        f"{name}.dxf": drawing.encode(stream.getvalue()),
        project: (files(__package__) / project).read_bytes(),
    }
