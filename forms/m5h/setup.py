"""What holds for the whole series: the heater, the train, the analysers and the method's constants."""

from core.declare import (
    Check,
    Choice,
    Constant,
    FixedRows,
    Formula,
    Input,
    Source,
    Table,
    Tolerance,
    YesNo,
    entered,
    when,
)
from forms.shared.analysers import AnalyserLimits
from forms.shared.flue_gas import TypedHeater
from forms.shared.method5.equations import M5, factor_change, factor_to_use
from forms.shared.method5.standard import StandardConditions
from forms.shared.method28.limit import Limit

M5H = Source("Method 5H")
GASES = FixedRows("Analyser", {"co2": "CO2, %", "co": "CO, %", "so2": "SO2, ppm"})
SOLVENTS = FixedRows("Solvent", {"acetone": "Acetone", "dichloromethane": "Dichloromethane", "water": "Water"})
_GAS_METER = Tolerance(percent=2, cite=M5.section("6.1.1.9"))

heater = TypedHeater()
limit = Limit("noncatalytic")
standard = StandardConditions()


class Procedure(Table):
    capped = Choice(
        "A blank is capped at 0.001 % of the weight of",
        {"acetone": "The acetone", "all": "Each solvent"},
        default="acetone",
        option=True,
    )
    interval_volume = Choice(
        "The proportional rate uses volumes",
        {"metered": "As metered", "standard": "At standard conditions"},
        default="metered",
        option=True,
    )
    checks_kept = YesNo("The analyser checks are entered in this job", default=True)


class Meter(Table):
    before = Input(
        "Y_pre", "Meter factor before the series", above=0, decimals=4, tolerance=_GAS_METER, cite=M5.section("10.3.1")
    )
    after = Input(
        "Y_post", "Meter factor after the series", above=0, decimals=4, optional=True, cite=M5.section("10.3.2")
    )
    change = Formula(
        "ΔY",
        "Change",
        "%",
        factor_change(before, after),
        decimals=2,
        applies=entered(after),
        cite=M5.section("10.3.3"),
    )
    held = Check(
        "The meter factor has changed by at most 5 %",
        abs(change) <= 5,
        applies=entered(after),
        warning=True,
        cite=M5.section("10.3.3"),
        consequence="The factor that gives the lower volume is used.",
    )
    factor = Formula(
        "Y",
        "Meter factor used",
        "",
        when(entered(after), factor_to_use(held, before, after), before),
        decimals=4,
        cite=M5.section("10.3.3"),
    )


class Solvents(Table):
    density = Input(
        "ρ", "Density", "g/ml", default={"acetone": 0.7845, "dichloromethane": 1.33, "water": 1.00}, above=0
    )


class Analysers(Table):
    span = Input("span", "Span", above=0, note="In the unit that the row names, as are the analyser checks.")


def _remembered(symbol: str, label: str, unit: str, value: float, heading: str = "") -> Constant:
    return Constant(symbol, label, unit, value, heading=heading or label, cite=M5H.name, unconfirmed=True)


class Constants(Table):
    molar_volume = _remembered("K_V", "Standard volume of a mole", "dscm/g-mol", 0.02406)
    hottest_front = _remembered("t_1,lim", "Highest temperature of the front filter", "°F", 248)
    hottest_back = _remembered("t_2,lim", "Highest temperature of the back filter", "°F", 68)
    rate_low = _remembered("PR_low", "Proportional rate: low end of the usual band", "%", 90, "Band, low")
    rate_high = _remembered("PR_high", "Proportional rate: high end of the usual band", "%", 110, "Band, high")
    outside = _remembered("s_lim", "Share of the intervals that may lie outside it", "%", 15)
    rate_least = _remembered("PR_least", "Proportional rate: least in any interval", "%", 75, "Least")
    rate_most = _remembered("PR_most", "Proportional rate: most in any interval", "%", 125, "Most")


procedure = Procedure("procedure", "Procedure")
meter = Meter("meter", "Dry gas meter")
solvents = Solvents("solvents", "Solvents", SOLVENTS)
analysers = Analysers("analysers", "Analysers", GASES, applies=procedure.checks_kept)
analyser_limits = AnalyserLimits(procedure.checks_kept)
constants = Constants("constants", "Constants and limits")
