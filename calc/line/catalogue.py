"""The checks of a contact line, and the clause that asks for each."""

from ..provenance import STN_CE_141 as STN

SPAN_LENGTH = "catenary-spans.span_length"
WIRE_TENSION = "catenary-spans.wire_tension"
ANCHOR_SECTION = "catenary-spans.anchor_section"
TYPICAL_MAST = "catenary-loads.typical_mast"
WIRE_BREAK = "catenary-loads.wire_break"
MAST_FALL = "catenary-loads.mast_fall"
EARTHQUAKE = "catenary-loads.earthquake"
CORROSION = "catenary-loads.corrosion"

CLAUSES = {
    SPAN_LENGTH: STN.printed("1.7, appendix 1"),
    WIRE_TENSION: STN.printed("3.4"),
    ANCHOR_SECTION: STN.printed("3.16"),
    TYPICAL_MAST: STN.printed("8.9, 8.12"),
    WIRE_BREAK: STN.printed("2.57, 2.58"),
    MAST_FALL: STN.printed("2.75-2.79"),
    EARTHQUAKE: STN.printed("2.70-2.74"),
    CORROSION: STN.printed("4.10, appendix 10"),
}
