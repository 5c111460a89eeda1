"""What holds for the whole series: the heater, the train, the analysers and the method's constants."""

from core.declare import (
    VOIDS,
    WARNING,
    Check,
    Choice,
    Constant,
    Date,
    FixedRows,
    Formula,
    Input,
    Table,
    Text,
    Tolerance,
    YesNo,
    entered,
    when,
)
from forms.m5h.equations import M5H
from forms.shared.analysers import AnalyserLimits, as_printed, printed_limit
from forms.shared.dilution.equipment import METER_FACTOR, recorded
from forms.shared.flue_gas import TypedHeater
from forms.shared.method5.equations import M5, factor_change, factor_to_use
from forms.shared.method5.standard import StandardConditions
from forms.shared.method28.limit import Limit

GASES = FixedRows("Analyser", {"co2": "CO2, %", "co": "CO, %", "so2": "SO2, ppm"})
SOLVENTS = FixedRows("Solvent", {"acetone": "Acetone", "dichloromethane": "Dichloromethane", "water": "Water"})
_GAS_METER = Tolerance(percent=2, cite=M5.section("6.1.1.9"))

heater = TypedHeater()
limit = Limit(heater)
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
    checks_shown = Check(
        "The analysers passed their checks", checks_kept, weight=VOIDS, evidence=True, cite=M5H.name,
        says="The analyser checks are not entered in this job", consequence="Switch them on, and enter them.",
    )  # fmt: skip


class Meter(Table):
    before = Input(
        "Y_pre",
        "Meter factor before the series",
        above=0,
        decimals=4,
        plausible=METER_FACTOR,
        tolerance=_GAS_METER,
        cite=M5.section("10.3.1"),
    )
    date = Date("Date of that calibration", optional=True)
    source = Text("Source of the factor", optional=True)
    after = Input(
        "Y_post",
        "Meter factor after the series",
        above=0,
        decimals=4,
        plausible=METER_FACTOR,
        cite=M5.section("10.3.2"),
    )
    checked = recorded("The meter was checked after the series", after, M5.section("10.3.2"))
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
        weight=WARNING,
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
        "ρ",
        "Density",
        "g/ml",
        default={"acetone": 0.7845, "dichloromethane": 1.33, "water": 1.00},
        above=0,
        plausible={"acetone": (0.77, 0.81), "dichloromethane": (1.3, 1.35), "water": (0.98, 1.01)},
    )


class Analysers(Table):
    span = Input(
        "span",
        "Span",
        above=0,
        plausible={"co2": (5, 50), "co": (0.5, 20), "so2": (50, 5000)},
        note="In the unit that the row names, as are the analyser checks.",
    )


_FILTERS, _RATES = M5H.section("2.1"), M5H.section("12.14")


class Constants(Table):
    molar_volume = Constant("K_V", "Standard volume of a mole", "dscm/g-mol", 0.02406, cite=M5H.name, unconfirmed=True)
    hottest_front = printed_limit("t_1,lim", "Highest temperature of the front filter", "°F", 248, _FILTERS)
    hottest_back = printed_limit("t_2,lim", "Highest temperature of the back filter", "°F", 68, _FILTERS)
    rate_low = printed_limit("PR_low", "Proportional rate: low end of the usual band", "%", 90, _RATES, "Band, low")
    rate_high = printed_limit(
        "PR_high", "Proportional rate: high end of the usual band", "%", 110, _RATES, "Band, high"
    )
    outside = printed_limit("s_lim", "Share of the intervals that may lie outside it", "%", 15, _RATES)
    rate_least = printed_limit("PR_least", "Proportional rate: least in any interval", "%", 75, _RATES, "Least")
    rate_most = printed_limit("PR_most", "Proportional rate: most in any interval", "%", 125, _RATES, "Most")
    unchanged = as_printed(hottest_front, hottest_back, rate_low, rate_high, outside, rate_least, rate_most)


procedure = Procedure("procedure", "Procedure")
meter = Meter("meter", "Dry gas meter")
solvents = Solvents("solvents", "Solvents", SOLVENTS)
analysers = Analysers("analysers", "Analysers", GASES, applies=procedure.checks_kept)
analyser_limits = AnalyserLimits(procedure.checks_kept)
constants = Constants("constants", "Constants and limits")
