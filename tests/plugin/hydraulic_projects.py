"""Small typed projects and sheets of sections for the hydraulic tests."""

import tomlkit

from opora.plugin import as_dict, check
from tests.support import box, new_plan, saved

DRY = {
    "structure_class": "II",
    "concrete": "B25",
    "steel": "A-III",
    "crack_limit_mm": 0.3,
    "member": "slab",
    "span_m": 8,
    "distribution": {"diameter_mm": 12, "spacing_mm": 300},
    "exposure": {"zone": "dry", "head_m": 0},
}
BARS = [{"face": "bottom", "diameter_mm": 32, "spacing_mm": 200, "cover_mm": 64}]
SLAB = {"width_m": 1.0, "height_m": 1.0, "bars": BARS, "forces": [{"M_kNm": 1000}]}
FIVE_BARS = [(0.1 + 0.2 * n, 0.08, 32) for n in range(5)]


def written(folder, hydraulic, name="lock.opora.toml"):
    (folder / name).write_text(tomlkit.dumps({"hydraulic": hydraulic}), encoding="utf-8")
    return folder / name


def check_typed(folder, shared=DRY, **section):
    """The metre of slab named S, with any of its keys replaced; None takes one out."""
    own = {key: value for key, value in (SLAB | section).items() if value is not None}
    return check(written(folder, shared | {"sections": {"S": own}}))


def sheet(outlines=None, bars=FIVE_BARS, name="S"):
    """In metres. The default is the same slab as the typed one."""
    drawing = new_plan(SECTIONS=[box(0, 0, 1, 1)] if outlines is None else outlines)
    space = drawing.modelspace()
    for x, y, diameter_mm in bars:
        space.add_circle((x, y), diameter_mm / 2000, dxfattribs={"layer": "REBAR"})
    space.add_text(name, dxfattribs={"layer": "SECTIONS", "insert": (0.4, 0.5)})
    return drawing


def check_sheet(folder, drawing, **section):
    own = {"forces": [{"M_kNm": 1000}]} | section
    tables = {"hydraulic": DRY | {"sections": {"S": own}}, "layout": {"unit_m": 1}}
    return check(saved(drawing, folder), tables)


def named(results, name, element="S"):
    (found,) = [c for c in results.checks_of(element) if c.id == f"hydraulic-concrete.{name}"]
    return found


def figure(found, name):
    """The last result of that name in a check's working."""
    return [r.value for step in found.steps for r in step.results if r.name == name][-1]


def said(results, code):
    return [f["message"] for f in as_dict(results)["findings"] if f["code"] == code]
