"""Parts 03 and 04: floors as beams in their own plane, in service and during erection."""
