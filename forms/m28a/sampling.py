"""A run's flue gas: from bag samples, or from the analysers' log."""

from core.declare import (
    VOIDS,
    WARNING,
    Check,
    Formula,
    Input,
    OpenRows,
    Table,
    Term,
    Tolerance,
    entered,
    maximum,
    mean,
    minimum,
    when,
)
from forms.m28a.setup import WITH_ANALYSERS, WITH_BAGS, WITH_LOG, analysers
from forms.shared.flue_gas import M28A
from forms.shared.method5.equations import M3
from forms.shared.run_log import RunLog

BAGS = OpenRows("Bag", per_run=True, at_least=2)
GAS_NAMES = {"co2": "CO2", "o2": "O2", "co": "CO"}
_USUAL = {"CO2": (0.2, 21), "O2": (0.5, 21), "CO": (None, 5)}
_ORSAT = Tolerance(0.3, cite=M3.name, independent=True)


def gas_reading(
    gas: str, applies: Term = True, tolerance: Tolerance | None = None, least: float = 0, along: Input | None = None
) -> Input:
    aliases = [gas, f"{gas}_pct", f"flue {gas}"]
    return Input(
        f"%{gas}",
        f"{gas}, dry",
        "% vol",
        at_least=least,
        at_most=25,
        plausible=_USUAL[gas],
        applies=applies,
        aliases=aliases,
        tolerance=tolerance,
        along=along,
    )


class Bags(Table):
    volume = Input("V", "Sample volume", "L", above=0, plausible=(2, 500), optional=True, heading="Volume")
    delay = Input(
        "t_a", "Time from collection to analysis", "hr", at_least=0, plausible=(0, 72), heading="Analysed after"
    )
    co2 = gas_reading("CO2", tolerance=_ORSAT)
    o2 = gas_reading("O2", tolerance=_ORSAT)
    co = gas_reading("CO", tolerance=_ORSAT)
    ample = Check(
        "The bag holds at least 30 L",
        volume >= 30,
        applies=entered(volume),
        heading="Enough gas",
        weight=WARNING,
        cite=M28A.section("8.5.1.1"),
        consequence="The method recommends a larger sample.",
    )
    prompt = Check(
        "The bag is analysed within 4 hours",
        delay <= 4,
        heading="In time",
        weight=VOIDS,
        cite=M28A.section("11.1"),
        consequence="The sample is too old: repeat the run.",
    )


bags = Bags("bags", "Bag analyses", BAGS, applies=WITH_BAGS, note="Add a row for each further bag.")


class Agreement(Table):
    def __init__(self) -> None:
        super().__init__("agreement", "Agreement between the bags", per_run=True, applies=WITH_BAGS)
        cite = M28A.section("9.2")
        checks = []
        for key, gas in GAS_NAMES.items():
            column = getattr(bags, key)
            spread = maximum(column) - minimum(column)
            difference = Formula(f"Δ{gas}", f"Difference in {gas}", "% vol", spread, decimals=2, cite=cite)
            self.add(key, difference)
            check = Check(
                f"The bags agree within 0.5 in {gas}",
                difference <= 0.5,
                weight=WARNING,
                cite=cite,
                consequence="They are not averaged, and each gives an air-to-fuel ratio. Check the analyses.",
            )
            checks.append(self.add(f"{key}_agrees", check))
        self.agree = Formula("", "The bags are averaged", "", checks[0] & checks[1] & checks[2], cite=cite)


class OptionalLog(RunLog):
    """Where the readings stay on paper, the run's length is typed in."""

    def __init__(self) -> None:
        cite = M28A.section("8.5.2")
        super().__init__(cite, applies=WITH_LOG)
        self.duration = Table("duration", "Length of the run", per_run=True)
        typed = self.duration.add(
            "typed", Input("θ_typed", "Length of the run", "min", above=0, plausible=(10, 2000), applies=~WITH_LOG)
        )
        length = when(WITH_LOG, self.minutes, typed)
        self.minutes = self.duration.add("minutes", Formula("θ", "Length used", "min", length, decimals=1, cite=cite))


agreement = Agreement()
log = OptionalLog()


class LoggedGas(Table):
    co2 = gas_reading("CO2", when(WITH_ANALYSERS, log.in_run, False), along=log.minute)
    o2 = gas_reading("O2", when(WITH_ANALYSERS, log.in_run, False), along=log.minute)
    # A clean fire leaves so little CO that the analyser's zero drift shows.
    co = gas_reading("CO", when(WITH_ANALYSERS, log.in_run, False), least=-1, along=log.minute)
    flow = Input(
        "q",
        "Sample flow rate",
        "L/min",
        at_least=0,
        plausible=(0, 30),
        optional=True,
        heading="Flow",
        aliases=["sample flow"],
    )


logged = LoggedGas("flue", "Flue gas", log.rows, applies=WITH_LOG)


class Ranges(Table):
    def __init__(self) -> None:
        super().__init__("ranges", "Analyser ranges", per_run=True, applies=WITH_ANALYSERS)
        cite = M28A.section("6.3.2")
        self.in_span: list[Check] = []
        for key, gas in GAS_NAMES.items():
            peak = maximum(getattr(logged, key), where=log.in_run)
            highest = self.add(key, Formula(f"{gas}_max", f"Highest {gas}", "% vol", peak, decimals=2, cite=cite))
            check = Check(
                f"{gas} stays within its analyser's span",
                highest <= analysers.span.row(key),
                weight=WARNING,
                cite=cite,
                consequence="Check the span. A reading beyond it is not calibrated, and may be cut off.",
            )
            self.in_span.append(self.add(f"{key}_in_span", check))


ranges = Ranges()


def _average(key: str) -> Formula:
    gas = GAS_NAMES[key]
    value = when(WITH_BAGS, mean(getattr(bags, key)), log.whole.mean(getattr(logged, key)))
    return Formula(f"%{gas}", f"Average {gas}, dry", "% vol", value, decimals=3, cite=M28A.section("9.2, §11.2"))


class AverageGas(Table):
    co2 = _average("co2")
    o2 = _average("o2")
    co = _average("co")


AVERAGED = when(WITH_BAGS, agreement.agree, True)
average = AverageGas("average", "Average of the run", per_run=True, applies=AVERAGED)
