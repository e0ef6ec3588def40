"""Every type of structure and of foundation, from a drawing and a project file."""

import math
from pathlib import Path

import pytest

from opora.calc.structures.catalogue import IDS
from tests.clauses import reaching
from tests.support import finding
from tests.supports import around, check_masts, checks_at, figures_in, mast_at

MORE = (Path(__file__).parent / "more_supports.toml").read_text(encoding="utf-8")
POLE = {"pole_strength", "pole_cracking", "mast_deflection", "mast_detailing"}
STEEL = {"mast_strength", "mast_stability", "mast_deflection", "mast_detailing"}
CANTILEVER = {"cantilever_strength", "cantilever_stability", "cantilever_deflection"}
GIRDER = {"girder_strength", "girder_deflection", "girder_detailing", "portal_stability"}
BLOCK = {"overturning", "bearing", "shaft", "detailing"}
FROST = {"depth_m": 2.1, "section": "conditional", "anti_heave": True}
PERMAFROST = FROST | {"permafrost_top_m": 2.6, "adfreeze_kPa": 60, "shear_kPa": 80}
ROCK = {
    "layers": [{"soil": "rock"}],
    "rock": {"strength_MPa": 40, "joint_spacing_m": 0.4, "chart_delta": 1.2},
}

# The attributes of a mast, the ground there, and the checks that it must get.
ON_ONE_TRACK = {
    "anchor": ({"ANCHOR": "anchor"}, {}, {"guy", "anchor", "anchor_shaft", "anchor_detailing"}),
    "pole": (
        {},
        {"sulphate_mg_l": 1200, "chloride_mg_l": 3000},
        POLE | CANTILEVER | {"insulators"},
    ),
    "laced": ({"TYPE": "ML10", "FOUNDATION": "block"}, {}, STEEL | BLOCK),
    "matched": ({"TYPE": "ML10-M", "FOUNDATION": "capped"}, {}, STEEL | BLOCK),
    "channels": ({"TYPE": "MB10", "FOUNDATION": "wedge"}, {}, STEEL | {"overturning", "shaft"}),
    "angles": (
        {"TYPE": "MB10-4", "FOUNDATION": "two-blocks"},
        {},
        STEEL | {"overturning", "shaft"},
    ),
    "sleepers": ({"FOUNDATION": "sleepers"}, {}, BLOCK),
    "stepped": (
        {"FOUNDATION": "FS", "CANTILEVER": "KA"},
        {"water_table_m": 1.0},
        BLOCK | CANTILEVER,
    ),
    "short piles": ({"FOUNDATION": "stubby"}, {"frost": FROST}, BLOCK | {"frost_uplift"}),
    "slope": (
        {},
        {"slope_height_m": 3, "slope_rise_m": 1, "fill": {"age_years": 0.5, "density_ratio": 0.95}},
        {"overturning", "detailing"},
    ),
    "frost": (
        {"FOUNDATION": "on-plate"},
        {"frost": PERMAFROST, "slope_height_m": 1.5},
        {"overturning", "frost_uplift"},
    ),
    "weak": (
        {"FOUNDATION": "pile"},
        {"layers": [{"soil": "stiff", "bottom_m": 2.5}, {"soil": "weak"}]},
        {"tilt", "bearing", "shaft"},
    ),
    "socket": ({"FOUNDATION": "pit"}, ROCK, {"tilt"}),
    "bolts": ({"FOUNDATION": "shoe"}, ROCK, {"rock_bolts"}),
    "rock anchor": (
        {"ANCHOR": "anchor", "FOUNDATION": "shoe", "ANCHOR_BLOCK": "shoe", "GUY": "rope"},
        ROCK,
        {"guy", "anchor"},
    ),
}
IN_STATION = {
    "frozen anchor": (
        {"ANCHOR": "anchor", "FOUNDATION": "on-plate"},
        {"frost": PERMAFROST},
        {"anchor_uplift"},
    ),
    "beam": (({"TYPE": "RB-held"}, {}), {}, GIRDER | POLE),
    "frame": (({"TYPE": "RR-45"}, {}), {}, GIRDER | STEEL),
    "head-span": (
        ({"TYPE": "GP-15", "FOUNDATION": "FP-4"}, {"FOUNDATION": "two-blocks"}),
        {},
        STEEL | BLOCK | {"head_span_wires"},
    ),
    "long pole": ({"TYPE": "CC156.6-3"}, {}, POLE),
}
LONG_POLE = """
[poles."CC156.6-3"]
number = 3
length_m = 15.6
taper_pct = 1.0
top_mm = 290
wall_mm = 60
concrete = "B40"
frost_grade = 200
water_grade = 8
cover_mm = 20
spiral_pitch_mm = 100
transfer_MPa = 36
crack_mm = 0.05
"""


@pytest.fixture(scope="module")
def checked(tmp_path_factory):
    """Each case's results and its place. The two lines reach all that the docs call implemented."""
    found = {}
    with reaching("stn-ce-141-structures.md", "stn-ce-141-foundations.md"):
        for cases in (ON_ONE_TRACK, IN_STATION):
            masts = [attributes for attributes, _, _ in cases.values()]
            ground = [around(n, **row) for n, (_, row, _) in enumerate(cases.values()) if row]
            results = check_masts(
                tmp_path_factory.mktemp("line"), masts, MORE + LONG_POLE, ground=ground
            )
            found |= {name: (results, place) for place, name in enumerate(cases)}
    return found


@pytest.mark.parametrize("name", [*ON_ONE_TRACK, *IN_STATION])
def test_each_type_gets_its_checks_and_passes_them(checked, name):
    checks = checks_at(*checked[name])

    assert (ON_ONE_TRACK | IN_STATION)[name][2] <= set(checks)
    assert {
        key: (c.missing, c.limit, c.governing) for key, c in checks.items() if c.status != "pass"
    } == {}
    assert mast_at(*checked[name]).quantities["foundation_depth_m"] >= 1.2


def test_every_check_is_made_somewhere(checked):
    assert {key for place in checked.values() for key in checks_at(*place)} == set(IDS)


def test_a_guy_takes_its_wire_s_overpulled_tension_and_presses_the_mast_down(checked):
    """In erection the 15 kN messenger is pulled by 1.25, and γ_n is 0.95. The guy is at 45°."""
    guy = checks_at(*checked["anchor"])["guy"]
    anchor, plain = (
        figures_in(checks_at(*checked[n])["bearing"])["N_max_kN"] for n in ("anchor", "pole")
    )

    force_kN = 0.95 * 1.25 * 15 * math.sqrt(2)
    assert guy.demand == pytest.approx(force_kN / (math.pi * 0.012**2) / 1000, rel=1e-3)
    assert guy.capacity == pytest.approx(0.9 * 315)
    assert anchor - plain > 0.95 * (15 + 10)


def test_a_head_span_s_pull_is_its_beam_moment_over_its_sag(checked):
    wires = checks_at(*checked["head-span"])["head_span_wires"]
    step = next(step for step in wires.steps if step.label == "step.cross_wire_beam")
    L_m, P_kN, q_kN_m = (given.value for given in step.inputs)

    # Two equal catenaries, each 3.3 m from its mast.
    moment_kNm = P_kN / 2 * 3.3 + q_kN_m * L_m**2 / 8
    assert L_m == pytest.approx(11.9)
    assert figures_in(wires)["H_kN"] == pytest.approx(moment_kNm / (0.12 * 11.9), rel=1e-3)


def test_the_frame_and_the_hand_method_agree_on_chords(checked):
    for name, key in (("head-span", "mast_strength"), ("beam", "girder_strength")):
        by_hand, by_frame = checks_at(*checked[name])[key].estimates

        assert (by_hand.method, by_frame.method) == ("stn_norm", "space_frame")
        assert by_frame.demand == pytest.approx(by_hand.demand, rel=0.25)


def test_rigid_corners_bend_the_posts_and_ease_the_girder(checked):
    beam, frame = (mast_at(*checked[name]).quantities for name in ("beam", "frame"))

    assert (beam["cross_span"], frame["cross_span"]) == ("RB-held", "RR-45")
    assert 0 < frame["camber_mm"] < 5
    assert frame["base_moment_kNm"] < beam["base_moment_kNm"]


def test_a_pile_in_weak_soil_is_also_judged_with_its_real_length(checked):
    endless, finite = checks_at(*checked["weak"])["tilt"].estimates

    assert finite.method == "finite_pile"
    assert endless.demand < finite.demand < 35


def test_the_corrections_to_the_print_are_stated(checked):
    texts = [f.message.text() for f in checked["laced"][0].findings]

    assert finding(checked["laced"][0], "supports.about_masts")
    assert any("table 7.9 prints 2.0" in text for text in texts)
    assert any("closed box" in text for text in texts)
    assert any("anchor bolts (5.13, 5.14, 5.38) are not checked" in text for text in texts)
    assert "foundations.slope_downhill" in checks_at(*checked["slope"])["overturning"].unconfirmed


def test_frames_and_foundations_are_drawn(checked):
    titles = [chart.title.text() for name in ("laced", "beam") for chart in checked[name][0].charts]

    for start in (
        "ML10, deflected",
        "RR-45, deflected",
        "Foundation FS, pressure",
        "Foundation pile, bending",
    ):
        assert any(title.startswith(start) for title in titles), start
    moments = [
        c
        for c in checked["laced"][0].charts
        if c.title.text().startswith("Foundation sleepers, bending")
    ]
    (at_top, _), *_, (at_toe, _) = moments[0].curves[0].points
    assert at_toe == pytest.approx(0, abs=1e-6 * at_top)
