"""One small, realistic project per discipline.

Private to Opora: the public interface is `opora.plugin`.
"""

__all__: list[str] = []
