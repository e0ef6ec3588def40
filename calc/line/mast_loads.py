"""What the wires of a route put on one of its supports."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

from ..working import Sheet, Working
from .accidents import mid_anchor_pull
from .hanging import Path, PerMetre, Strung, turn_of, wire_load
from .loading import Loading
from .model import Fitting, MastShape, Tension, WireLoad
from .stretch import Stretch
from .wind import mast_wind
from .wiring import Wiring


@dataclass(frozen=True)
class Holder:
    """A crossing takes the catenary alone, and its legs only feeders and anchored wires."""

    kind: Literal["cantilever", "crossing", "leg"]
    at_m: float  # left of the track; for a crossing, where its first leg stands
    anchors: bool = False


@dataclass(frozen=True)
class _Strand:
    """One section's catenary at a holder."""

    tension: Tension
    messenger: Path
    contact: Path
    y_m: float
    pull: float = 0.0


class Loader:
    """Gives the loading of any holder on a route. Equal holders are worked once."""

    def __init__(self, wiring: Wiring, shape: MastShape) -> None:
        self._wiring, self._shape = wiring, shape
        self._known: dict[object, tuple[Loading, Working]] = {}
        self._constant: dict[float, Tension] = {}

    def loading(self, n: int, holder: Holder, element: str) -> tuple[Loading, tuple[Working, ...]]:
        wiring, stretch = self._wiring, self._wiring.route.holds[n].stretch
        strands, feeders = tuple(self._strands(n, holder)), self._feeder_path(n, holder)
        rope = self._rope_path(n, holder)
        key = stretch, holder.kind, strands, feeders, rope
        if key not in self._known:
            sheet = Sheet(stretch.tables)
            loading = self._loading(sheet, stretch, holder, strands, feeders)
            loading = self._with_rope(sheet, loading, stretch, *rope) if rope else loading
            working = Working(f"{element}:loads", "working.mast_loads", element, sheet.steps)
            self._known[key] = loading, working
        loading, working = self._known[key]
        strung = (*(wiring.messengers[section] for section in wiring.passing[n]), *wiring.feeders)
        return loading, (*stretch.basis, *(wire.working for wire in dict.fromkeys(strung)), working)

    def _loading(
        self,
        sheet: Sheet,
        stretch: Stretch,
        holder: Holder,
        strands: tuple[_Strand, ...],
        feeders: tuple[Path, float],
    ) -> Loading:
        catenary, wires, fittings = stretch.catenary, [], []
        for strand in strands:
            wires += self._catenary_loads(sheet, stretch, strand)
            if holder.kind == "cantilever" and strand.y_m:
                level_m = catenary.contact_height_m + catenary.system_height_m / 2
                weights_kN = catenary.cantilever_kN, catenary.cantilever_ice_kN
                fittings.append(Fitting("cantilever", strand.y_m / 2, level_m, *weights_kN))
        for n, feeder in enumerate(catenary.feeders if holder.kind != "crossing" else ()):
            one, (path, pull) = stretch.feeders[n], feeders
            load = PerMetre(*(feeder.count * value for value in vars(one.load).values()))
            point_kN = feeder.count * sum(load_N for _, load_N in feeder.point_loads) / 1000
            strung = Strung(
                "feeder", load, one.xi, self._wiring.feeders[n].tensions[stretch], point_kN
            )
            at = {"y_m": -feeder.arm_m, "z_m": feeder.height_m}
            loaded = wire_load(sheet, strung, stretch.climate, path, pull=pull, **at)
            span_m = min(filter(None, (path.before_m, path.after_m)))
            wires.append(replace(loaded, count=feeder.count, span_m=span_m))
            weights_kN = feeder.bracket_kN, feeder.bracket_ice_kN
            fittings.append(Fitting("bracket", -feeder.arm_m / 2, feeder.height_m, *weights_kN))
        body = None if holder.kind == "crossing" else mast_wind(sheet, self._shape, stretch.climate)
        return Loading(stretch.rules, tuple(wires), tuple(fittings), body, catenary.system_height_m)

    def _catenary_loads(self, sheet: Sheet, stretch: Stretch, strand: _Strand) -> list[WireLoad]:
        catenary, contact = stretch.catenary, stretch.contact
        held = Strung("messenger", stretch.messenger.load, stretch.messenger.xi, strand.tension)
        blown = replace(contact.load, weight_N_m=0.0, ice_N_m=0.0, half_ice_N_m=0.0)
        tension = self._constant.setdefault(stretch.K_kN, Tension(stretch.K_kN))
        z_m = catenary.contact_height_m
        return [
            wire_load(
                sheet, wire, stretch.climate, path, y_m=strand.y_m, z_m=level_m, pull=strand.pull
            )
            for wire, path, level_m in (
                (held, strand.messenger, z_m + catenary.system_height_m),
                (Strung("contact", blown, contact.xi, tension), strand.contact, z_m),
            )
        ]

    def _strands(self, n: int, holder: Holder) -> Iterator[_Strand]:
        """Where two sections end on one mast, only one is taken to pull."""
        wiring, pulled = self._wiring, False
        for number in wiring.passing[n]:
            section = wiring.sections[number]
            ends = (section.first, section.last)
            anchors = [
                end for end, anchored in zip(ends, section.anchored, strict=True) if anchored
            ]
            if not (holder.anchors if n in anchors else holder.kind != "leg"):
                continue
            near = [k for k in (n - 1, n, n + 1) if section.first <= k <= section.last]
            run_off_m = {k: wiring.route.holds[k].mast_m for k in near if k in anchors}
            on_axis_m = dict.fromkeys(near, 0.0) | run_off_m
            staggered_m = {k: wiring.staggers_m[k] for k in near} | run_off_m
            paths = [
                self._path(n, holder, places, n in anchors) for places in (on_axis_m, staggered_m)
            ]
            tension = wiring.messengers[number].tensions[wiring.route.holds[n].stretch]
            if n in anchors:
                pull = 0.0 if pulled else 1.0 if n == section.first else -1.0
                yield _Strand(tension, paths[0], paths[1], 0.0, pull)
                pulled = True
            else:
                yield _Strand(tension, paths[0], paths[1], abs(holder.at_m))

    def _rope_path(self, n: int, holder: Holder) -> tuple[Path, float] | None:
        """The rope of a mid-point anchor runs from the messenger to the masts on either side."""
        holds = self._wiring.route.holds
        mids = [k for k in (n - 1, n + 1) if 0 <= k < len(holds) and holds[k].anchoring == "mid"]
        if not (mids and holds[n].stretch.catenary.compensated and holder.kind != "crossing"):
            return None
        return self._path(n, holder, {n: holder.at_m, mids[0]: 0.0}, ends=True), mids[0] - n

    def _with_rope(
        self, sheet: Sheet, loading: Loading, stretch: Stretch, path: Path, pull: float
    ) -> Loading:
        """Its weight and wind are left out. Without its tension there is only the break."""
        catenary, T_kN = stretch.catenary, self._wiring.messengers[0].level_kN
        rope_kN, z_m = (
            catenary.mid_anchor_kN or 0.0,
            catenary.contact_height_m + catenary.system_height_m,
        )
        broken_kN = sheet.run(mid_anchor_pull, H_rope_kN=rope_kN, T_kN=T_kN)
        tension = self._constant.setdefault(rope_kN, Tension(rope_kN))
        rope = WireLoad("mid_rope", 0.0, z_m, 0, 0, 0, 0, 0, tension, turn_of(sheet, path), pull)
        return replace(
            loading, wires=(*loading.wires, rope), mid_break_kN=pull * (broken_kN - rope_kN)
        )

    def _feeder_path(self, n: int, holder: Holder) -> tuple[Path, float]:
        """Feeders end where the plan ends in an anchor."""
        last = len(self._wiring.route.spans)
        ends = holder.anchors and n in (0, last)
        near = {k: 0.0 for k in (n - 1, n, n + 1) if 0 <= k <= last}
        return self._path(n, holder, near, ends), (1.0 if n == 0 else -1.0) if ends else 0.0

    def _path(self, n: int, holder: Holder, places_m: dict[int, float], ends: bool) -> Path:
        """A wire that leaves the plan without an anchor is taken to go on as it came."""
        route, to_track = self._wiring.route, -1 if holder.at_m >= 0 else 1
        sides = [
            (route.spans[min(k, n)].length_m, to_track * places_m[k] + 0.0)
            if k in places_m
            else None
            for k in (n - 1, n + 1)
        ]
        beyond = (0.0, 0.0) if ends else sides[0] or sides[1]
        (before_m, s_before_m), (after_m, s_after_m) = (side or beyond or (0, 0) for side in sides)
        kappa_1m = to_track * route.holds[n].kappa_1m + 0.0
        return Path(
            before_m, after_m, kappa_1m, s_before_m, to_track * places_m[n] + 0.0, s_after_m
        )
