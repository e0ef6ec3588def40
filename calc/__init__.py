"""The design methods: numbers in, results out; no CAD and no printing.

Private to Opora: the public interface is `opora.plugin`.
"""

__all__: list[str] = []
