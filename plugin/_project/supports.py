"""The tables that serve a contact line's supports."""

from .values import Section


class SupportTables(Section):
    """Their part of the project file's top level."""
