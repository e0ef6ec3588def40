"""Negative skin friction on driven piles, by the NIIOSP recommendations of 1972.

SP 24.13330 and the beta method stand beside it. Depths run down from the planned surface.
"""
