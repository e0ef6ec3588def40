"""Readers, the layout model, and what is measured from it.

Private to Opora: the public interface is `opora.plugin`.
"""

__all__: list[str] = []
