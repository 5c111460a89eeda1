"""The start-up, steady-state and end phases of a run, and what is emitted in each."""

from collections.abc import Mapping

from core.declare import (
    MIN_PER_HR,
    PERCENT,
    WARNING,
    Check,
    Field,
    FixedRows,
    Formula,
    Input,
    Table,
    Term,
    at,
    because,
    by_row,
    convert,
    empty,
    entered,
    first_row,
    lesser,
    when,
)
from forms.m28whh_pts import equations
from forms.m28whh_pts.burned import FuelBurned
from forms.m28whh_pts.method import PTS
from forms.shared.hydronic.readings.periods import Clock
from forms.shared.hydronic.run.fuel import Charge
from forms.shared.run_log import Period, RunLog

PHASES = FixedRows("Phase", {"startup": "Start-up", "steady": "Steady state", "end": "End"})
DEFINITION = PTS.section("3.1.16")
FILTER_CHANGE = PTS.section("12.5.9")


class PhaseRows(Table):
    def __init__(self, log: RunLog, burned: FuelBurned, charge: Field) -> None:
        super().__init__("phase_rows", "Phases", log.rows)

        def reached(percent: int) -> Formula:
            rule = when(log.in_run, PERCENT * burned.weight / charge >= percent, False)
            return Formula("", f"{percent} % burned", "", rule, cite=DEFINITION)

        self.past_15 = reached(15)
        self.past_80 = reached(80)


class Boundaries(Table):
    def __init__(self, log: RunLog, clock: Clock, rows: PhaseRows, burned: FuelBurned, charge: Field) -> None:
        super().__init__("boundaries", "Ends of the phases", per_run=True)
        ends, self.marks = [], []
        for key, name, percent, reached in (
            ("startup", "Start-up", 15, rows.past_15),
            ("steady", "Steady state", 80, rows.past_80),
        ):
            changed = Input(
                "",
                f"Filters changed after {name.lower()}, time into the run",
                "min",
                above=0,
                plausible=(None, 1500),
                optional=True,
                cite=FILTER_CHANGE,
                note=f"Blank: the phase ends at the first reading with {percent} % of the fuel burned.",
            )
            self.add(f"{key}_changed", changed)
            rule = when(
                entered(changed),
                because("The filters were changed at {time}", lesser(clock.row_at(changed), log.end), time=changed),
                because(f"It is the first reading with {percent} % of the fuel burned", first_row(reached)),
            )
            row = self.add(
                f"{key}_row", Formula(f"i_{percent}", f"{name} ends in row", "", rule, cite=DEFINITION, working=True)
            )
            time = Formula(
                f"t_{percent}%",
                f"{name} ends at",
                "min",
                at(log.elapsed, row),
                decimals=1,
                heading=f"End of {name.lower()}",
                cite=DEFINITION,
            )
            self.add(f"{key}_time", time)
            share = PERCENT * at(burned.weight, row) / charge
            self.add(
                f"{key}_share",
                Formula(
                    f"s_{percent}", f"Fuel burned by the end of {name.lower()}", "%", share, decimals=1, cite=DEFINITION
                ),
            )
            on_reading = Check(
                f"The filter change after {name.lower()} falls on a reading",
                abs(changed - time) <= 0.01,
                applies=entered(changed),
                weight=WARNING,
                cite=FILTER_CHANGE,
                says="The filters were changed at {changed}, so the phase ends at the reading before, at {time}",
                shows={"changed": changed, "time": time},
                consequence="Add a reading at the change, or correct its time.",
            )
            self.add(f"{key}_on_reading", on_reading)
            ends.append(row)
            self.marks.append(time)
        edges = [log.start, *ends, log.end]
        self.ordered = Check(
            "The three phases follow one another, each with an interval",
            (edges[0] < edges[1]) & (edges[1] < edges[2]) & (edges[2] < edges[3]),
            says="The phases do not follow one another: start-up ends at {first}, steady state at {second}",
            shows={"first": self.marks[0], "second": self.marks[1]},
            cite=DEFINITION,
            consequence="Correct the times of the filter changes, or the end row.",
        )
        self.periods = {
            key: log.period(rows, key, name, edges[number], edges[number + 1], DEFINITION)
            for number, (key, name) in enumerate(PHASES.labels.items())
        }


class Phases(Table):
    def __init__(
        self,
        log: RunLog,
        boundaries: Boundaries,
        burned: FuelBurned,
        charge: Charge,
        particulate: Mapping[str, Field],
        co_so_far: Field,
        co_logged: Field,
    ) -> None:
        super().__init__("phases", "Phases", PHASES, per_run=True)
        periods: Mapping[str, Period] = boundaries.periods

        def rise(column: Field) -> Term:
            each = by_row({key: period.rise(column) for key, period in periods.items()})
            return when(boundaries.ordered, each, empty("the phases do not follow one another"))

        self.minutes = Formula("Θ_i", "Length", "min", rise(log.minute), decimals=1, cite=PTS.section("13.1"))
        self.fuel = Formula("W_fuel,i", "Fuel burned", "lb", rise(burned.weight), decimals=2, cite=PTS.eq(5))
        self.particulate = Formula("E_i", "Particulate", "g", by_row(particulate), decimals=2, cite=FILTER_CHANGE)
        index = equations.phase_per_kilogram(self.particulate, convert(self.fuel, "lb", "kg"), charge.moisture)
        self.per_kilogram = Formula.of("Emission index", index, decimals=3)
        rate = equations.phase_per_hour(self.particulate, self.minutes / MIN_PER_HR)
        self.per_hour = Formula.of("Emission rate", rate, decimals=2)
        self.co = Formula("CO_i", "CO", "g", rise(co_so_far), decimals=1, applies=co_logged, cite=PTS.section("13.6.6"))
