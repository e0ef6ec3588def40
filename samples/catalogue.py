"""The samples by name.

Each is a module with `drawing()`, and with `model()` unless its model is simply the one that
Opora writes from the drawing. Its project file and tables lie beside it as `<name>.*`.
"""

import io
from importlib import import_module
from importlib.resources import files

SAMPLES = ("building", "industrial", "piles", "hydraulic", "line")


def sample_files(name: str) -> dict[str, bytes]:
    sample = import_module(f".{name}", __package__)
    drawing, stream = sample.drawing(), io.StringIO()
    drawing.write(stream)
    made = {f"{name}.dxf": drawing.encode(stream.getvalue())}
    if hasattr(sample, "model"):
        made[f"{name}.ifc"] = sample.model().to_string().encode("ascii")
    return made | {
        file.name: file.read_bytes()
        for file in sorted(files(__package__).iterdir(), key=lambda file: file.name)
        if file.name.startswith(f"{name}.") and file.name.endswith((".toml", ".csv"))
    }
