"""Errors, findings and their wording, shared by every other package.

Private to Opora: the public interface is `opora.plugin`.
"""

__all__: list[str] = []
