"""Supports that a likely misreading of the norm, the drawing or the ground would pass."""

from tests.supports import check_masts, checks_at


def test_a_pole_s_shear_is_held_to_the_envelope_above_the_datum(tmp_path):
    """Table 6.1, note 4: pole No. 2 has 7 and 6 kN above its datum, and 28 and 24 kN below it."""
    results = check_masts(
        tmp_path, [{}, {"TYPE": "CC136.6-2"}, {}], line={"wind_region": "V", "terrain": 1}
    )

    (shear,) = (
        e for e in checks_at(results, 1)["pole_strength"].estimates if e.method == "pole_shear"
    )
    assert shear.capacity in (7, 6)
    assert shear.utilisation > 1
