"""How the time and size of each format grow with the number of elements.

Every pile has its own figures and its own working, which is the worst case.
"""

import sys
import time
from pathlib import Path

from opora.exporters.formats import render

sys.path.insert(0, str(Path(__file__).parent.parent))
from tests.exporters.made_up import piles

_SMALL, _LARGE = 1_000, 10_000
_FORMATS = ("html", "dxf", "xlsx", "docx", "pdf")


def cost(name: str, count: int) -> tuple[float, float]:
    """Seconds of CPU and megabytes."""
    subject = piles([f"P{n}" for n in range(1, count + 1)], across=round(count**0.5))
    start = time.process_time()
    files = render(subject, [name], "en")
    return time.process_time() - start, sum(map(len, files.values())) / 1e6


def main() -> None:
    for name in sys.argv[1:] or _FORMATS:
        cost(name, 10)  # imports and fonts
        (small_s, small_MB), (large_s, large_MB) = cost(name, _SMALL), cost(name, _LARGE)
        print(
            f"{name}: {_LARGE} piles take {large_s:.1f} s and {large_MB:.1f} MB, "
            f"{large_s / small_s:.1f} and {large_MB / small_MB:.1f} times as much as {_SMALL}"
        )


if __name__ == "__main__":
    main()
