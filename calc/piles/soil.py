"""The soil at one borehole: its layers, their slices and the weight above a depth."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Literal

from ...common.errors import OporaError
from ...common.messages import Message, message

Soil = Literal["sand", "sandy_loam", "loam", "clay", "peat", "organic_silt", "gravel", "rock"]
Grade = Literal["gravelly", "coarse", "medium", "fine", "silty"]
CLAYEY = ("sandy_loam", "loam", "clay")
ORGANIC = ("peat", "organic_silt")
WATER_KN_M3 = 9.81
THIN_M = 1e-9
_THICKEST_SLICE_M = 2.0
_HARD_MPA = 50.0
_SOFT_MPA, _SOFT_1MPA, _SOFT_INDEX = 5.0, 0.16, 0.75  # the first two are one limit, as a0 = 0.8/E
_UNNAMED = message("text.plain", text="")


class Lacking(OporaError):
    """A calculation needs values that were not typed. `keys` are those of the project file."""

    def __init__(self, *keys: str, remark: Message | None = None) -> None:
        super().__init__("text.plain", text=remark or keys)
        self.keys, self.remark = keys, remark


@dataclass(frozen=True)
class Layer:
    """What is None is asked for only if a calculation needs it. With `cv` a layer settles."""

    soil: Soil
    top_m: float
    bottom_m: float
    unit_weight_kN_m3: float
    title: Message = _UNNAMED
    where: Message = _UNNAMED  # its title, and where it was typed
    key: str = "{}"  # the project key that gives a value, with a place for the value's name
    buoyant_weight_kN_m3: float | None = None
    fill: bool = False
    grade: Grade | None = None
    density: Literal["loose", "medium", "dense"] = "medium"
    liquidity_index: float | None = None
    plasticity_index_pct: float | None = None
    void_ratio: float | None = None
    cohesion_kPa: float | None = None
    friction_deg: float | None = None
    poisson: float | None = None
    modulus_MPa: float | None = None
    ageing_factor: float | None = None
    compressibility_1MPa: float | None = None
    cv_m2_year: float | None = None
    drainage: Literal["top", "both"] | None = None
    shaft_resistance_kPa: float | None = None
    toe_resistance_kPa: float | None = None
    beta: float | None = None
    toe_factor: float | None = None

    @property
    def is_compressible(self) -> bool:
        """Whether its description alone says that it would settle under a fill."""
        return self.soil in ORGANIC or (
            not self.fill
            and (
                (self.modulus_MPa or _SOFT_MPA) < _SOFT_MPA
                or (self.compressibility_1MPa or 0.0) > _SOFT_1MPA
                or (self.liquidity_index or 0.0) > _SOFT_INDEX
            )
        )

    @property
    def is_hard(self) -> bool:
        """Whether a pile that ends in it is end-bearing."""
        return self.soil == "rock" or (self.modulus_MPa or 0.0) >= _HARD_MPA

    def lacks(self, *names: str) -> Lacking:
        keys = dict.fromkeys(self.key.format(name) for name in names)
        return Lacking(*keys, remark=message("piles.layer_lacks", layer=self.where, names=names))

    def needed(self, name: str) -> float:
        value: float | None = getattr(self, name)
        if value is None:
            raise self.lacks(name)
        return value

    def weight_kN_m3(self, *, submerged: bool) -> float:
        if not submerged:
            return self.unit_weight_kN_m3
        if self.buoyant_weight_kN_m3 is not None:
            return self.buoyant_weight_kN_m3
        return max(self.unit_weight_kN_m3 - WATER_KN_M3, 0.0)


@dataclass(frozen=True)
class Slice:
    layer: Layer
    top_m: float
    bottom_m: float
    weight_kN_m3: float  # buoyant under water

    @property
    def thickness_m(self) -> float:
        return self.bottom_m - self.top_m

    @property
    def middle_m(self) -> float:
        return (self.top_m + self.bottom_m) / 2


@dataclass(frozen=True)
class Reading:
    """The ground's settlement against depth at one time, from a cause other than the fill."""

    time_years: float
    depths_m: tuple[float, ...]
    settlements_mm: tuple[float, ...]


@dataclass(frozen=True, eq=False)
class Profile:
    """Layers without gaps from the planned surface down, new fill first."""

    layers: tuple[Layer, ...]
    name: str = ""
    water_depth_m: float = math.inf
    surface_load_kPa: float = 0.0  # on top of the fill
    cut_m: float = 0.0  # the height of soil removed above the planned surface
    readings: tuple[Reading, ...] = ()
    stress_includes_fill: bool = False
    density_proof: Literal["samples", "cone_tests"] | None = None

    @property
    def depth_m(self) -> float:
        return self.layers[-1].bottom_m

    @cached_property
    def fill_m(self) -> float:
        """The depth of the natural ground."""
        return max((layer.bottom_m for layer in self.layers if layer.fill), default=0.0)

    def layer_at(self, depth_m: float) -> Layer:
        """On a boundary, the upper one: a toe that only touches a layer does not bear on it."""
        return next(layer for layer in self.layers if depth_m <= layer.bottom_m + THIN_M)

    def slices(
        self, top_m: float, bottom_m: float, *, thickest_m: float = _THICKEST_SLICE_M
    ) -> Iterator[Slice]:
        """Each piece between boundaries and the water table, in the fewest equal slices."""
        for layer in self.layers:
            start_m, end_m = max(top_m, layer.top_m), min(bottom_m, layer.bottom_m)
            inner_m = [self.water_depth_m] * (start_m < self.water_depth_m < end_m)
            for upper_m, lower_m in pairwise((start_m, *inner_m, end_m)):
                if lower_m - upper_m > THIN_M:
                    weight = layer.weight_kN_m3(submerged=upper_m >= self.water_depth_m)
                    count = max(math.ceil((lower_m - upper_m) / thickest_m - THIN_M), 1)
                    step_m = (lower_m - upper_m) / count
                    for n in range(count):
                        yield Slice(layer, upper_m + n * step_m, upper_m + (n + 1) * step_m, weight)

    def overburden_kPa(self, depth_m: float, *, from_m: float = 0.0) -> float:
        """The effective weight of the soil between two depths."""
        pieces = self.slices(from_m, depth_m, thickest_m=math.inf)
        return sum(piece.weight_kN_m3 * piece.thickness_m for piece in pieces)
