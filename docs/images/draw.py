"""Redraw building.png from the sample's annotated drawing."""

import subprocess
import sys
import tempfile
from pathlib import Path

import ezdxf
from ezdxf.addons.drawing import Frontend, RenderContext, config
from ezdxf.addons.drawing.matplotlib import MatplotlibBackend
from matplotlib.figure import Figure

_WIDTH_PX = 1800


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run([sys.executable, "-m", "opora.plugin", "demo", "--out", folder], check=True)
        drawing = ezdxf.readfile(Path(folder, "building-opora", "building.annotated.dxf"))
    figure = Figure()
    look = config.Configuration(
        background_policy=config.BackgroundPolicy.WHITE, lineweight_scaling=0.6
    )
    backend = MatplotlibBackend(figure.add_axes((0, 0, 1, 1)))
    Frontend(RenderContext(drawing), backend, look).draw_layout(drawing.modelspace())
    figure.savefig(Path(__file__).with_name("building.png"), dpi=_WIDTH_PX / figure.get_figwidth())


if __name__ == "__main__":
    main()
