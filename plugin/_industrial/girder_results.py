"""A loaded girder as the project file reads it: which of its figures governs."""

from dataclasses import dataclass

from ...calc.industrial.girders.capacity import without_shared
from ...calc.industrial.girders.equivalent import Equivalent, Loaded, girder_line_load
from ...geometry.industrial.grid import direction_of
from .._project import industrial as typed
from .floor_loads import Carrier, LoadedFloor, Slid
from .share import Quantities


@dataclass(frozen=True, eq=False)
class Borne:
    floor: LoadedFloor
    carrier: Carrier
    table: typed.Equipment

    @property
    def loaded(self) -> Loaded:
        assert self.carrier.loaded is not None
        return self.carrier.loaded

    @property
    def slid(self) -> Slid | None:
        return self.floor.slid.get(self.carrier.name)

    @property
    def as_drawn(self) -> Equivalent:
        return self.loaded.chart if self.table.mode == "chart" else self.loaded.exact

    @property
    def governing(self) -> Equivalent:
        if self.slid and self.table.worst_position:
            return max(self.as_drawn, self.slid.worst.equivalent, key=lambda found: found.q_kPa)
        return self.as_drawn

    @property
    def severity_kPa(self) -> float:
        """To rank girders by. The loads as drawn decide between those that are level."""
        if self.carrier.loaded is None:
            return 0.0
        return self.governing.q_kPa + 1e-3 * max(self.as_drawn.effects_kPa)

    @property
    def peak_excess(self) -> float:
        return self.loaded.peak_kPa / self.governing.q_kPa - 1

    @property
    def unweighed(self) -> list[str]:
        return [name for name in self.carrier.items if self.floor.items[name].weight_kN is None]

    @property
    def reactions_kN(self) -> list[float]:
        """At its two ends, by statics, from the loads as drawn."""
        girder, continues = self.carrier.girder, self.carrier.framed.continues
        _, *shears_kPa = without_shared(self.loaded, self.loaded.exact, continues)
        return [q_kPa * girder.width_m * girder.span_m / 2 for q_kPa in shears_kPa]

    def bears(self, girder_axis: int) -> bool:
        """Whether it counts for the columns, to which the floor's load must come only once."""
        framed = self.carrier.framed
        along = direction_of([framed.span]) == girder_axis
        return along and self.carrier.loaded is not None and not framed.copy

    @property
    def quantities(self) -> Quantities:
        loaded, girder, q_kPa = self.loaded, self.carrier.girder, self.governing.q_kPa
        return {
            "load_area_m2": girder.load_area_m2,
            "tributary_width_m": girder.width_m,
            "girder_bays_m": (girder.bay_left_m, girder.bay_right_m),
            "q_moment_kPa": loaded.exact.effects_kPa[0],
            "q_shear_kPa": max(loaded.exact.effects_kPa[1:]),
            "q_equivalent_kPa": q_kPa,
            "q_moment_chart_kPa": loaded.chart.effects_kPa[0],
            "q_shear_chart_kPa": max(loaded.chart.effects_kPa[1:]),
            "q_peak_kPa": loaded.peak_kPa,
            "q_worst_kPa": self.slid.worst.equivalent.q_kPa if self.slid else None,
            "live_line_load_kN_m": float(
                girder_line_load(gamma_f=self.table.load_factor, q_kPa=q_kPa, b_m=girder.width_m)
            ),
            "unweighed_items": len(self.unweighed),
        }
