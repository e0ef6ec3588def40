"""What the engineer should know of a line, and its lines for `opora init`."""

from collections.abc import Iterator

from ...calc.line.demands import SEISMIC_FROM
from ...common.entries import Entry
from ...common.messages import Finding, info, message, warning
from .survey import Survey

_MELTING_FROM_MM = 15.0
_FAST_KM_H = 160.0
_EXAMPLES = {
    "speed_km_h": 120,
    "wind_region": "II",
    "ice_region": "II",
    "terrain": 3,
    "t_min_degC": -40,
    "t_max_degC": 38,
    "t_annual_degC": 4,
    "charts.pulsation": [[19, 0.1], [40, 0.16]],
    "charts.dynamic": [[8.9, 1.41], [16.1, 1.52]],
    "catenary.messenger": "PBSM-95",
    "catenary.contact": "MF-100",
    "catenary.compensated": True,
    "catenary.contact_height_m": 6.8,
    "catenary.system_height_m": 1.8,
    "catenary.string_m": 0.0,
    "catenary.cantilever_kN": 0.75,
    "catenary.cantilever_ice_kN": 0.2,
}
_OPTIONAL = {
    "snow_region": "III",
    "embankment_m": 3.0,
    "seismic_intensity": 8,
    "anchors": ["1", "22"],
    "mid_anchors": ["11"],
    "charts.ce": 1.385,
    "charts.k_T": 1.48,
    "charts.k_lambda": 1.0,
    "catenary.contact_wires": 1,
    "catenary.messenger_tension_kN": 15.0,
    "catenary.mid_anchor_kN": 10.0,
}


def entries_of(survey: Survey) -> Iterator[Entry]:
    for key, example in (_EXAMPLES | _OPTIONAL).items():
        yield Entry(f"line.{key}", example, message(f"key.line.{key}"), optional=key in _OPTIONAL)
    if len(names := [track.name for track in survey.plan.tracks]) > 1:
        yield Entry("line.use_tracks", names, message("key.line.use_tracks"), optional=True)


def findings_of(survey: Survey) -> Iterator[Finding]:
    plan = survey.plan
    held = {run.track for run in survey.span_ids} | plan.unused
    bare = [track for n, track in enumerate(plan.tracks) if n not in held]
    if not plan.tracks:
        yield warning("line.no_track")
    elif bare and len(plan.tracks) > 1:
        ids = (source for track in bare for source in track.source_ids)
        yield warning("line.bare_tracks", ids, names=[track.name for track in bare])
    paired = [m for run in survey.span_ids for p in run.places if len(p.masts) > 1 for m in p.masts]
    if paired:
        ids = (source for mast in paired for source in mast.post.source_ids)
        yield info("line.pairs", ids, names=[mast.id for mast in paired])
    if survey.wirings:
        yield from _about_wiring(survey)


def _about_wiring(survey: Survey) -> Iterator[Finding]:
    line, wirings = survey.line, survey.wirings.values()
    holds = [hold for wiring in wirings for hold in wiring.route.holds]
    if proposed := sum(hold.stagger_m is None for hold in holds):
        yield info("line.stagger_proposed", count=proposed)
    overruled = [
        m.id
        for m, given in survey.markings.items()
        if not given.anchoring and "ANCHOR" in m.post.attributes
    ]
    if overruled and (line.anchors or line.mid_anchors):
        yield info("line.anchors_listed", names=overruled)
    lone = [
        wiring.route.holds[first.last].element
        for wiring in wirings
        for first, second in zip(wiring.sections, wiring.sections[1:], strict=False)
        if first.last == second.first
    ]
    if lone:
        yield warning("line.no_overlap", names=lone)
    defaults = [
        f"line.{name}.{key} = {getattr(table, key):g}"
        for name, table, keys in (
            (
                "catenary",
                line.catenary,
                ("contact_wires", "steady_arm_m", "dropper_N_m", "dropper_mm"),
            ),
            ("catenary", line.catenary, () if line.catenary.compensated else ("first_dropper_m",)),
            ("pole", line.pole, ("height_m", "top_width_m", "base_width_m")),
        )
        for key in keys
        if key not in table.model_fields_set
    ]
    if defaults:
        yield info("line.defaults", values=defaults)
    yield info("line.lost_charts")
    yield info("line.not_covered")
    if (line.seismic_intensity or 0) >= SEISMIC_FROM:
        yield warning("line.quake_not_covered")
    if line.charts.ce is None:
        yield info("line.no_stretch_relief")
    wall_mm = max(hold.stretch.climate.b_mm for hold in holds)
    if wall_mm >= _MELTING_FROM_MM and not line.ice_melting:
        yield warning("line.needs_melting", wall=wall_mm)
    if (line.speed_km_h or 0) > _FAST_KM_H:
        yield info("line.high_speed")
