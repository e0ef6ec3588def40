"""`python -m benchmarks [NAME ...]` prints every ratio, with both sides measured in one run."""

import subprocess
import sys
from pathlib import Path

_NAMES = sorted(p.stem for p in Path(__file__).parent.glob("[a-z]*.py") if p.stem != "measuring")

for name in sys.argv[1:] or _NAMES:
    print(f"== {name}", flush=True)
    subprocess.run([sys.executable, "-m", f"benchmarks.{name}"], check=True)
