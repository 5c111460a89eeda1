"""Burn rate, and each run and the whole test against the thresholds."""

from core.declare import RUNS, Category, Formula, Table, maximum, minimum, when
from forms.m28a.air_to_fuel import of_average, of_each_bag
from forms.m28a.sampling import AVERAGED, log
from forms.m28a.setup import EXEMPTION, heater, thresholds
from forms.shared.details import RunStatus
from forms.shared.flue_gas import M28A
from forms.shared.method28.fuel import Fuel

status = RunStatus(M28A.section("8.5.3"))
_SIDES = {
    "below": "Below the threshold",
    "reached": "At or above the threshold",
    "undecided": "The range includes the threshold",
}
fuel = Fuel(heater, log)


class RunResult(Table):
    low = Formula(
        "A/F_low",
        "Air-to-fuel ratio, lowest",
        "",
        when(AVERAGED, of_average.low, minimum(of_each_bag.low)),
        decimals=2,
        cite=M28A.section("9.1.3, §9.2"),
        note="The two are the same unless the bags disagree or the fuel factor is out of its range.",
    )
    high = Formula(
        "A/F_high",
        "Air-to-fuel ratio, highest",
        "",
        when(AVERAGED, of_average.high, maximum(of_each_bag.high)),
        decimals=2,
        cite=M28A.section("9.1.3, §9.2"),
    )


result = RunResult("result", "Result of the run", per_run=True)


class Runs(Table):
    included = Formula("", "Counts in the results", "", status.included)
    fuel_factor = Formula("F_o", "Fuel factor", "", of_average.fuel_factor, decimals=3, applies=AVERAGED)
    low = Formula("A/F_low", "Air-to-fuel ratio, lowest", "", result.low, decimals=1)
    high = Formula("A/F_high", "Air-to-fuel ratio, highest", "", result.high, decimals=1)
    burn_rate = Formula("BR", "Burn rate, dry", "kg/hr", fuel.rate, decimals=2)


runs = Runs("runs", "Runs", RUNS)


class Determination(Table):
    low = Formula(
        "A/F_low", "Air-to-fuel ratio", "", minimum(runs.low, where=runs.included), decimals=1, cite=EXEMPTION
    )
    high = Formula(
        "A/F_high",
        "Upper end of its range",
        "",
        minimum(runs.high, where=runs.included),
        decimals=1,
        cite=M28A.section("9.1.3, §9.2"),
    )
    air_to_fuel = Category(
        "The air-to-fuel ratio is",
        _SIDES,
        (high < thresholds.air_to_fuel, "below"),
        (low >= thresholds.air_to_fuel, "reached"),
        otherwise="undecided",
        cite=EXEMPTION,
    )
    burn_rate = Formula(
        "BR_min",
        "Minimum burn rate, dry",
        "kg/hr",
        minimum(runs.burn_rate, where=runs.included),
        decimals=2,
        cite=EXEMPTION,
    )
    burning = Category(
        "The minimum burn rate is",
        _SIDES,
        (burn_rate >= thresholds.burn_rate, "reached"),
        otherwise="below",
        cite=EXEMPTION,
    )


determination = Determination(
    "determination",
    "Against the thresholds",
    note="By these two criteria only. The definition of a wood heater has others, such as its weight.",
)
