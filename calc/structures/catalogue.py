"""The checks of a contact line's supports, and the clause that asks for each."""

from ..provenance import STN_CE_141

STRUCTURES, FOUNDATIONS = "catenary-structures", "catenary-foundations"
_NUMBERS = {
    f"{STRUCTURES}.pole_strength": "6.9",
    f"{STRUCTURES}.pole_cracking": "6.13",
    f"{STRUCTURES}.mast_strength": "5.24-5.35",
    f"{STRUCTURES}.mast_stability": "5.32",
    f"{STRUCTURES}.mast_deflection": "1.9",
    f"{STRUCTURES}.mast_detailing": "5.1, 5.31, 6.17-6.24",
    f"{STRUCTURES}.girder_strength": "5.43",
    f"{STRUCTURES}.girder_deflection": "5.44",
    f"{STRUCTURES}.girder_detailing": "5.1, 5.31",
    f"{STRUCTURES}.portal_stability": "5.54",
    f"{STRUCTURES}.head_span_wires": "5.11, 5.21",
    f"{STRUCTURES}.cantilever_strength": "5.69, 5.73, 5.85",
    f"{STRUCTURES}.cantilever_stability": "5.71, 5.72, 5.86",
    f"{STRUCTURES}.cantilever_deflection": "5.79, 5.84",
    f"{STRUCTURES}.insulators": "5.18, 5.81",
    f"{STRUCTURES}.guy": "5.11, 5.15",
    f"{FOUNDATIONS}.overturning": "7.10, 7.11",
    f"{FOUNDATIONS}.bearing": "7.10",
    f"{FOUNDATIONS}.shaft": "7.40-7.44",
    f"{FOUNDATIONS}.tilt": "7.122, 7.126",
    f"{FOUNDATIONS}.rock_bolts": "7.123",
    f"{FOUNDATIONS}.frost_uplift": "7.111",
    f"{FOUNDATIONS}.detailing": "7.134-7.146",
    f"{FOUNDATIONS}.anchor": "7.91",
    f"{FOUNDATIONS}.anchor_shaft": "7.96",
    f"{FOUNDATIONS}.anchor_uplift": "7.117",
    f"{FOUNDATIONS}.anchor_detailing": "7.134-7.146",
}
CLAUSES = {check_id: STN_CE_141.printed(number) for check_id, number in _NUMBERS.items()}
IDS = {check_id.partition(".")[2]: check_id for check_id in CLAUSES}
