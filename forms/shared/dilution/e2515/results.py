"""A run's particulate as other sheets take it: calculated here or, in a hydronic heater's job, entered."""

from collections.abc import Mapping

from core.declare import (
    EMPTY,
    IMPOSSIBLE,
    MIN_PER_HR,
    VOIDS,
    Category,
    Check,
    Field,
    Formula,
    Input,
    Outcome,
    Table,
    Term,
    Text,
    add,
    empty,
    entered,
    first_of,
    has_outcome,
    quantity,
    tally,
    when,
)
from forms.shared.dilution.e2515.catches import Agreement, Catches
from forms.shared.dilution.e2515.options import FirstHour, Options
from forms.shared.dilution.texts import E2515
from forms.shared.run_log import provided
from forms.shared.validity import VOID


class Faults(Table):
    """Each of the `named` checks voids the run in train A or B, and only the first hour in train C."""

    def __init__(
        self, named: Mapping[str, Check], of_third: Check, catches: Catches, options: Options, cite: str
    ) -> None:
        super().__init__("train_faults", "Faults of the trains", per_run=True, applies=options.calculated)
        third, by_train = options.first_hour.is_("train"), list(named.values())

        def in_third(outcome: Outcome) -> Term:
            return add(*(when(has_outcome(check.row("C"), outcome), 1, 0) for check in by_train))

        def number(symbol: str, label: str, rule: Term) -> Formula:
            return Formula(symbol, label, "", rule, cite=E2515.name, working=True)

        self.of_third = number("n_C", "Vital checks of train C that failed", in_third(Outcome.FAIL))
        self.failed = number("n_AB", "Those of trains A and B", tally(Outcome.FAIL, *by_train) - self.of_third)
        not_shown = tally(Outcome.NOT_EVALUATED, *by_train) - in_third(Outcome.NOT_EVALUATED)
        self.open = number("n_open", "Those of trains A and B that are not shown", not_shown)
        failing = (
            (tally(Outcome.FAIL, check) > when(has_outcome(check.row("C"), Outcome.FAIL), 1, 0), name)
            for name, check in named.items()
        )
        self.sound = Check(
            "Trains A and B passed their leak, proportional-rate and probe checks",
            first_of((self.failed > 0, False), (self.open > 0, EMPTY), otherwise=True), weight=VOIDS,
            cite=E2515.section("9.6.5, §10.2.2, §11.6.1"), consequence=VOID, working=True,
            says="Train A or B failed {what}", shows={"what": first_of(*failing)},
        )  # fmt: skip
        void = (self.of_third + tally(Outcome.FAIL, of_third) > 0) | (catches.total.row("C") < 0)
        self.hour_void = Formula("", "The first hour is void", "", void, applies=third, cite=cite, working=True)


class Entered(Table):
    def __init__(self, applies: Term) -> None:
        super().__init__("pm_entered", "Results from elsewhere", per_run=True, applies=applies)
        cite = E2515.section("11")
        self.source = Text("Where they come from")
        self.sourced = Check(
            "The entered particulate results have a source", entered(self.source), weight=VOIDS, evidence=True,
            cite=cite, consequence="Name the report or the job that they come from.",
        )  # fmt: skip
        self.seen = Check(
            "The particulate sampling met its checks", False, evidence=True, cite=E2515.name,
            says="The particulate results are entered, so this job does not show the checks of their sampling",
            consequence="Attach the record of the sampling.",
        )  # fmt: skip


class Results(Table):
    """`phases` gives each one's label. With `elsewhere`, the table `entered` is asked for instead of the sheets."""

    def __init__(
        self,
        options: Options,
        agreement: Agreement,
        flow: Term,
        catches: Catches,
        hour: FirstHour,
        faults: Faults,
        phases: Mapping[str, str],
        *,
        changing: str,
        elsewhere: bool,
        cite: str,
    ) -> None:
        super().__init__("pm", "Particulate results", per_run=True)
        on, first_hour = options.calculated, options.first_hour
        self.entered = Entered(options.source.is_("entered")) if elsewhere else None
        if elsewhere:
            origins = {"calculated": "Calculated", "entered": "Entered"}
            self.origin = Category(
                "Particulate results are",
                origins,
                (on, "calculated"),
                otherwise="entered",
                shown=options.source.is_("entered"),
            )

        def result(
            name: str, symbol: str, label: str, unit: str, own: Term, cite: str, applies: Term = True
        ) -> Formula:
            if self.entered:
                usual = (20, 2000) if unit == "dscfm" else (0.05, 1500)
                entry = Input(
                    f"{symbol},in", f"{label}, as entered", unit, at_least=0, plausible=usual, applies=applies
                )
                own = when(on, own, self.entered.add(name, entry))
            return Formula(symbol, label, unit, own, decimals=2 if unit == "dscfm" else 3, applies=applies, cite=cite)

        self.total = result("total", "E_T", "Total particulate emissions", "g", agreement.mean, E2515.section("11.7"))
        self.flow = result("flow", "Q_std", "Mean tunnel flow", "dscfm", flow, E2515.eq(3))
        self.possible = Check(
            "There are emissions and a tunnel flow", (self.total > 0) & (self.flow > 0), weight=IMPOSSIBLE,
            cite=E2515.eq(15), working=True, says="Emissions of {total} at a tunnel flow of {flow} cannot be true",
            shows={"total": self.total, "flow": self.flow}, consequence="Check the weighings or the entered results.",
        )  # fmt: skip
        self.of_phases: dict[str, Field] = {}
        for number, (key, label) in enumerate(phases.items(), 1):
            name, grams = f"phase_{key}", catches.mass.row(f"A_{key}")
            self.of_phases[key] = self.add(
                name, result(name, f"E_{number}", f"Emissions: {label.lower()}", "g", grams, E2515.eq(15))
            )
        measured, third = ~first_hour.is_("none"), first_hour.is_("train")
        own = when(third, catches.mass.row("C"), catches.mass.row(f"{changing}_hour"))
        self.first_hour = result("first_hour", "E_1hr", "Emissions in the first hour", "g", own, cite, measured)
        rate = MIN_PER_HR * self.first_hour / when(on, hour.minutes, quantity(60, "min"))
        void = provided(on, provided(third, faults.hour_void))
        self.first_hour_rate = Formula(
            "E_1hr,rate", "Emission rate in the first hour", "g/hr",
            when(void, empty("train C's sample is void"), rate),
            decimals=2, applies=measured, cite=cite,
        )  # fmt: skip
        self.hour_stands = Check(
            "The first hour has a result", ~faults.hour_void, applies=provided(on, third), cite=cite, working=True,
            says="A fault of train C voids the first hour's result; the run itself stands",
            consequence="Repeat the run, or record an approved deviation.",
        )  # fmt: skip
