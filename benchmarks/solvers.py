"""The storey model and the layout screen against OpenSeesPy, on twelve storeys and five walls."""

import numpy as np

from opora.calc.diaphragms.building import Building, Loads, Storey
from opora.calc.diaphragms.drift import drift_of
from opora.calc.diaphragms.frame import VERTICAL, WIND_X, WIND_Y, Frame, Loading
from opora.calc.diaphragms.screening import screen_of
from opora.calc.diaphragms.storey_model import storey_model
from opora.calc.tables import standard_tables
from opora.calc.wind.model import Site
from tests.calc import opensees
from tests.calc.test_storey_model import loading_on, random_walls
from tests.reference.diaphragm_buildings import frame_of
from tests.support import FLOOR

from .measuring import least_seconds, report

_STOREYS = 12
_LAYOUTS = 20_000


def by_opora(frame: Frame, loading: Loading) -> None:
    frame = Frame(frame.floors, frame.parts)  # with nothing cached
    model = storey_model(frame)
    model.critical_weight_kN(loading.weights_kN)
    drift_of(frame, model.solve(loading).displacements)


def by_opensees(frame: Frame, loading: Loading) -> None:
    """The same results: the critical weight, and the two winds and the vertical load."""
    opensees.critical_weight_kN(frame, loading.weights_kN)
    for case in (WIND_X, WIND_Y, VERTICAL):
        one_run(frame, loading, case)


def one_run(frame: Frame, loading: Loading, case: int = WIND_X) -> None:
    vertical = case == VERTICAL
    forces = 0 * loading.wind_forces[WIND_X] if vertical else loading.wind_forces[case]
    weights_kN = loading.weights_kN * (loading.creep if vertical else 1)
    opensees.solve(frame, weights_kN, forces, loading.eccentric_kNm * vertical)


def main() -> None:
    frame, moments = frame_of([3.3] * _STOREYS, FLOOR, random_walls(0, on_footings=False))
    loading = loading_on(frame, np.full(_STOREYS, 7000.0), moments)
    ours_s = least_seconds(lambda: by_opora(frame, loading), repeats=200)
    theirs_s = least_seconds(lambda: by_opensees(frame, loading))
    report("Critical weight, forces and drift: times as fast as OpenSeesPy", theirs_s / ours_s)

    storeys = tuple(Storey("", floor, *[np.zeros(0)] * 3) for floor in frame.floors)
    loads = Loads((9.3,) * _STOREYS, (1.7,) * _STOREYS, 0.87)
    building = Building("B1", storeys, (), loads, Site("snip-85", "II", "B"))
    screen = screen_of(building, standard_tables())
    walls = np.column_stack([screen.terms_of(wall) for wall in frame.lowest])
    sizes = np.random.default_rng(0).uniform(0.2, 2, (len(frame.lowest), _LAYOUTS))
    layout_s = least_seconds(lambda: screen.utilisation(walls @ sizes)) / _LAYOUTS
    run_s = least_seconds(lambda: one_run(frame, loading))
    report("Screening a layout: times as fast as one OpenSeesPy run", run_s / layout_s)


if __name__ == "__main__":
    main()
