"""A file's own text, with only what has since been added to its model or removed from it.

A file that was read under another schema must not be written back under that one: the label
would be false, and whatever the schema lacks would be lost.
"""

import re
from typing import Any

_STATEMENT = re.compile(
    rb"/\*.*?\*/|#(\d+)\s*=(?:[^';]++|'[^']*+')*+;(?:\r?\n)?|'[^']*+'", re.DOTALL
)


class Splice:
    def __init__(self, source: bytes, model: Any) -> None:
        self._source, self._model = source, model
        self._read = {instance.id() for instance in model}
        # New instances must be numbered after those that the parser skipped.
        last = max(map(int, re.findall(rb"#(\d+)\s*=", source)), default=0)
        if last not in self._read:
            model.remove(model.create_entity("IfcCartesianPoint", (0.0, 0.0), id=last))

    def text(self) -> bytes:
        now = {instance.id(): instance for instance in self._model}
        source = self._source
        if removed := self._read - now.keys():
            source = _STATEMENT.sub(lambda s: b"" if int(s[1] or 0) in removed else s[0], source)
        added = "".join(f"{now[n].to_string()};\n" for n in sorted(now.keys() - self._read))
        end = source.rindex(b"ENDSEC")
        return source[:end] + added.encode("ascii") + source[end:]
