"""Section strength against concreteproperties, mechanics and its own continuity."""

import tomllib
from dataclasses import replace

import numpy as np
import pytest

from opora.calc.hydraulic import materials
from opora.calc.hydraulic.charts import moment_envelope
from opora.calc.hydraulic.counter_pressure import loaded
from opora.calc.hydraulic.elastic import cracked_depth_m, cracked_moments
from opora.calc.hydraulic.member import Mix
from opora.calc.hydraulic.normal import normal_section, ultimate_block
from opora.calc.hydraulic.profile import ring
from opora.calc.hydraulic.resistances import resistances
from opora.calc.hydraulic.rows import rows_of
from opora.calc.hydraulic.section import Section
from opora.calc.tables import standard_tables
from tests.reference.hydraulic_members import case_of, section_of
from tests.support import ROOT

from .hydraulic_judge import judged_moment_kNm, judged_section

B25_MPA, A_III_MPA = 1.1 * 14.5, 1.1 * 365  # with γb7 and γs
SLAB = {"b_mm": 1000, "h_mm": 1000, "a_mm": 80}


def capacity_kNm(N_kN=0.0, **sizes):
    """About mid-depth, with no factor on the load."""
    pad, _, case = case_of(section_of(**sizes), steel="A-III", Rsi_MPa=230)
    has = resistances(pad.silent, case)
    block = ultimate_block(pad.silent, case, has, np.atleast_1d(np.asarray(N_kN, float)))
    return block.capacity_kNm - N_kN * (has.h0_m - case.member.section.axis_m)


def judged(
    *,
    b_mm,
    h_mm,
    a_mm,
    As_mm2,
    Asc_mm2=0,
    ac_mm=0,
    flange_b_mm=0,
    flange_h_mm=0,
    plate_mm=0,
    plate_c_mm=0,
    **model,
):
    depth_mm, lined = h_mm - plate_mm - plate_c_mm, bool(plate_mm)
    bands = [
        band for band in ((flange_h_mm, flange_b_mm), (depth_mm - flange_h_mm, b_mm)) if band[0]
    ]
    bars = [bar for bar in ((depth_mm - a_mm, As_mm2), (ac_mm, Asc_mm2)) if bar[1]]
    plates = [(t, 0.9 * 230) for t in (plate_mm, plate_c_mm) if t]
    return judged_section(
        bands, bars, plates, block_MPa=B25_MPA, steel_MPa=0.9 * 365 if lined else A_III_MPA, **model
    )


@pytest.mark.parametrize(
    ("N_kN", "sizes"),
    [
        (0, SLAB | {"As_mm2": 4021}),
        (0, SLAB | {"As_mm2": 9000, "Asc_mm2": 2000, "ac_mm": 60}),
        (
            0,
            {
                "b_mm": 400,
                "h_mm": 900,
                "a_mm": 80,
                "As_mm2": 6000,
                "flange_b_mm": 900,
                "flange_h_mm": 120,
            },
        ),
        (3000, SLAB | {"As_mm2": 4021, "Asc_mm2": 2000, "ac_mm": 60}),
        (-600, SLAB | {"As_mm2": 4021}),
        (0, SLAB | {"As_mm2": 8000, "plate_mm": 16}),
    ],
    ids=["single", "double", "tee", "compression", "tension", "one plate"],
)
def test_strength_is_that_of_concreteproperties(N_kN, sizes):
    # It deducts the concrete that the bars displace, which the code does not.
    assert capacity_kNm(N_kN, **sizes) == pytest.approx(
        judged_moment_kNm(judged(**sizes), N_kN), rel=0.0025
    )


@pytest.mark.parametrize(
    ("sizes", "model", "most"),
    [
        (SLAB | {"As_mm2": 8000, "plate_mm": 16, "plate_c_mm": 10}, {}, 0.005),
        (SLAB | {"As_mm2": 4021, "Asc_mm2": 4021, "ac_mm": 80}, {"E_s_MPa": 2e5}, 0.003),
        (SLAB | {"As_mm2": 8000, "Asc_mm2": 9000, "ac_mm": 60}, {"E_s_MPa": 2e5}, 0.009),
    ],
    ids=["two plates", "compressed bars left out", "steel couple"],
)
def test_the_code_s_simplifications_are_slightly_safe(sizes, model, most):
    shortfall = 1 - capacity_kNm(**sizes).item() / judged_moment_kNm(judged(**sizes, **model))

    assert 0 <= shortfall <= most


def test_small_eccentricity_gives_a_little_more_than_strain_compatibility():
    sizes = SLAB | {"As_mm2": 4021, "Asc_mm2": 4021, "ac_mm": 80}
    exact_kNm = judged_moment_kNm(judged(**sizes, E_s_MPa=2e5, depth=0.8), 12000)

    assert 1.015 <= capacity_kNm(12000, **sizes).item() / exact_kNm <= 1.06


def test_the_cracked_section_is_that_of_concreteproperties():
    sizes = SLAB | {"As_mm2": 4021}
    theirs = judged(**sizes, E_s_MPa=2e5).calculate_cracked_properties()
    pad, section = case_of()[0].silent, section_of(**sizes)

    x_m = cracked_depth_m(pad, section, 20 / 3, np.zeros(1), np.ones(1))

    assert 1000 * x_m.item() == pytest.approx(theirs.d_nc, rel=5e-4)
    assert 30000e12 * cracked_moments(section, 20 / 3, x_m)[2].item() == pytest.approx(
        theirs.e_iuu_cr, rel=1e-3
    )


def random_sizes(seed):
    """Under-reinforced in bending; every other one is a tee."""
    random = np.random.default_rng(seed)
    b_mm, h_mm = random.uniform(400, 1200), random.uniform(500, 2500)
    sizes = {"b_mm": b_mm, "h_mm": h_mm, "a_mm": 80, "ac_mm": 70}
    sizes |= {
        "As_mm2": random.uniform(0.002, 0.015) * b_mm * h_mm,
        "Asc_mm2": random.uniform(0, 0.01) * b_mm * h_mm,
    }
    return sizes | ({"flange_b_mm": 2 * b_mm, "flange_h_mm": 0.15 * h_mm} if seed % 2 else {})


@pytest.mark.parametrize("seed", range(12))
def test_capacity_jumps_only_where_the_compressed_bars_begin_to_count(seed):
    sizes = random_sizes(seed)
    pad, _, case = case_of(section_of(**sizes), steel="A-III")
    N_kN, M_kNm = (values[1:] for values in moment_envelope(pad.silent, case, 4000))
    # No branch changes faster than a lever arm of the whole depth.
    jumps = np.flatnonzero(np.abs(np.diff(M_kNm)) > np.diff(N_kN) * sizes["h_mm"] / 1000)

    width_mm = sizes.get("flange_b_mm", sizes["b_mm"])
    area_mm2 = (
        min(140, sizes.get("flange_h_mm", 140)) * (width_mm - sizes["b_mm"]) + 140 * sizes["b_mm"]
    )
    threshold_kN = (B25_MPA * area_mm2 - A_III_MPA * sizes["As_mm2"]) / 1000  # x = 2a' without them
    assert all(N_kN[n] <= threshold_kN <= N_kN[n + 1] for n in jumps)
    # There the lever arm gains a' at the most.
    assert all(abs(M_kNm[n + 1] - M_kNm[n]) < 1.1 * B25_MPA * area_mm2 * 70e-6 for n in jumps)


def test_capacity_is_continuous_as_bending_becomes_over_reinforced():
    areas_mm2 = np.linspace(18000, 26000, 81)  # ξ reaches ξR = 0.6 at 21,930 mm²
    moments_kNm = np.array([capacity_kNm(**SLAB, As_mm2=area).item() for area in areas_mm2])

    assert np.all(
        (np.diff(moments_kNm) >= -1e-9) & (np.diff(moments_kNm) < 100 * A_III_MPA * 0.92e-3)
    )
    assert moments_kNm[-1] == pytest.approx(B25_MPA * 920**2 * 0.6 * 0.7 / 1000)


@pytest.mark.parametrize("seed", range(6))
def test_the_drawn_curve_parts_what_passes_from_what_fails(seed):
    pad, _, case = case_of(section_of(**random_sizes(seed)), steel="A-III", gamma_n=1.2)
    N_kN, M_kNm = moment_envelope(pad.silent, case, 60)
    N_kN, M_kNm = N_kN[2:-1][M_kNm[2:-1] > 10], M_kNm[2:-1][M_kNm[2:-1] > 10]

    def passes(factor):
        rows = rows_of(len(N_kN), N_kN=N_kN, M_kNm=factor * M_kNm)
        return normal_section(pad.silent, replace(case, rows=rows)).passes

    assert passes(0.999).all()
    assert not passes(1.001).any()


def test_counter_pressure_on_a_ring_is_the_sum_over_its_fibres():
    water = {"p_bottom_kPa": 200, "p_top_kPa": 50}
    pad, _, case = case_of(Section(ring(2.0, 1.2)), N_kN=500, M_kNm=600, _rows=water)
    y, x = np.meshgrid(*[np.linspace(-1, 1, 1200)] * 2)  # y runs to the bottom
    solid, fibre_m2 = (np.hypot(x, y) <= 1) & (np.hypot(x, y) >= 0.6), (2 / 1199) ** 2
    stretched = 600 * y / (np.pi * (1 - 0.6**4) / 4) > 500 / (np.pi * (1 - 0.6**2))
    forces_kN = (solid & stretched) * (125 + 75 * y) * fibre_m2

    found = loaded(pad, case, cracked=False)

    assert found.W_kN.item() == pytest.approx(forces_kN.sum(), rel=3e-3)
    assert found.M_kNm.item() - 600 == pytest.approx((forces_kN * y).sum(), rel=3e-3)


def printed(case_id):
    cases = tomllib.loads(
        (ROOT / "tests/reference/cases/hydraulic-concrete.toml").read_text("utf-8")
    )
    (case,) = (case for case in cases["case"] if case["id"] == case_id)
    return {expect["quantity"]: expect["printed"] for expect in case["expect"]}


def test_the_tables_hold_the_printed_figures():
    tables, (pad, _, case) = standard_tables(), case_of()

    def by_class(function, case_id, **member):
        figures = printed(case_id)
        classes = (float(name.rpartition("B")[2]) for name in figures)
        found = [function(pad, replace(case.member, concrete_class=B, **member)) for B in classes]
        assert found == pytest.approx(list(figures.values())), case_id

    by_class(materials.compressive_MPa, "table3-Rb")
    by_class(materials.tensile_MPa, "table3-Rbt")
    for row, slump_cm in (("stiff", 3), ("medium", 6), ("fluid", 12)):
        for aggregate_mm in (40, 80, 120):
            by_class(
                materials.modulus_MPa,
                f"table10-{row}-{aggregate_mm}",
                mix=Mix(slump_cm, aggregate_mm),
            )
    heats = [q for row in tables["hydraulic.hydration_heat"].value.values() for q in row[1:]]
    assert heats == list(printed("tableB2-heat").values())
    assert tables["hydraulic.tensile_class"].value == list(printed("table4-Rbt").values())
    assert tables["hydraulic.strength_growth"].entry("360") == list(printed("tableB5-psi").values())
    assert set(printed("table12-Rsw").values()) <= set(
        tables["hydraulic.stirrup_strength"].value.values()
    )
