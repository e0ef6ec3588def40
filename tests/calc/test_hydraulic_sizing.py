"""Sizing returns bars that pass, and the next lighter choice on either face does not."""

from dataclasses import replace

import numpy as np
import pytest

from opora.calc.hydraulic.assessment import assess
from opora.calc.hydraulic.catalogue import PREFIX
from opora.calc.hydraulic.member import Exposure, Member, Transverse
from opora.calc.hydraulic.profile import banded
from opora.calc.hydraulic.rows import rows_of
from opora.calc.hydraulic.section import Section
from opora.calc.hydraulic.sizing import MAIN_CHECKS, choices, reinforced, size
from opora.calc.tables import standard_tables

TABLES = standard_tables()


def bare_member(width_m, height_m, form, crack_limit_mm=0.2):
    return Member(
        Section(banded([(height_m, width_m)])),
        25,
        "A-III",
        "II",
        form=form,
        span_m=8 * height_m,
        effective_length_m=4 * width_m,
        crack_limit_mm=crack_limit_mm,
        exposure=Exposure("dry", 0.0),
        stirrups=Transverse(10, 200) if form == "beam" else None,
        distribution=Transverse(12, 300),
    )


def random_problem(seed):
    """The forces grow with the section, so that most can be carried. Every third has many rows."""
    random = np.random.default_rng(seed)
    width_m, height_m = (
        (1.0, random.uniform(0.6, 2.5))
        if seed % 2
        else (random.uniform(0.5, 0.9), random.uniform(0.8, 1.5))
    )
    member = bare_member(
        width_m, height_m, "slab" if seed % 2 else "beam", random.choice([0.15, 0.3])
    )
    count, area_m2 = 3 if seed % 3 else 200, width_m * height_m
    forces = {
        "N_kN": random.uniform(-300, 900, count) * area_m2,
        "M_kNm": random.uniform(-500, 1200, count) * area_m2 * height_m,
        "Q_kN": random.uniform(0, 700, count) * area_m2,
    }
    found = assess(member, rows_of(count, name="row", **forces), TABLES, "S")
    return found.member, found.rows


def unmet(member, rows):
    checks = assess(member, rows, TABLES, "S").checks
    return {check.id.removeprefix(PREFIX) for check in checks if check.status != "pass"}


@pytest.mark.parametrize("seed", range(8))
def test_the_sized_section_passes_and_the_next_lighter_does_not(seed):
    member, rows = random_problem(seed)

    found = size(member, rows, TABLES)

    assert unmet(found.member, rows) == set()
    trial = replace(member, stirrups=found.member.stirrups)
    for face, listed in (
        ("bottom", choices(trial, TABLES)),
        ("top", choices(trial.upside_down, TABLES)),
    ):
        for lighter in listed[: listed.index(getattr(found, face))][-1:]:
            faces = {"bottom": found.bottom, "top": found.top, face: lighter}
            assert unmet(reinforced(trial, TABLES, **faces), rows) & set(MAIN_CHECKS), face


def test_a_slab_in_bending_gets_the_lightest_bars_above_the_hand_figure():
    member = bare_member(1.0, 0.5, "slab", crack_limit_mm=0.5)
    rows = rows_of(2, name="row", group=[1, 2], M_kNm=[300, 150])

    found = size(member, rows, TABLES)

    # 1.2·300 kN·m at h0 = 0.459 m needs x = 52 mm and 2,071 mm²; Ø20 at 150 gives 2,094.
    assert (found.bottom.diameter_mm, found.bottom.spacing_mm, found.top.rows) == (20, 150, 0)


def test_nothing_is_offered_where_no_bars_can_help():
    rows = rows_of(name="row", M_kNm=3000)

    assert size(bare_member(1.0, 0.4, "slab"), rows, TABLES) is None


def test_a_strip_s_bars_keep_their_least_spacing_when_drawn_whole():
    found = choices(bare_member(1.05, 2.0, "slab"), TABLES)

    # At 100 mm it would hold 11 bars 95 mm apart, under 2.5 diameters.
    assert min(choice.spacing_mm for choice in found if choice.diameter_mm == 40) == 125
