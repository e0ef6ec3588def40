"""Small lines with the sample's project file, for the tests of supports."""

import tomllib

import ezdxf

from opora.plugin import check

from .support import ROOT

SPAN_M, OFFSET_M, SIDING_M = 55.0, 3.3, 5.3
CATALOGUE = (ROOT / "samples" / "line.supports.toml").read_text(encoding="utf-8")
LEVEL_GROUND = {"layers": [{"soil": "stiff"}], "datum_m": 0.5}


def line_project(folder, more_types="", ground=(), line=(), **supports):
    """The sample's, with more types in its catalogue and more rows of ground.

    A key whose value is None is left out.
    """
    project = tomllib.loads((ROOT / "samples" / "line.opora.toml").read_text(encoding="utf-8"))
    (folder / "types.toml").write_text(CATALOGUE + more_types, encoding="utf-8")
    project["supports"] |= {
        "catalogue": "types.toml",
        "ground": [*project["supports"]["ground"], *ground],
    }
    for table, changes in (("supports", supports), ("line", dict(line))):
        project[table] = {k: v for k, v in (project[table] | changes).items() if v is not None}
    return project


def line_plan(folder, masts, mirrored=False):
    """One mast to a span of a straight track, each with its attributes.

    A pair of attributes makes the legs of a cross-span. If there is one, a second track runs
    beside the first, with a mast of its own at each place.
    """
    drawing, side = ezdxf.new(units=6), -1 if mirrored else 1
    space, two_tracks = drawing.modelspace(), any(isinstance(each, tuple) for each in masts)
    drawing.blocks.new("MAST").add_circle((0, 0), 0.3)
    for y_m in (0, SIDING_M)[: 1 + two_tracks]:
        space.add_line((0, side * y_m), (SPAN_M * (len(masts) - 1), side * y_m), {"layer": "TRACK"})
    for n, each in enumerate(masts):
        places = [
            (SPAN_M * n, side * y_m) for y_m in (-OFFSET_M, SIDING_M + OFFSET_M)[: 1 + two_tracks]
        ]
        for at, attributes, suffix in zip(
            places, each if isinstance(each, tuple) else (each, {}), ("", "a"), strict=False
        ):
            placed = space.add_blockref("MAST", at, {"layer": "MASTS"})
            for tag, text in ({"NUMBER": f"{n}{suffix}"} | attributes).items():
                placed.add_attrib(tag, text, at)
        if isinstance(each, tuple):
            space.add_line(*places, {"layer": "MASTS"})
    drawing.saveas(folder / "plan.dxf")
    return folder / "plan.dxf"


def check_masts(folder, masts, /, more_types="", **changes):
    return check(line_plan(folder, masts), line_project(folder, more_types, **changes))


def mast_at(results, place, far_side=False):
    """The mast at a place of `line_plan`, counted from 0."""
    masts = (e for e in results.elements if e.kind == "mast")
    return next(
        mast
        for mast in masts
        if abs(mast.position_m[0] - SPAN_M * place) < 1
        and (abs(mast.position_m[1]) > SIDING_M) == far_side
    )


def checks_at(results, place, far_side=False):
    """Those of the supports, by the last part of their ids."""
    ours = ("catenary-structures.", "catenary-foundations.")
    found = results.checks_of(mast_at(results, place, far_side).id)
    return {each.id.partition(".")[2]: each for each in found if each.id.startswith(ours)}


def figures_in(found):
    """The results of a check's steps by name; of several, the first."""
    return {r.name: r.value for step in reversed(found.steps) for r in step.results}


def around(place, **row):
    """A row of ground that holds at one place only."""
    return {"from_m": SPAN_M * place - 1, "to_m": SPAN_M * place + 1, **row}
