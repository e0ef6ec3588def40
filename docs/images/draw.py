"""Redraw the README's pictures from the sample: its annotated plan, and its report.

It needs the `dev` extra, playwright and Chromium.
"""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import ezdxf
from ezdxf.addons.drawing import Frontend, RenderContext, config
from ezdxf.addons.drawing.matplotlib import MatplotlibBackend
from matplotlib.figure import Figure
from playwright.sync_api import sync_playwright

_WIDTH_PX = 1800
_WINDOW_PX = 1400, 860
_HERE = Path(__file__).parent


def draw_plan(path: Path) -> None:
    drawing = ezdxf.readfile(path)
    figure = Figure()
    look = config.Configuration(
        background_policy=config.BackgroundPolicy.WHITE, lineweight_scaling=0.6
    )
    backend = MatplotlibBackend(figure.add_axes((0, 0, 1, 1)))
    Frontend(RenderContext(drawing), backend, look).draw_layout(drawing.modelspace())
    figure.savefig(_HERE / "building.png", dpi=_WIDTH_PX / figure.get_figwidth())


def draw_report(path: Path) -> None:
    width, height = _WINDOW_PX
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": width, "height": height})
        page.goto(path.as_uri())
        page.evaluate("document.getElementById('explorer').scrollIntoView()")
        page.screenshot(path=_HERE / "report.png")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run([sys.executable, "-m", "opora.plugin", "demo", "--out", folder], check=True)
        draw_plan(Path(folder, "building-opora", "building.annotated.dxf"))
        draw_report(Path(folder, "building-opora", "report.html"))


if __name__ == "__main__":
    main()
