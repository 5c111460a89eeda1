"""When the charge was gone, and how long sampling went on after that."""

from core.declare import (
    WARNING,
    Check,
    Field,
    Formula,
    Table,
    Term,
    at,
    count,
    first_row,
    greater,
    running_maximum,
    usual_gap,
    when,
)
from forms.shared.run_log import CLOCK_ALLOWANCE, RunLog, provided

SHOWS_AS_ZERO = 0.05  # lb: anything less reads 0.0
_HELD = 0.5  # min


class BurnEnd(Table):
    """The burn ends the first time that `remaining` stays below `least` for 30 seconds.

    Two columns join the log's timing, so declare this before the log's sheets.
    """

    def __init__(
        self, log: RunLog, remaining: Field, cite: str, *, least: Term = SHOWS_AS_ZERO, applies: Term = True
    ) -> None:
        super().__init__("burn_end", "End of the burn", per_run=True, applies=applies)
        with_fuel = when(provided(applies, provided(log.in_run, remaining >= least)), log.number, 0)
        so_far = running_maximum(with_fuel)
        last_fuel = log.running("last_fuel", "i_f", "Last row with fuel so far", "Last fuel", so_far, cite, applies)
        is_empty = log.in_run & (last_fuel > 0) & (last_fuel < log.number)
        held = log.minute - at(log.minute, last_fuel + 1) >= round(_HELD / CLOCK_ALLOWANCE, 2)
        gone = Formula(
            "", "No fuel for 30 seconds", "", when(is_empty, held, False), heading="Burned out", applies=applies,
            cite=cite, working=True,
        )  # fmt: skip
        log.timing.add("burned_out", gone)

        def row(symbol: str, label: str, rule: Term) -> Formula:
            return Formula(symbol, label, "", when(count(gone) > 0, rule, log.end), cite=cite, working=True)

        self.seen = row("i_30", "Row that shows 30 seconds without fuel", first_row(gone))
        self.first = row("i_z", "First row without fuel", at(last_fuel, self.seen) + 1)
        emptied = at(log.minute, self.first)
        self.run_on = Formula(
            "θ_on", "Sampling after the scale first read zero", "min", at(log.minute, log.end) - emptied, decimals=1,
            cite=cite, working=True,
        )  # fmt: skip
        nearest = when(at(log.minute, self.seen) - emptied < 1.5 * _HELD, self.seen, self.first)
        self.offered = Formula("i_end", "Row at which the burn ended", "", nearest, cite=cite, working=True)
        says = (
            "Sampling went on for {value} after the fuel was gone, which lowers the g/hr; the burn ended in row {row}"
        )
        advice = "Set the end row to that one, under “Start and end of the run”."
        in_time = self.run_on <= _HELD + 10
        self.timely = Check(
            "Sampling stopped within 10 minutes of the end of the burn", in_time, cite=cite, says=says,
            shows={"row": self.offered}, allowed="at most 10 min beyond the 30 s", consequence=advice,
        )  # fmt: skip
        self.prompt = Check(
            "Sampling stopped at the next reading",
            self.run_on <= _HELD + CLOCK_ALLOWANCE * greater(usual_gap(log.scale), 1),
            weight=WARNING, applies=in_time, cite=cite, says=says, shows={"row": self.offered}, consequence=advice,
            working=True,
        )  # fmt: skip
