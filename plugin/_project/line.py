"""The tables that serve a contact line."""

from .values import Section


class LineTables(Section):
    """Their part of the project file's top level."""
