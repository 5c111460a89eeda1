"""The time that passes or, on a machine that has other work, the processor's."""

import os
import time
from collections.abc import Callable

CPU_SWITCH = "FLUEBOOK_BENCH_CPU"


def takes_cpu_time() -> bool:
    return CPU_SWITCH in os.environ


def timed(work: Callable[[], object]) -> float:
    clock = time.process_time if takes_cpu_time() else time.perf_counter
    start = clock()
    work()
    return clock() - start
