"""Writers of results. They draw elements, checks and figures, and know no method.

Private to Opora: the public interface is `opora.plugin`.
"""

__all__: list[str] = []
