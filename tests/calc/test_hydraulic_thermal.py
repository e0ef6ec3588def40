"""The thermal model against closed forms."""

from dataclasses import replace

import numpy as np
import pytest

from opora.calc.hydraulic.thermal_model import Lift, estimated_history, imported_history
from tests.reference.hydraulic_members import case_of

LIFT = Lift(2.0, "portland-400", 280, 15, (10, 10), (24, 24), 0.0, 0.0, 28)


def history(**changes):
    pad, _, case = case_of(B=20)
    return estimated_history(pad, case.member, replace(LIFT, **changes))


def test_insulated_faces_keep_all_the_heat():
    final_degC = history(transfer_W_m2K=(0, 0)).temperature_degC[-1]

    assert final_degC == pytest.approx(15 + 280 * 345 / 2400)


def test_cooling_in_water_follows_the_fourier_series():
    found = history(cement_kg_m3=0, placing_degC=30, transfer_W_m2K=(1e6, 1e6), days=7)
    n, fourier = np.arange(1, 40, 2), 2.67 / 2.4e6 * 7 * 86400 / 2.0**2
    core_degC = 10 + 20 * np.sum(
        4 / (np.pi * n) * np.sin(n * np.pi / 2) * np.exp(-((n * np.pi) ** 2) * fourier)
    )

    assert found.temperature_degC[-1, 30] == pytest.approx(core_degC, abs=0.05)


def test_a_free_lift_has_no_resultant_force_or_moment():
    stress_MPa = history(ambient_degC=(-5, 15)).stress_MPa
    weights, place = np.r_[0.5, np.ones(59), 0.5], np.linspace(-1, 1, 61)

    assert np.abs(stress_MPa).max() > 0.5
    assert np.abs(stress_MPa @ np.array([weights, weights * place]).T).max() < 1e-9


def test_creep_gives_back_the_strain_of_an_imported_stress():
    pad, _, case = case_of(B=20)
    own = history(axial_restraint=1.0)

    again = imported_history(pad, case.member, own.ages_days, own.stress_MPa[:, 30], None)

    assert again.work_MPa[-1, 0] == pytest.approx(own.work_MPa[-1, 30])
