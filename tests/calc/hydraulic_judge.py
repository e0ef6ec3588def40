"""The same section in concreteproperties, with the code's rectangular block and factors."""

from tests.support import optional

RIGID_MPA = 2e8  # a modulus at which the steel yields at once, as the code has it


def judged_section(
    bands, bars, plates=(), *, block_MPa, steel_MPa, E_s_MPa=RIGID_MPA, depth=0.9999
):
    """In mm from the top: bands are (thickness, width), bars (depth, area), and plates
    (thickness, strength), the bottom one first. Moments are about mid-depth of the whole."""
    optional("concreteproperties")
    from concreteproperties import stress_strain_profile as profiles
    from concreteproperties.concrete_section import ConcreteSection
    from concreteproperties.material import Concrete, SteelBar
    from concreteproperties.pre import add_bar
    from sectionproperties.pre.library import rectangular_section

    def steel(strength_MPa):
        return SteelBar("steel", 0, profiles.SteelElasticPlastic(strength_MPa, E_s_MPa, 1.0), "k")

    block = profiles.RectangularStressBlock(block_MPa, 1.0, depth, 0.0035)
    concrete = Concrete("concrete", 0, profiles.ConcreteLinearNoTension(30000), "k", block, 0)
    parts, level = [], 0.0
    for thickness, width in bands:
        level -= thickness
        parts.append(
            rectangular_section(thickness, width, concrete).shift_section(-width / 2, level)
        )
    geometry = sum(parts[1:], parts[0])
    for bar_depth, area in bars:
        for x in (-120, -40, 40, 120):
            geometry = add_bar(geometry, area / 4, steel(steel_MPa), x, -bar_depth)
    low, high = level, 0.0
    for (thickness, strength_MPa), side in zip(plates, (-1, 1), strict=False):
        y = level - thickness if side < 0 else 0.0
        plate = rectangular_section(thickness, bands[0][1], steel(strength_MPa))
        geometry += plate.shift_section(-bands[0][1] / 2, y)
        low, high = min(low, y), max(high, y + thickness)
    return ConcreteSection(geometry, moment_centroid=(0, (low + high) / 2))


def judged_moment_kNm(section, N_kN=0.0):
    return section.ultimate_bending_capacity(n=1000 * N_kN).m_x / 1e6
