"""What the benchmarks share. Time is processor time, which other programs disturb least."""

import os
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class Cost:
    seconds: float
    peak_MB: float


def least_seconds(
    work: Callable[[], object], *, repeats: int = 5, before: Callable[[], object] = tuple
) -> float:
    times = []
    for _ in range(repeats):
        before()
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def process_cost(*arguments: object, repeats: int = 1) -> Cost:
    """Of a whole Python process with these arguments. It needs Linux.

    Status 1 is a failing check only where Opora runs, which ends a crash with 2.
    """
    costs = []
    for _ in range(repeats):
        child = subprocess.Popen([sys.executable, *map(str, arguments)], stdout=subprocess.DEVNULL)
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
        if child.returncode not in ((0, 1, 3) if "opora.plugin" in arguments else (0,)):
            raise RuntimeError(f"{arguments} ended with {child.returncode}")
        costs.append(Cost(usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024))
    return min(costs, key=lambda cost: cost.seconds)


def report(what: str, ratio: float) -> None:
    print(f"{ratio:10.{0 if ratio >= 100 else 2}f}  {what}", flush=True)
