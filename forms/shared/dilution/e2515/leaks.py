"""ASTM E2515's leak checks of the trains: before the run, during it and afterwards."""

from collections.abc import Mapping

from core.declare import (
    VOIDS,
    WARNING,
    Check,
    Choice,
    Expr,
    Formula,
    Input,
    OpenRows,
    Table,
    Term,
    at,
    between,
    cases,
    convert,
    lesser,
    quantity,
    row_count,
    when,
)
from forms.shared.dilution.e2515.room_blank import LEAK_CEILING
from forms.shared.dilution.texts import E2515
from forms.shared.dilution.trains import LEAK_RATE, VACUUM, Metering, MeterLog, Volumes
from forms.shared.method5.equations import allowed_leak
from forms.shared.proportional import leak_check_volume
from forms.shared.run_log import provided
from forms.shared.validity import VOID, requirement


class Leaks(Table):
    """Where `voids` holds, the federal `rule` allows no leak above L_a."""

    def __init__(self, volumes: Volumes, voids: Expr, rule: str) -> None:
        super().__init__("leaks", "Leak checks", volumes.rows, per_run=True, applies=volumes.applies)
        before, after = E2515.on("pretest leak"), E2515.on("leak")
        self.pretest_vacuum = Input("", "Vacuum of the leak check beforehand", "inHg", at_least=0, plausible=VACUUM)
        self.pretest = Input(
            "L_0", "Leak rate beforehand", "cfm", at_least=0, plausible=LEAK_RATE, decimals=3, cite=before
        )
        self.pretest_strong = requirement(
            "The check beforehand was at 15 inHg, or at no less than the highest vacuum",
            self.pretest_vacuum >= lesser(convert(380.0, "mmHg", "inHg"), volumes.vacuum),
            before,
        )
        self.pretest_tight = requirement("The train was tight beforehand", self.pretest <= volumes.allowed, before)
        self.strong = requirement(
            "The check afterwards was at no less than the highest vacuum", volumes.leak_vacuum >= volumes.vacuum, after
        )
        self.tight = Check(
            "The train leaked no more than allowed", volumes.leak <= volumes.allowed, applies=voids, cite=rule,
            consequence="Repeat the run. A leak of train C costs only the first hour's result.",
        )  # fmt: skip
        self.uncorrected = Check(
            "The volume needs no leak correction", volumes.leak <= volumes.allowed, weight=WARNING,
            applies=~voids, cite=after, consequence="It is corrected by Eq. 7.",
        )  # fmt: skip
        self.over = Formula(
            "n_leak", "Leak checks failed", "", when(volumes.leak > volumes.allowed, 1, 0), applies=~voids, cite=after,
            working=True,
        )  # fmt: skip


class LeakChecksDuringRun(Table):
    """Each is placed in the log by its meter readings. A controller's logged flow needs none."""

    def __init__(self, logs: Mapping[str, MeterLog], cite: str, applies: Term) -> None:
        super().__init__(
            "leaks_during", "Leak checks during the run", OpenRows("Check", per_run=True, at_least=0),
            note="Only if a filter or another part of train A or B was changed. The log keeps the meter's own "
            "readings.",
        )  # fmt: skip
        self._cite, self._on = cite, applies
        metered = provided(applies, ~logs["A"].kind.by_rate)
        self.train = Choice("Train", {letter: f"Train {letter}" for letter in logs}, applies=applies)
        self.before, self.after = (
            Input(symbol, label, "ft³", at_least=0, plausible=(0, None), decimals=3, applies=metered)
            for symbol, label in (("V_lc,1", "Meter reading before"), ("V_lc,2", "Meter reading after"))
        )
        self.leak = Input("L_i", "Leak rate", "cfm", at_least=0, plausible=LEAK_RATE, decimals=3, applies=applies)
        for letter, log in logs.items():
            volume, after = (when(self.train.is_(letter), term, 0) for term in (self.after - self.before, self.after))
            so_far = leak_check_volume(self, letter, volume, after, log.meter, cite)
            log.leave_out(so_far, provided(metered, row_count(self.leak) > 0), cite)
        first = cases(self.train, {letter: at(log.meter, log.period.first) for letter, log in logs.items()})
        last = cases(self.train, {letter: at(log.meter, log.period.last) for letter, log in logs.items()})
        self.placed = Check(
            "Its readings lie within those of the run",
            (self.before >= first) & between(self.after, self.before, last), weight=VOIDS, heading="In the run",
            applies=metered, cite=cite, consequence="Correct the readings or the train.",
            says="The meter went from {before} to {after} in the check, but from {first} to {last} in the run",
            shows={"before": self.before, "after": self.after, "first": first, "last": last},
        )  # fmt: skip

    def judge(self, trains: Metering) -> None:
        allowed = {
            letter: allowed_leak(trains.volume.row(letter), trains.minutes.row(letter), quantity(LEAK_CEILING, "cfm"))
            for letter in self.train.choices
        }
        self.tight = Check(
            "The train leaked no more than allowed before the change", self.leak <= cases(self.train, allowed),
            weight=VOIDS, heading="Tight", applies=self._on, cite=self._cite, consequence=VOID,
        )  # fmt: skip
