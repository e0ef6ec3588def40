"""The tables that serve a pile field."""

from .values import Section


class PileTables(Section):
    """Their part of the project file's top level."""
