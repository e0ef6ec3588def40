"""No type of foundation passes under a load, or in a ground, that it was not checked for."""

import math
from dataclasses import replace

import pytest

from opora.calc.foundations import designs
from opora.calc.foundations.designs import BaseCase, Seat, Site, Slab
from opora.calc.foundations.ground import Ground, Layer, PileSoil, Rock, Slope
from opora.calc.foundations.selection import choose_foundation
from opora.calc.line.forces import Resultant
from opora.calc.working import Draft
from opora.common.messages import message

DRAFT, NO_LOAD = Draft(), Resultant(0, 0, 0, 0, 0, 0)
BLOCK = designs.SplitBlock(0.4, 0.8, Slab(1.2, 2.0, 0.4), takes_moment=True)
RATED = {"moment_kNm": 200.0, "tension_kN": 600.0}
TYPES = {
    "buried": designs.Prism((4.0,), "rectangle", 0.5, 0.5, moment_kNm=200),
    "driven": designs.Prism(
        (4.0,), "rectangle", 0.4, 0.4, "driven_closed", moment_kNm=200, stiffness_kNm2=60_000
    ),
    "stepped": designs.Stepped((4.0,), 1.0, 1.0, (Slab(2.0, 2.0, 0.5),), 200),
    "split": designs.Split((4.0,), 1.5, BLOCK, BLOCK, **RATED),
    "group": designs.PileGroup(
        (4.0,), 2, 2, 1.5, 1.5, 0.3, "B30", "fixed", Slab(2, 2, 0.5), **RATED
    ),
    "socket": designs.RockSocket((4.0,), "round", 0.5, 0.5, 15),
    "bolts": designs.RockBolts((4.0,), 2, 0.5, 0.5, 36, 8.16, 185),
}
GROUND = Ground(
    (),
    datum_m=0.5,
    track_m=3.3,
    rock=Rock(40, 0.4, 1.2),
    piles=PileSoil(25, 1500, "hammer", 25_000, 65_000),
    water_table_m=9,
    unit_weight_kN_m3=18,
)


def checks_of(name, below=(), firm_m=math.inf, load=NO_LOAD, **ground):
    """4 m deep, under a light mast and one more load. Firm ground ends at `firm_m`."""
    firm = Layer("rock" if name in ("socket", "bolts") else "stiff", firm_m)
    layers = (firm, *(Layer(soil, math.inf) for soil in below))
    concrete = designs.FoundationConcrete("B30", 200, 30)
    site = Site(replace(GROUND, layers=layers, **ground), concrete, -20)
    cases = (BaseCase(message("combination.snow"), Resultant(20, 1, 8, 0, 0, 0), load),)
    seat = Seat(cases, cases, 20, 7, "steel")
    _, found = choose_foundation(DRAFT, {name: TYPES[name]}, site, seat)
    return {each.name: each.check(DRAFT.tables) for each in found}


def passes(checks):
    return all(check.status == "pass" for check in checks.values())


def limit_of(checks):
    """Why the first check, that of the soil, is withheld."""
    first = next(iter(checks.values()))
    assert first.status == "not_checked"
    return first.limit.text()


@pytest.mark.parametrize("name", TYPES)
def test_peat_close_below_the_base_withholds_the_pass(name):
    assert '"weak" lies within' in limit_of(checks_of(name, ["weak"], 4.05))
    assert passes(checks_of(name, ["weak"], 8.1))


def test_a_crust_over_a_weaker_soil_holds_no_more_than_that_soil():
    """(7.15) gives 0.7 (72 + 0.25 σ_f): 103 kN on stiff soil and 68 kN on peaty soil."""
    heavy = NO_LOAD._replace(N_kN=40)  # 90 kN in all

    assert passes(checks_of("buried", load=heavy))
    assert '"peaty" lies within' in limit_of(checks_of("buried", ["peaty"], 4.05, heavy))
    assert passes(checks_of("buried", ["peaty"], 4.05))


@pytest.mark.parametrize("name", ["split", "group"])
def test_a_slope_that_has_no_factor_withholds_the_pass(name):
    assert "no slope factor" in limit_of(checks_of(name, slope=Slope(6.0, edge_m=1.0)))
    assert passes(checks_of(name, slope=Slope(6.0, edge_m=4.0)))


def test_a_pile_has_no_friction_and_no_toe_in_peat():
    bearing = checks_of("driven", ["weak"], 2.0)["bearing"]

    assert bearing.capacity == pytest.approx(0.7 * 1.6 * 2.0 * 25)


def test_a_driven_pile_sinks_under_more_than_its_typed_resistance():
    bearing = checks_of("driven", load=NO_LOAD._replace(N_kN=300))["bearing"]

    assert bearing.capacity == pytest.approx(0.7 * (1.6 * 4.0 * 25 + 1500 * 0.16))
    assert bearing.status == "fail"


@pytest.mark.parametrize("name", TYPES)
def test_no_absurd_load_passes(name):
    sideways = [
        NO_LOAD._replace(**{part: size})
        for part in ("Q_across_kN", "M_across_kNm", "Q_along_kN", "M_along_kNm")
        for size in (1e5, -1e5)
    ]

    assert passes(checks_of(name))
    for load in (*sideways, NO_LOAD._replace(N_kN=-1e5)):
        assert not passes(checks_of(name, load=load)), load
