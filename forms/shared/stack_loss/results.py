"""Efficiency, heat output and CO by the stack-loss method, from the flue gas readings of a run's log."""

from core.declare import (
    MIN_PER_HR,
    PERCENT,
    WARNING,
    Check,
    Choice,
    Formula,
    Grid,
    Input,
    Interpretation,
    Operand,
    Plot,
    Sheet,
    Table,
    Term,
    Text,
    at,
    between,
    convert,
    empty,
    total,
    when,
)
from forms.shared.run_log import RunLog
from forms.shared.stack_loss import equations
from forms.shared.stack_loss.balance import Balance, FlueLog
from forms.shared.stack_loss.constants import FuelAnalysis, FuelProperties, Gases
from forms.shared.stack_loss.equations import CLAUSE

_USUAL = (25, 95)  # % of overall efficiency


class _Source(Table):
    def __init__(self, elsewhere: bool, default: str, cite: str) -> None:
        super().__init__("slm_source", "Flue gas", per_run=True)
        choices = {"logged": "From the flue gas in the log", "none": "None: no flue gas was logged"}
        if elsewhere:
            choices["entered"] = "Entered from elsewhere"
        self.source = Choice("Stack-loss results", choices, default=default, cite=cite)


class _Totals(Table):
    def __init__(self, log: RunLog, rows: Balance, fuel: FuelProperties, applies: Term) -> None:
        super().__init__("slm_totals", "Heat balance", per_run=True, applies=applies)
        burned = at(rows.remaining, log.start) - at(rows.remaining, log.end)
        self.burned = Formula("Δm", "Dry fuel burned", "kg", burned, decimals=3, cite=CLAUSE)
        self.fell = Check(
            "The fuel weight fell over the run",
            self.burned > 0,
            cite=CLAUSE,
            consequence="Check the scale readings.",
            working=True,
        )
        heat = when(self.burned > 0, equations.heat_input(self.burned, fuel.hhv), empty("no fuel was burned"))
        self.input = Formula.of("Heat input", heat, decimals=0)
        self.chemical = Formula(
            "ΣwL_c", "Chemical loss", "kJ", log.once_timed(total(rows.chemical_part)), decimals=0, cite=CLAUSE
        )
        self.sensible = Formula(
            "ΣwL_s",
            "Sensible and latent loss",
            "kJ",
            log.once_timed(total(rows.sensible_part)),
            decimals=0,
            cite=CLAUSE,
        )


class StackLoss:
    """`remaining_lb` is the wet fuel left at each reading, and `moisture` its dry-basis percentage.

    Without a `fuel`, the job chooses one. With `elsewhere`, a run's efficiency and CO can be entered.
    """

    interpretations = (
        Interpretation(
            CLAUSE,
            "The balance and its constants have not been compared with the printed standard. Each reading is "
            "weighted by the dry fuel burned around it, and combustion efficiency is held to 99.5 %. A reading with "
            "neither CO2 nor CO stops the calculation, unless no fuel burned around it.",
        ),
    )

    def __init__(
        self,
        log: RunLog,
        remaining_lb: Operand,
        moisture: Operand,
        *,
        fuel: FuelAnalysis | None = None,
        cite: str = CLAUSE,
        elsewhere: bool = False,
        default: str = "logged",
    ) -> None:
        source = _Source(elsewhere, default, cite)
        self.source = source.source
        self.logged = logged = self.source.is_("logged")
        self.wanted = ~self.source.is_("none")
        properties, gases, readings = FuelProperties(fuel, cite), Gases(), FlueLog(log, logged)
        self.rows = rows = Balance(log, readings, properties, gases, remaining_lb, moisture)
        self.hhv = properties.hhv
        totals = _Totals(log, rows, properties, logged)
        given = Table("slm_entered", "Results from elsewhere", per_run=True, applies=~logged & self.wanted)
        results = Table("slm", "Stack-loss results", per_run=True, applies=self.wanted)

        def result(
            name: str, symbol: str, label: str, unit: str, rule: Term, decimals: int = 1, own: bool = False
        ) -> Formula:
            formula = Formula(symbol, label, unit, rule, decimals=decimals, applies=logged if own else True, cite=cite)
            return results.add(name, formula)

        combustion = equations.combustion_efficiency(totals.chemical, totals.input)
        if elsewhere:
            named = given.add("source", Text("Where they come from"))
            efficiency = given.add(
                "efficiency",
                Input("η_SLM,in", "Overall efficiency (HHV), as entered", "%", above=0, at_most=100, plausible=_USUAL),
            )
            co = given.add(
                "co",
                Input(
                    "CO_SLM,in", "Carbon monoxide, as entered", "g", at_least=0, plausible=(1, 50_000), optional=True
                ),
            )
            self.entries = (named, efficiency, co)
            origin = when(logged, "Calculated", "Entered")
            self.origin = results.add("origin", Formula("", "Stack-loss results are", "", origin, retired=True))
        self.combustion = result("combustion", "CE", "Combustion efficiency", "%", combustion, own=True)
        overall = equations.overall_efficiency(self.combustion, totals.sensible, totals.input)
        grams = log.once_timed(total(rows.co_part))
        if elsewhere:
            overall, grams = when(logged, overall, efficiency), when(logged, grams, co)
        self.efficiency = result("efficiency", "η_SLM", "Stack-loss efficiency, HHV", "%", overall)
        results.add(
            "usual",
            Check(
                "The stack-loss efficiency is usual for wood", between(self.efficiency, *_USUAL), weight=WARNING,
                applies=logged, consequence="Check the units of the flue's CO2, CO and temperature.", cite=cite,
                working=True,
            ),
        )  # fmt: skip
        on_lhv = self.efficiency * properties.hhv / properties.lhv
        self.efficiency_lhv = result("efficiency_lhv", "η_SLM,LHV", "Stack-loss efficiency, LHV", "%", on_lhv)
        for name, basis, efficiency_on in (("", "HHV", self.efficiency), ("_lhv", "LHV", self.efficiency_lhv)):
            transfer = equations.heat_transfer_efficiency(efficiency_on, self.combustion)
            result(f"transfer{name}", f"HTE_{basis}", f"Heat transfer efficiency, {basis}", "%", transfer, own=True)
        output = self.efficiency / PERCENT * totals.input * MIN_PER_HR / log.minutes
        output_si = result("output_si", "Q_SLM,SI", "Heat output", "kJ/hr", output, 0, own=True)
        in_btu = convert(output_si, "kJ/hr", "Btu/hr")
        self.output = result("output", "Q_SLM", "Heat output", "Btu/hr", in_btu, 0, own=True)
        self.co = result("co", "CO_SLM", "Total CO, by stack loss", "g", grams)
        self.co_per_hour = result(
            "co_per_hour", "CO_SLM,g/hr", "CO rate, by stack loss", "g/hr", MIN_PER_HR * self.co / log.minutes
        )
        self.co_per_minute = result(
            "co_per_minute", "CO_SLM,g/min", "CO rate, by stack loss", "g/min", self.co / log.minutes, 3
        )

        self.plot = Plot(
            "CO and CO2 in the flue", "Dry flue gas, % vol", x=log.elapsed, lines=[readings.co2, readings.co]
        )
        self.summary = {field.key.partition(".")[2]: field for field in results.fields if isinstance(field, Formula)}
        self.log_columns = [readings]
        self.sheets = [
            Sheet("stack_loss_rows", "Flue gas balance", Grid("Each reading", rows, workings=True)),
            Sheet(
                "stack_loss",
                "Stack loss",
                source,
                *([given] if elsewhere else []),
                totals,
                results,
                self.plot,
            ),
        ]
        self.reference_sheet = Sheet(
            "stack_loss_constants", "Stack-loss fuel and constants",
            properties, gases.heats, gases, gases.named,
            role="reference" if fuel else "work",
        )  # fmt: skip
