"""What is compared with what, and each target."""

import math
import subprocess
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

from benchmarks.measuring import Command, Limits, Measured, middle, time_to_window

_ROOT = Path(__file__).parent.parent
_PACKAGES = ("core", "forms", "fluebook")
_RELEASE = "201c128"
_TIMES_THE_RELEASE = {"export": 2, "audit": 3, "report": 1.5}
_SECONDS_AT_A_DAY = {"export": 20, "audit": 60}
_ROOM_AT_A_DAY = 700  # MB


class Line(NamedTuple):
    work: str
    size: str
    ours: str
    theirs: str
    outcome: str


def verdict(figure: str, met: bool) -> str:
    return f"{figure}: {'met' if met else '**missed**'}"


def against(ours: Measured, peers: dict[str, Measured], factor: float) -> tuple[str, str, str]:
    """A peer that was stopped has been reading its file for part of that time, so it gives no ratio."""
    finished = [each.seconds for each in peers.values() if not each.failure]
    listed = "; ".join(f"{name} {each}" for name, each in peers.items())
    if ours.failure or not finished:
        return str(ours), listed, verdict("no result", False) if ours.failure else "no peer finished"
    ratio = min(finished) / ours.seconds
    return str(ours), listed, verdict(f"{ratio:.3g} × as fast, target {factor:g}", ratio >= factor)


@dataclass
class Bench:
    folder: Path
    sizes: list[str]
    limits: Limits
    turns: int
    _own: dict[tuple[str, str], Measured] = field(default_factory=dict)
    _failed: set[str] = field(default_factory=set)

    def _made(self, name: str) -> Path:
        """In another process: a child's peak memory is never less than this one's."""
        path = self.folder / name
        if not path.exists():
            subprocess.run([sys.executable, "-m", "benchmarks.jobs", path], check=True)
        return path

    def job(self, size: str) -> Path:
        return self._made(f"{size}.fluebook")

    def book(self, size: str) -> Path:
        self.own("export", size)
        return self.job(size).with_suffix(".xlsx")

    def bare_book(self, size: str) -> Path:
        self.book(size)
        return self._made(f"{size}.bare.xlsx")

    def own(self, work: str, size: str) -> Measured:
        if (work, size) not in self._own:
            patient = replace(self.limits, seconds=10 * self.limits.seconds)
            if work == "calc":
                found = patient.run([sys.executable, "-m", "fluebook", "calc", self.job(size)])
            else:
                found = patient.probe(work, self.book(size) if work == "audit" else self.job(size))
            self._own[work, size] = found
        return self._own[work, size]

    def peer(self, name: str, measure: Callable[[], Measured]) -> Measured:
        """The jobs come in rising size, so a peer that has failed once is spared the rest."""
        if name in self._failed:
            return Measured(0, failure="not tried")
        found = measure()
        if found.failure:
            self._failed.add(name)
        return found

    def recalculation(self) -> Iterator[Line]:
        for size in self.sizes:
            # IronCalc calculates everything anew in any case.
            books = {"IronCalc": self.book(size), "Formualizer": self.bare_book(size)}
            peers = {
                name: self.peer(name, partial(self.limits.probe, name.lower(), book)) for name, book in books.items()
            }
            yield Line("Full recalculation", size, *against(self.own("recalculation", size), peers, 10))

    def calc(self) -> Iterator[Line]:
        # It calculates what has no stored result, and then writes only the summary sheet.
        office = ["soffice", f"-env:UserInstallation={(self.folder / 'profile').as_uri()}", "--headless"]
        self.limits.run([*office, "--terminate_after_init"])
        for size in self.sizes:
            command: Command = [*office, "--convert-to", "csv", "--outdir", self.folder, self.bare_book(size)]
            peer = self.peer("LibreOffice", partial(self.limits.run, command))
            if not peer.failure and not (self.folder / f"{size}.bare.csv").exists():
                peer = Measured(0, failure="gives no result")
            yield Line("`fluebook calc`", size, *against(self.own("calc", size), {"LibreOffice": peer}, 5))

    def edit(self) -> Iterator[Line]:
        for size in self.sizes:
            ours, most = self.own("edit", size), 0.016 if size == "example" else 0.1
            met = not ours.failure and ours.seconds <= most
            yield Line("Edit to repaint", size, str(ours), "", verdict(f"target {most * 1000:g} ms", met))

    def start(self) -> Iterator[Line]:
        from installers.folder import build_folder, freeze_alike

        empty_program, folder = freeze_alike(Path(__file__).with_name("empty_window.py")), build_folder()
        ours, empty = time_to_window(folder / "fluebook-window", "^Fluebook$"), time_to_window(empty_program, "^Empty")
        ratio = ours.seconds / empty.seconds
        outcome = verdict(f"{ratio:.2f} × as long, target 2", ratio <= 2)
        yield Line("Start, packaged", "", str(ours), f"empty window {empty}", outcome)

    def export(self) -> Iterator[Line]:
        for size in self.sizes:
            peer = self.peer("XlsxWriter", partial(self.limits.probe, "xlsxwriter", self.book(size)))
            yield Line("Export", size, *against(self.own("export", size), {"XlsxWriter": peer}, 1))

    def audit(self) -> Iterator[Line]:
        peer = self.limits.probe("formulas", self.book("one-run"))
        yield Line("Audit", "one-run", *against(self.own("audit", "one-run"), {"`formulas`": peer}, 30))

    def growth(self) -> Iterator[Line]:
        for work in ("recalculation", "calc", "export", "audit"):
            small, large = self.own(work, "example"), self.own(work, "tenfold")
            if failure := small.failure or large.failure:
                yield Line(f"Growth: {work}", "tenfold", failure, "", verdict("no result", False))
                continue
            time, memory = large.seconds / small.seconds, large.megabytes / small.megabytes
            outcome = verdict(f"{time:.1f} × the time, {memory:.1f} × the memory", time <= 12 and memory <= 10)
            figures = (f"{each}, {each.megabytes:.0f} MB" for each in (large, small))
            yield Line(f"Growth: {work}", "tenfold", next(figures), f"example {next(figures)}", outcome)

    def day(self) -> Iterator[Line]:
        for work in ("calc", "export", "audit") if "day" in self.sizes else ():
            found, most = self.own(work, "day"), _SECONDS_AT_A_DAY.get(work, math.inf)
            met = not found.failure and found.seconds <= most and found.megabytes < _ROOM_AT_A_DAY
            outcome = verdict(f"target {f'{most} s, ' * (work in _SECONDS_AT_A_DAY)}{_ROOM_AT_A_DAY} MB", met)
            yield Line(work.capitalize(), "day", found.failure or f"{found}, {found.megabytes:.0f} MB", "", outcome)

    def release(self) -> Iterator[Line]:
        """The two take turns, so that a slow minute of the machine falls on both. Each has its own examples."""
        old = self.folder / _RELEASE
        old.mkdir()
        archive = subprocess.run(["git", "-C", _ROOT, "archive", _RELEASE], capture_output=True, check=True).stdout
        subprocess.run(["tar", "-x", "-C", old], input=archive, check=True)
        subprocess.run(
            [sys.executable, "-m", "compileall", "-q", old, *(_ROOT / name for name in _PACKAGES)], check=True
        )

        def once(source: Path, work: str, method: str) -> Measured:
            script, folder = Path(__file__).with_name("either_release.py"), old if source is old else self.folder
            command: Command = ["env", f"PYTHONPATH={source}", sys.executable, script, work, method, folder]
            return self.limits.once(command, prints_its_time=True)

        for method in ("m29", "m28whh"):
            for work, factor in _TIMES_THE_RELEASE.items():
                turns = [[once(source, work, method) for source in (_ROOT, old)] for _ in range(self.turns)]
                ours, theirs = map(middle, zip(*turns, strict=True))
                yield Line(work.capitalize(), f"{method} example", *against(ours, {_RELEASE: theirs}, factor))


WORKS: dict[str, Callable[[Bench], Iterator[Line]]] = {
    work.__name__: work
    for work in (
        Bench.release,
        Bench.recalculation,
        Bench.calc,
        Bench.edit,
        Bench.start,
        Bench.export,
        Bench.audit,
        Bench.growth,
        Bench.day,
    )
}
