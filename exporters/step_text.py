"""New instances as IFC text. Making each one in the library costs ten times as much."""

import re
from collections.abc import Iterable


def step_value(value: str | float | bool) -> str:
    if isinstance(value, str):
        plain = value.replace("\\", "\\\\").replace("'", "''")
        return f"'{plain if plain.isascii() else re.sub(r'[^ -~]+', _escaped, plain)}'"
    if isinstance(value, bool):
        return ".T." if value else ".F."
    mantissa, _, exponent = repr(float(value)).upper().partition("E")
    return mantissa + "." * ("." not in mantissa) + f"E{exponent}" * bool(exponent)


def _escaped(letters: re.Match[str]) -> str:
    wide = max(letters[0]) > "\uffff"
    digits = letters[0].encode("utf-32-be" if wide else "utf-16-be").hex().upper()
    return f"\\X{4 if wide else 2}\\{digits}\\X0\\"


def last_number(text: bytes) -> int:
    return max(map(int, re.findall(rb"#(\d{1,12})\s*=", text)), default=0)


def extended(text: bytes, instances: Iterable[str]) -> bytes:
    """With these lines at the end of its data."""
    end = text.rindex(b"ENDSEC")
    return b"".join([text[:end], "".join(instances).encode("ascii"), text[end:]])
