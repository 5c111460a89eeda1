"""Averages over consecutive periods of a run, from running totals, so that no row needs a statistic of the log."""

from core.declare import (
    MIN_PER_HR,
    Expr,
    Field,
    Formula,
    Table,
    Term,
    at,
    floor,
    greater,
    last_row_at_most,
    lesser,
    running_maximum,
    when,
)
from forms.shared.run_log import RunLog, provided


class Clock(Table):
    def __init__(self, log: RunLog, cite: str) -> None:
        super().__init__("clock", "Clock", log.rows)
        self.time = Formula(
            "t_c",
            "Time into the run, held before its start and after its end",
            "min",
            running_maximum(when(log.in_run, log.elapsed, 0)),
            decimals=2,
            heading="Run time",
            cite=cite,
        )

    def row_at(self, minutes: Term) -> Expr:
        """The last reading at or before this time into the run."""
        return last_row_at_most(self.time, minutes)


class AveragingPeriods(Table):
    """Each row lies in one period. The last reaches back from the end of the run, to have its full length."""

    def __init__(
        self, key: str, log: RunLog, clock: Clock, minutes: int, cite: str, applies: Term | None = None
    ) -> None:
        super().__init__(key, f"{minutes}-minute periods", log.rows, applies=provided(applies, log.closes))
        self.clock = clock
        self.ends = Formula(
            f"t_{minutes}",
            f"End of the {minutes}-minute period",
            "min",
            lesser(-floor(-clock.time / minutes) * minutes, log.minutes),
            decimals=2,
            heading="Period ends",
            cite=cite,
        )
        first = clock.row_at(greater(self.ends - minutes, 0))
        self.first = Formula(f"i_a{minutes}", "Row that opens the period", "", first, heading="From row", cite=cite)
        last = lesser(clock.row_at(self.ends), log.end)
        self.last = Formula(f"i_b{minutes}", "Row that closes the period", "", last, heading="To row", cite=cite)

    def rise(self, column: Field) -> Expr:
        return at(column, self.last) - at(column, self.first)

    def per_minute(self, running: Field) -> Expr:
        return self.rise(running) / self.rise(self.clock.time)


class LoadAverages(Table):
    def __init__(self, log: RunLog, tens: AveragingPeriods, heat_so_far: Field) -> None:
        super().__init__("load_10", "Load on 10-minute averages", log.rows)
        self.rate = Formula(
            "Q_10", "Load, 10-minute average", "Btu/hr", MIN_PER_HR * tens.per_minute(heat_so_far),
            decimals=0, applies=log.closes, heading="10-minute load", cite=tens.ends.cite,
        )  # fmt: skip
