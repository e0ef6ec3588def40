"""The tables that serve hydraulic concrete."""

from .values import Section


class HydraulicTables(Section):
    """Their part of the project file's top level."""
