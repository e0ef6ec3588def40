"""Hydraulic sections that would pass if one of their rows or limits were overlooked."""

import pytest

from .hydraulic_projects import check_typed, named


def test_a_centred_force_crushes_a_wall_with_a_central_mesh(tmp_path):
    mesh = [{"face": "bottom", "diameter_mm": 20, "spacing_mm": 200, "cover_mm": 140}]
    rows = [{"N_kN": 5000}, {"M_kNm": 10}]
    results = check_typed(tmp_path, height_m=0.3, span_m=2.5, bars=mesh, forces=rows)

    strength = named(results, "normal_section")
    assert (strength.demand, strength.capacity) == pytest.approx((6000, 1.1 * 14.5 * 300))
