"""Ten times the rows of forces, and bending checks a second beside concreteproperties.

    python -m benchmarks hydraulic

Both are ratios of processor time in one run. The second needs the `judges` extra.
"""

import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from opora.plugin import check

FEW, MANY = 10_000, 100_000
MOST_GROWTH, LEAST_SPEED_UP = 12, 100
PROJECT = """
[hydraulic]
structure_class = "II"
concrete = "B25"
steel = "A-III"
crack_limit_mm = 0.3
exposure = { zone = "dry", head_m = 0 }
force_table = { file = "forces.csv", compression = "positive" }

[hydraulic.sections.S]
member = "slab"
span_m = 8
width_m = 1.0
height_m = 1.0
bars = [{ diameter_mm = 32, spacing_mm = 200, cover_mm = 64 }]
distribution = { diameter_mm = 12, spacing_mm = 300 }
"""


def whole_check_s(folder: Path, count: int) -> float:
    """Reading the table, every limit state of every row, and the sizing."""
    forces = np.random.default_rng(count).uniform((0, -600, 0), (2000, 600, 200), (count, 3))
    np.savetxt(folder / "forces.csv", forces, "%.1f", ",", header="N_kN,M_kNm,Q_kN", comments="")
    (folder / "slab.opora.toml").write_text(PROJECT, encoding="utf-8")
    start = time.process_time()
    results = check(folder / "slab.opora.toml")
    spent_s = time.process_time() - start
    assert results.status == "pass", results.status
    return spent_s


def concreteproperties_s(count: int = 10) -> float:
    """One bending capacity of the same slab under an axial force, its model already built."""
    sys.path.insert(0, str(Path(__file__).parent.parent))
    from tests.calc.hydraulic_judge import judged_moment_kNm, judged_section

    bars = [(80, 4021), (920, 4021)]
    section = judged_section([(1000, 1000)], bars, block_MPa=15.95, steel_MPa=401.5, E_s_MPa=2e5)
    start = time.process_time()
    for N_kN in np.linspace(0, 2000, count):
        judged_moment_kNm(section, N_kN)
    return (time.process_time() - start) / count


def main() -> int:
    with tempfile.TemporaryDirectory() as name:
        _, few_s, many_s = (whole_check_s(Path(name), count) for count in (10, FEW, MANY))
    theirs_s = concreteproperties_s()
    growth, speed_up = many_s / few_s, theirs_s * MANY / many_s
    print(f"{FEW:,} rows: {few_s:.2f} s. {MANY:,} rows: {many_s:.2f} s.")
    print(f"Ten times the rows: {growth:.1f} times the time (at most {MOST_GROWTH}).")
    print(f"Checks a second: Opora {MANY / many_s:,.0f}, concreteproperties {1 / theirs_s:.1f}.")
    print(f"Opora is {speed_up:,.0f} times as fast (at least {LEAST_SPEED_UP}).")
    return int(growth > MOST_GROWTH or speed_up < LEAST_SPEED_UP)


if __name__ == "__main__":
    sys.exit(main())
