"""Runs a program within limits, and takes its time and its peak memory. For Linux."""

import os
import resource
import signal
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from benchmarks.clock import takes_cpu_time

Command = Sequence[str | Path]
_REPEATS, _WORTH_REPEATING = 5, 4.0  # runs; seconds


@dataclass(frozen=True)
class Measured:
    """With a `failure` there is no result."""

    seconds: float
    megabytes: float = 0
    failure: str = ""

    def __str__(self) -> str:
        return self.failure or (f"{self.seconds:.3g} s" if self.seconds >= 1 else f"{self.seconds * 1000:.3g} ms")


def middle(runs: Sequence[Measured]) -> Measured:
    """The median, unless one has failed."""
    failed = [each for each in runs if each.failure]
    return failed[0] if failed else sorted(runs, key=lambda each: each.seconds)[len(runs) // 2]


@dataclass(frozen=True)
class Limits:
    seconds: float
    gigabytes: float

    def run(self, command: Command, *, prints_its_time: bool = False) -> Measured:
        """The median of several runs, of whatever is quick enough for that."""
        start = time.perf_counter()
        first = self.once(command, prints_its_time=prints_its_time)
        if first.failure or time.perf_counter() - start > _WORTH_REPEATING:
            return first
        runs = [first, *(self.once(command, prints_its_time=prints_its_time) for _ in range(_REPEATS - 1))]
        return middle(runs)

    def probe(self, name: str, path: Path) -> Measured:
        return self.run([sys.executable, "-m", "benchmarks.probes", name, path], prints_its_time=True)

    def once(self, command: Command, *, prints_its_time: bool) -> Measured:
        def confine() -> None:
            resource.setrlimit(resource.RLIMIT_DATA, (int(self.gigabytes * 2**30),) * 2)

        with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
            start = time.perf_counter()
            process = subprocess.Popen(command, stdout=output, stderr=errors, preexec_fn=confine, process_group=0)
            watch = threading.Timer(self.seconds, _end, [process])
            watch.start()
            try:
                _, status, usage = os.wait4(process.pid, 0)
            finally:
                seconds = time.perf_counter() - start
                watch.cancel()
                _end(process)
            output.seek(0), errors.seek(0)
            if seconds >= self.seconds:
                return Measured(0, failure=f"not done in {self.seconds:g} s")
            if status:
                said = errors.read().decode(errors="replace").strip()
                is_memory = "memory alloc" in said.lower() or "MemoryError" in said or "bad_alloc" in said
                reason = f"needs over {self.gigabytes:g} GB" if is_memory else f"fails: {said[-120:]!r}"
                return Measured(0, failure=reason)
            if takes_cpu_time():
                seconds = usage.ru_utime + usage.ru_stime
            return Measured(float(output.read().split()[-1]) if prints_its_time else seconds, usage.ru_maxrss / 1024)


def _end(process: subprocess.Popen[bytes]) -> None:
    with suppress(ProcessLookupError):
        os.killpg(process.pid, signal.SIGKILL)


def time_to_window(program: Path, title: str) -> Measured:
    """Until the X server shows the window. The first start fills the caches and does not count."""

    def is_shown() -> bool:
        search = ["xdotool", "search", "--onlyvisible", "--name", title]
        return subprocess.run(search, capture_output=True, check=False).returncode == 0

    def once() -> float:
        start = time.perf_counter()
        with subprocess.Popen([program], stderr=subprocess.DEVNULL) as process:
            _wait_until(lambda: is_shown() or process.poll() is not None)
            seconds = time.perf_counter() - start
            if process.poll() is not None:
                sys.exit(f"{program} ended without a window")
            process.kill()
        _wait_until(lambda: not is_shown())
        return seconds

    return Measured(statistics.median([once() for _ in range(12)][1:]))


def _wait_until(condition: Callable[[], bool]) -> None:
    end = time.monotonic() + 60
    while not condition():
        if time.monotonic() > end:
            sys.exit("a window did not come or go within a minute")
        time.sleep(0.005)
