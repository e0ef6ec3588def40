"""Results that no method made: any names, any number of elements, and every kind of figure."""

from dataclasses import replace

from opora.calc.expression import sqrt
from opora.calc.figures import Area, Band, Chart, Curve, Label, Line, Plan, Schedule, Tag
from opora.calc.provenance import SERIES_1_034
from opora.calc.results import Check, Element, Estimate, Results, Source
from opora.calc.working import Sheet, formula
from opora.common.messages import message, warning
from opora.exporters.subject import Style, Subject
from opora.geometry.model import Layout
from opora.geometry.products import Bar, Product
from tests.support import box

AWKWARD_NAMES = ("<script>alert(1)</script>", "=1+1", "#panic()", "{\\P}", "\"$x$ & '", "Ұ-5")
CHECK = "diaphragms.horizontal_joint"
CAPACITY_KN = 100.0
_CLAUSE = SERIES_1_034.unconfirmed("table 8")


@formula(_CLAUSE, "Q_kN")
def resultant_shear(*, Q_x_kN, Q_y_kN):
    return sqrt(Q_x_kN**2 + Q_y_kN**2)


def said(text):
    return message("text.plain", text=text)


def shear_check(name, demand_kN):
    sheet = Sheet()
    sheet.note("step.shares", _CLAUSE, {"i": name}, K=[1.5, -2e-7])
    demand_kN = sheet.run(resultant_shear, Q_x_kN=0.6 * demand_kN, Q_y_kN=-0.8 * demand_kN)
    estimate = Estimate("series", demand_kN, CAPACITY_KN, "kN", said(f"At {name}"))
    return Check(CHECK, name, _CLAUSE, (estimate,), steps=sheet.steps)


def piles(names, *, across=100, pitch_m=4.0, **style):
    """In rows. The first fails at 150 kN, the second is not checked, and the others pass."""
    places = [(n % across * pitch_m, n // across * pitch_m) for n in range(len(names))]
    checks = [shear_check(name, 90 / n if n else 150) for n, name in enumerate(names)]
    checks[1] = Check(CHECK, names[1], _CLAUSE, missing=("precast.mortar_grade",))
    placed = list(zip(names, places, strict=True))
    marks = [
        mark
        for name, (x, y) in placed
        for mark in (
            Line("verdict", tuple(box(x - 0.2, y - 0.2, x + 0.2, y + 0.2)), True, name),
            Tag((x, y), name),
        )
    ]
    results = Results(
        Source("piles.dxf", "0" * 64, 1.0),
        elements=tuple(
            Element(name, "pile", (name,), (), at, {"length_m": 12.0, "axial_force_kN": 98.0665})
            for name, at in placed
        ),
        checks=tuple(checks),
        plans=(Plan(said("Piles"), (), tuple(marks)),),
    )
    bodies = (Product(name, "IfcPile", (Bar((*at, 0), (*at, -12), 0.4),)) for name, at in placed)
    layout = Layout(unit_m=1.0, storeys=(), members=())
    return Subject("piles", results, layout, None, {}, tuple(bodies), Style(**style))


def with_every_figure(subject):
    """Each element's name also stands in every place where a user's text can."""
    results = subject.results
    names = [element.id for element in results.elements]
    styles = ("line", "dashed", "points", "outline", "filled")
    curves = tuple(
        Curve(said(name), ((n, 0.0), (n + 3.0, 4.0), (n + 1.0, 9.0)), style)
        for n, (name, style) in enumerate(zip(names, styles, strict=False))
    )
    bands = (Band(said(names[0]), 0.0, 5.0), Band(said(names[1]), 5.0, 12.0))
    (plan,) = results.plans
    marks = (
        Area("zones", ((0, -9), (8, -9), (8, -7), (2, -7), (2, -3), (0, -3)), 1.0),
        Label("notes", (12.0, -6.0), said("γ ≤ 2 m²")),
    )
    rows = tuple((name, 9.80665 * n, None) for n, name in enumerate(names))
    results = replace(
        results,
        checks=(*results.checks[:-1], replace(results.checks[-1], waiver=names[0])),
        findings=tuple(warning("text.plain", text=name) for name in names),
        plans=(replace(plan, marks=(*plan.marks, *marks)),),
        charts=(Chart(said(names[2]), names[0], "moment_kNm", "depth_m", curves, bands, True),),
        schedules=(
            Schedule(said(names[1]), None, ("element", "axial_force_kN", "span_m"), rows, True),
        ),
        inputs={f"piles.layers[{n}].name": name for n, name in enumerate(names, 1)},
    )
    style = replace(subject.style, title=names[0], engineer=names[2], checker=names[3])
    return replace(subject, results=results, style=style)
