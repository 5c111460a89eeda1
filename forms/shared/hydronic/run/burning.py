"""How the charge burned: stopped combustion, the one adjustment, and the end of the run."""

from core.declare import (
    PERCENT,
    VOIDS,
    WARNING,
    Check,
    Field,
    Formula,
    Input,
    Table,
    Term,
    YesNo,
    at,
    between,
    entered,
    quantity,
    running_minimum,
    when,
)
from forms.shared.hydronic.method import Method
from forms.shared.hydronic.readings.periods import Clock
from forms.shared.method28.burn_end import SHOWS_AS_ZERO, BurnEnd
from forms.shared.run_log import CLOCK_ALLOWANCE, RunLog, provided
from forms.shared.validity import requirement

MEASURABLE = 1  # lb


class Progress(Table):
    """A row has fuel left from `least` lb up. Only where `watched` holds can a slow hour be stopped combustion."""

    def __init__(
        self,
        text: Method,
        log: RunLog,
        clock: Clock,
        charge: Field,
        remaining: Field,
        least: Term,
        watched: Term | None,
    ) -> None:
        super().__init__("progress", "Progress of the burn", log.rows)
        self.remaining, self.least = remaining, least
        fuel_left = provided(log.in_run, remaining >= least)
        self.fuel_left = Formula("", "Fuel is left", "", fuel_left, cite=text.section("12.5.3"), retired=True)
        judged = provided(clock.time >= 60, fuel_left)
        last_hour = at(remaining, clock.row_at(clock.time - 60)) - remaining
        self.slowest = Formula(
            "ΔW_60",
            "Least fuel burned in any 60 minutes so far",
            "lb",
            running_minimum(when(judged if watched is None else provided(judged, watched), last_hour, charge)),
            decimals=2,
            heading="Slowest hour",
            cite=text.section("12.5.6.1"),
            note="It starts from the whole charge.",
        )


class Combustion(Table):
    def __init__(self, text: Method, log: RunLog, progress: Progress, charge: Field) -> None:
        super().__init__("combustion", "Combustion", per_run=True)
        cite = text.section("12.5.6.1")
        self.loaded = Formula(
            "W_0", "Scale at the start", "lb", at(log.scale, log.start), decimals=1, cite=text.section("12.5.1")
        )
        self.tared = Check(
            "The scale shows the charge at the start, to 1 lb",
            between(self.loaded, charge - 1, charge + 1),
            weight=WARNING,
            says="The scale shows {value} at the start, and the charge weighs {charge}",
            shows={"charge": charge},
            working=True,
            cite=text.section("12.5.1"),
            consequence="Look at the tare, the start row and the weights of the pieces.",
        )
        self.slowest = Formula(
            "ΔW_least",
            "Least fuel burned in any 60 minutes",
            "lb",
            at(progress.slowest, log.end),
            decimals=2,
            cite=cite,
        )
        stalled = self.slowest < MEASURABLE
        self.in_demand = YesNo(
            "The control was in demand mode throughout such an hour", optional=True, applies=stalled, cite=cite
        )
        self.stopped = Formula(
            "", "Combustion stopped", "", when(stalled, self.in_demand, False), cite=cite, retired=True
        )
        self.kept_burning = Check(
            "Combustion did not stop",
            when(self.slowest >= MEASURABLE, True, ~self.in_demand),
            weight=VOIDS,
            measured=self.slowest,
            allowed="at least 1 lb, in demand mode",
            says="Combustion stopped: {value} burned in 60 minutes while the control called for heat",
            cite=cite,
            consequence="Leave the run out. In Category I it is one of the two attempts that §12.5.6 needs.",
        )


class Adjustment(Table):
    def __init__(self, text: Method, log: RunLog, clock: Clock, charge: Field, remaining: Field) -> None:
        super().__init__("adjustment", "Adjustment of the charge", per_run=True)
        cite = text.section("12.5.2")
        self.times = Input(
            "", "Times that the charge was repositioned", at_least=0, plausible=(None, 10), whole=True, cite=cite
        )
        self.once = requirement("The charge was repositioned at most once", self.times <= 1, cite)
        done = self.times > 0
        self.time = Input(
            "t_adj", "Repositioned at, time into the run", "min", at_least=0, plausible=(None, 3000), applies=done
        )
        self.unrecorded = requirement(
            "No repositioning is on record", ~entered(self.time), cite, ~done, evidence=True, working=True,
            says="A time of repositioning is on record, though the charge is said not to have been moved",
        )  # fmt: skip
        self.during = requirement("That time lies within the run", self.time <= log.minutes, cite, done)
        row = when(self.time <= log.minutes, when(self.time < log.minutes, clock.row_at(self.time), log.end))
        self.left = Formula("W_adj", "Fuel left by then", "lb", at(remaining, row), decimals=1, applies=done, cite=cite)
        self.burned = Formula(
            "s_adj",
            "Charge consumed by then",
            "%",
            PERCENT * (1 - self.left / charge),
            decimals=1,
            applies=done,
            cite=cite,
        )
        self.late_enough = requirement("More than 60 % of the charge was consumed", self.burned > 60, cite, done)
        self.change = Formula(
            "ΔW_10",
            "Fuel burned in the 10 minutes before",
            "lb",
            at(remaining, clock.row_at(self.time - 10)) - self.left,
            decimals=1,
            applies=done,
            cite=cite,
        )
        self.stalled = requirement("Less than 1 lb had burned in 10 minutes", self.change < MEASURABLE, cite, done)
        self.in_demand = YesNo("The control was in demand mode in those minutes", optional=True, applies=done)
        self.demanded = requirement(
            "The control was calling for heat",
            self.in_demand,
            cite,
            done,
            says="The charge was repositioned while the control was not calling for heat",
        )
        self.seconds = Input("", "Time that it took", "s", at_least=0, plausible=(None, 600), applies=done)
        self.quick = requirement("It took less than 60 seconds", self.seconds < 60, cite, done)


class Ending(Table):
    """Where `to_zero` holds, the run ends when the scale has shown no fuel for 30 seconds."""

    def __init__(self, text: Method, log: RunLog, progress: Progress, to_zero: Term) -> None:
        super().__init__("ending", "End of the run", per_run=True)
        cite = text.section("12.5.3")
        self.remaining = remaining = progress.remaining
        self.burn_end = BurnEnd(log, remaining, cite, least=progress.least)
        clock = log.started + log.minutes / quantity(1440, "min/day")
        self.clock = Formula("", "End of the run", "", clock, as_date=True, applies=entered(log.started), cite=cite)
        self.left = Formula("W_end", "Fuel left at the end", "lb", at(remaining, log.end), decimals=2, cite=cite)
        self.consumed = Check(
            "The fuel left at the end is 0.0 lb or less", self.left < SHOWS_AS_ZERO, applies=to_zero, cite=cite,
            allowed="0.0 lb or less",
            says="The run ended with {value} of fuel left, which its heat input counts as burned",
            consequence="Check the end row and the tare, or repeat the run.",
        )  # fmt: skip
        gone = self.left < progress.least
        at_zero, shown = provided(to_zero, gone), self.burn_end.run_on >= 0.5 / CLOCK_ALLOWANCE
        self.seen = YesNo(
            "The scale was seen at 0.0 lb or less for 30 seconds", optional=True,
            applies=provided(at_zero, ~shown),
            note="Asked where the log does not show it.",
        )  # fmt: skip
        self.held = requirement(
            "No fuel was shown for 30 seconds", when(shown, True, self.seen), cite, at_zero,
            allowed="at least 0.5 min, logged or seen", says="The scale did not stay at zero for 30 seconds",
        )  # fmt: skip
        self.since = Formula(
            "", "Time without fuel", "min", self.burn_end.run_on, applies=gone, cite=cite, retired=True
        )
        self.prompt = Check(
            "The run ends within a reading of being complete", self.since <= 1.5, weight=WARNING, applies=gone,
            cite=cite, consequence="Look at the end row.", retired=True,
        )  # fmt: skip
