"""A route with its wires strung, its anchor sections found and its staggers settled."""

from collections.abc import Mapping
from dataclasses import dataclass

from ..working import Draft, Sheet
from . import stringing
from .blow_off import Blown, wind_for_spans
from .forces import Regime
from .hanging import resultant_load
from .route import Route, Section, sections_of
from .stagger import proposed_m
from .stretch import Stretch
from .stringing import Stringing

Winds = Mapping[Regime, Blown]
_WINDY: tuple[Regime, ...] = ("wind", "ice")


@dataclass(frozen=True, eq=False)
class Wiring:
    route: Route
    sections: tuple[Section, ...]
    messengers: tuple[Stringing, ...]  # by section
    feeders: tuple[Stringing, ...]
    passing: tuple[tuple[int, ...], ...]  # by hold: the sections that reach it
    winds: tuple[tuple[tuple[Stringing, Stretch, Winds], ...], ...]  # by span
    staggers_m: tuple[float, ...]  # by hold


def wired(route: Route) -> Wiring:
    sections = sections_of([hold.anchoring for hold in route.holds])
    everywhere = _stretches(route, 0, len(route.spans))
    catenary, lengths_m = everywhere[0].catenary, [span.length_m for span in route.spans]
    if catenary.compensated:
        nominal = stringing.compensated(everywhere, f"{route.element}:messenger", route.element)
        messengers = [nominal] * len(sections)
    else:
        messengers = [
            stringing.semi_compensated(
                _stretches(route, section.first, section.last),
                lengths_m[section.first : section.last],
                f"{route.element}:messenger:{n}",
                route.element,
            )
            for n, section in enumerate(sections, 1)
        ]
    feeders = [
        stringing.feeder(everywhere, n, lengths_m, f"{route.element}:feeder:{n + 1}", route.element)
        for n in range(len(catenary.feeders))
    ]
    passing: list[list[int]] = [[] for _ in route.holds]
    for n, section in enumerate(sections):
        for hold in range(section.first, section.last + 1):
            passing[hold].append(n)
    known = {(m, s): winds_on(m, s) for m in dict.fromkeys(messengers) for s in m.tensions}
    winds = [
        tuple(
            (messenger, stretch, known[messenger, stretch])
            for messenger in dict.fromkeys(messengers[s] for s in passing[n] if s in passing[n + 1])
            for stretch in span.stretches
        )
        for n, span in enumerate(route.spans)
    ]
    blown = [[b for _, _, regimes in options for b in regimes.values()] for options in winds]
    staggers_m = proposed_m(
        everywhere[0].tables,
        route,
        [
            max(float(b.bow_1m(l_m)) for b in each)
            for each, l_m in zip(blown, lengths_m, strict=True)
        ],
        [each[0].room_m(span.straight) for each, span in zip(blown, route.spans, strict=True)],
    )
    return Wiring(
        route,
        tuple(sections),
        tuple(messengers),
        tuple(feeders),
        tuple(map(tuple, passing)),
        tuple(winds),
        tuple(staggers_m),
    )


def winds_on(messenger: Stringing, stretch: Stretch) -> Winds:
    return {r: blown_in(Draft(stretch.tables), messenger, stretch, r) for r in _WINDY}


def blown_in(sheet: Sheet, messenger: Stringing, stretch: Stretch, regime: Regime) -> Blown:
    """The typed c_n·e_n is for the greatest wind, so it gives no relief under ice."""
    climate, tension, iced = stretch.climate, messenger.tensions[stretch], regime == "ice"
    whole, contact, catenary = stretch.messenger.load, stretch.contact.load, stretch.catenary
    f_w = sheet.constant("line.wire_mechanics_wind")
    p_k_N_m, p_t_N_m = (
        sheet.run(
            wind_for_spans.named(name), f_w=f_w, p_N_m=load.iced_wind_N_m if iced else load.wind_N_m
        )
        for name, load in (("p_k_N_m", contact), ("p_t_N_m", whole))
    )
    hanging_N_m = whole.weight_N_m + iced * whole.ice_N_m
    return Blown(
        stretch.tables,
        catenary.contact_wires,
        K_kN=stretch.K_kN,
        T_kN=tension.by_case_kN.get((regime, "normative"), tension.permanent_kN),
        T_0_kN=messenger.level_kN,
        p_k_N_m=p_k_N_m,
        p_t_N_m=p_t_N_m,
        q_t_N_m=sheet.run(resultant_load.named("q_t_N_m"), g_N_m=hanging_N_m, p_N_m=p_t_N_m),
        g_N_m=whole.weight_N_m,
        g_k_N_m=contact.weight_N_m + iced * contact.ice_N_m,
        system_height_m=catenary.system_height_m,
        string_m=catenary.string_m,
        gamma_k_m=sheet.constant("line.mast_sway", "contact"),
        gamma_t_m=sheet.constant("line.mast_sway", "messenger"),
        m=climate.m_ice if iced else climate.m_wind,
        xi=stretch.contact.xi[iced],
        ce=None if iced else stretch.charts.ce,
    )


def _stretches(route: Route, first: int, last: int) -> list[Stretch]:
    """Between two holds."""
    under = (stretch for span in route.spans[first:last] for stretch in span.stretches)
    return list(dict.fromkeys((*under, *(hold.stretch for hold in route.holds[first : last + 1]))))
