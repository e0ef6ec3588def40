"""Names carry their unit (`N_cr_kN`); this reads the symbol and the unit back out of a name."""

KPA_PER_MPA = 1000.0
MM_PER_M = 1000.0
GRAVITY_M_S2 = 9.81

_UNITS = {
    "m": "m",
    "m2": "m²",
    "m3": "m³",
    "m4": "m⁴",
    "mm": "mm",
    "mm2": "mm²",
    "kN": "kN",
    "kNm": "kN·m",
    "kNm2": "kN·m²",
    "kNm3": "kN·m³",
    "kNm4": "kN·m⁴",
    "kPa": "kPa",
    "MPa": "MPa",
    "Hz": "Hz",
    "deg": "°",
    "1m": "1/m",
}
_GREEK = {
    "alpha": "α",
    "beta": "β",
    "gamma": "γ",
    "epsilon": "ε",
    "zeta": "ζ",
    "eta": "η",
    "theta": "θ",
    "mu": "μ",
    "nu": "ν",
    "xi": "ξ",
    "rho": "ρ",
    "sigma": "σ",
    "phi": "φ",
    "psi": "ψ",
    "omega": "ω",
}


def split_unit(name: str) -> tuple[str, str]:
    """`load_area_m2` gives ("load_area", "m²"); a pure number has the unit ""."""
    stem, _, suffix = name.rpartition("_")
    return (stem, _UNITS[suffix]) if stem and suffix in _UNITS else (name, "")


def symbol_of(name: str) -> str:
    """`gamma_plan_m2` gives "γ_plan"; further words join the subscript with commas."""
    letter, *subscripts = split_unit(name)[0].split("_")
    return _GREEK.get(letter, letter) + ("_" + ",".join(subscripts) if subscripts else "")
