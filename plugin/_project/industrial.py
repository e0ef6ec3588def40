"""The tables that serve an industrial frame."""

from .values import Section


class IndustrialTables(Section):
    """Their part of the project file's top level."""
