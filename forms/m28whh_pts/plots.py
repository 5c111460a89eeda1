"""The averages behind the two plots that the report must hold."""

from core.declare import MIN_PER_HR, PERCENT, Field, Formula, Table, Term, running_total, when
from forms.m28whh_pts.burned import FuelBurned
from forms.m28whh_pts.method import PTS
from forms.shared.hydronic.bench import Bench
from forms.shared.hydronic.readings.periods import AveragingPeriods
from forms.shared.hydronic.run.fuel import dry_weight
from forms.shared.hydronic.run.results import CoRates
from forms.shared.run_log import RunLog, provided
from forms.shared.stack_loss import StackLoss

CO_PLOT = PTS.section("14.1.18")
RELEASE_PLOT = PTS.section("14.1.19")


class CoAverages(Table):
    def __init__(self, log: RunLog, ones: AveragingPeriods, rates: CoRates, logged: Term) -> None:
        super().__init__("co_1", "CO on 1-minute averages", log.rows, applies=provided(logged, log.closes))
        self.rate = Formula(
            "CO_1min", "CO rate, 1-minute average", "g/min", ones.per_minute(rates.so_far),
            decimals=3, heading="1-minute CO", cite=CO_PLOT,
        )  # fmt: skip


class EnergyRelease(Table):
    def __init__(self, bench: Bench, burned: FuelBurned, moisture: Field, stack_loss: StackLoss) -> None:
        log, tens, rows = bench.log, bench.tens, stack_loss.rows
        super().__init__("release", "Energy release on 10-minute averages", log.rows)
        wanted = provided(stack_loss.wanted, log.closes)
        self.fuel = Formula(
            "Σw", "Dry fuel so far, as the stack loss weighs it", "kg", running_total(rows.weight),
            decimals=4, shown=stack_loss.logged, heading="Dry fuel so far", cite=RELEASE_PLOT,
        )  # fmt: skip
        self.loss = Formula(
            "ΣwL", "Stack losses so far", "kJ", running_total(rows.chemical_part + rows.sensible_part),
            decimals=0, shown=stack_loss.logged, heading="Losses so far", cite=RELEASE_PLOT,
        )  # fmt: skip
        burning = tens.rise(self.fuel) > 0
        own = when(burning, PERCENT * (1 - tens.rise(self.loss) / (tens.rise(self.fuel) * stack_loss.hhv)), 0)
        self.efficiency = Formula(
            "η_10", "Stack-loss efficiency of the period", "%", when(stack_loss.logged, own, stack_loss.efficiency),
            decimals=1, applies=wanted, heading="Efficiency", cite=RELEASE_PLOT, note="0 where no fuel burned.",
        )  # fmt: skip
        dry_per_hour = dry_weight(MIN_PER_HR * tens.per_minute(burned.weight), moisture)
        self.rate = Formula(
            "Q_release", "Energy release, 10-minute average", "Btu/hr",
            dry_per_hour * bench.constants.hhv * self.efficiency / PERCENT,
            decimals=0, applies=wanted, heading="Energy release", cite=RELEASE_PLOT,
        )  # fmt: skip
