"""Runs against a reference meter: the full calibration, and the check after a test."""

from core.declare import (
    Check,
    Date,
    Formula,
    Input,
    OpenRows,
    Outcome,
    Table,
    Term,
    add_months,
    empty,
    entered,
    first_of,
    maximum,
    mean,
    minimum,
    tally,
    when,
)
from forms.meter_calibration.meter import (
    AFTER_USE,
    BY_REFERENCE,
    FULL,
    WITH_ORIFICE_FACTOR,
    limits,
    meter,
    reference,
    standard,
)
from forms.shared.method5.equations import M5, absolute_pressure

_FIGURE = f"{M5.name}, Figure 5-5"


class Conditions(Table):
    def __init__(self, key: str, applies: Term) -> None:
        super().__init__(key, "Conditions", applies=applies)
        self.date = Date("Date")
        self.barometer = Input("P_bar", "Barometric pressure", "inHg", above=0, decimals=2)


def _passed(before: Input, after: Input) -> Term:
    return when(after > before, after - before, empty("the final reading must be above the initial one"))


class Readings(Table):
    def __init__(self, key: str, conditions: Conditions, timed: Term | None, cite: str) -> None:
        rows = OpenRows("Run", per_run=False, at_least=3)
        super().__init__(key, "Calibration runs", rows, applies=conditions.applies)
        self.pressure = Input("ΔH", "Orifice or meter pressure", "inH2O", at_least=0)
        if timed is not None:
            self.minutes = Input("θ", "Time", "min", above=0, applies=timed)
        self.reference_before = Input("V_w,i", "Reference meter, initial", "ft³", at_least=0, decimals=3)
        self.reference_after = Input("V_w,f", "Reference meter, final", "ft³", at_least=0, decimals=3)
        self.meter_before = Input("V_m,i", "Dry gas meter, initial", "ft³", at_least=0, decimals=3)
        self.meter_after = Input("V_m,f", "Dry gas meter, final", "ft³", at_least=0, decimals=3)
        self.reference_degrees = Input("t_w", "Reference meter temperature", "°F")
        self.outlet = Input("t_o", "Meter temperature, outlet", "°F")
        self.inlet = Input("t_i", "Meter temperature, inlet, if read", "°F", optional=True)
        self.forward = Check(
            "Both meters advanced",
            (self.reference_after > self.reference_before) & (self.meter_after > self.meter_before),
            cite=cite,
            consequence="Correct the readings. If a dial passed through zero, add its full scale.",
        )

        true_volume = reference.factor * _passed(self.reference_before, self.reference_after)
        self.true_volume = Formula("V_w", "Reference volume", "ft³", true_volume, decimals=3, cite=cite)
        volume = _passed(self.meter_before, self.meter_after)
        self.volume = Formula("V_m", "Metered volume", "ft³", volume, decimals=3, cite=cite)
        self.reference_temperature = Formula(
            "T_w", "Reference meter, absolute", "°R", self.reference_degrees + standard.offset, decimals=1
        )
        degrees = when(entered(self.inlet), (self.inlet + self.outlet) / 2, self.outlet)
        self.temperature = Formula("T_m", "Dry gas meter, absolute", "°R", degrees + standard.offset, decimals=1)
        barometer = conditions.barometer
        self.factor = Formula(
            "Y_i",
            "Meter factor",
            "",
            self.true_volume
            * barometer
            * self.temperature
            / (self.volume * absolute_pressure(barometer, self.pressure) * self.reference_temperature),
            decimals=4,
            unconfirmed=True,
            cite=_FIGURE,
        )
        self.ample = Check(
            "The run draws at least the volume asked for",
            self.true_volume >= limits.volume,
            heading="Enough gas",
            warning=True,
            cite=cite,
            consequence="A short run makes the factor imprecise.",
        )


conditions = Conditions("calibration", meter.full)
readings = Readings("readings", conditions, meter.has_orifice, FULL)
each_orifice = readings.add(
    "orifice",
    Formula(
        "ΔH@_i",
        "Orifice coefficient",
        "inH2O",
        limits.orifice_constant
        * readings.pressure
        / (conditions.barometer * readings.temperature)
        * (readings.reference_temperature * readings.minutes / readings.true_volume) ** 2,
        decimals=3,
        applies=meter.has_orifice,
        unconfirmed=True,
        cite=_FIGURE,
    ),
)


class Calibration(Table):
    factor = Formula("Y", "Meter factor", "", mean(readings.factor), decimals=4, cite=FULL)
    orifice = Formula(
        "ΔH@", "Orifice coefficient", "inH2O", mean(each_orifice), decimals=3, applies=WITH_ORIFICE_FACTOR, cite=FULL
    )
    months = Input(
        "n", "Months until the next calibration", default=6, at_least=1, whole=True, cite="Method 5G §10.2.1"
    )
    due = Formula("", "Next calibration due", "", add_months(conditions.date, months), as_date=True)


calibration = Calibration("result", "Result of the calibration", applies=meter.full)


class Scatter(Table):
    factor = Formula("ΔY", "Y less its mean", "", readings.factor - calibration.factor, decimals=4, cite=FULL)
    factor_close = Check(
        "Y is close to its mean",
        abs(factor) <= limits.factor,
        cite=FULL,
        consequence="Repair the meter and recalibrate.",
    )
    orifice = Formula(
        "ΔΔH@",
        "ΔH@ less its mean",
        "inH2O",
        each_orifice - calibration.orifice,
        decimals=3,
        applies=meter.has_orifice,
        cite=FULL,
    )
    orifice_close = Check(
        "ΔH@ is close to its mean",
        abs(orifice) <= limits.orifice,
        applies=meter.has_orifice,
        cite=FULL,
        consequence="Repair the orifice meter and recalibrate.",
    )


scatter = Scatter("scatter", "Agreement of the runs", readings.rows, applies=meter.full)
GOOD, BAD = "Acceptable", "Not acceptable"
_scattered = tally(Outcome.FAIL, scatter.factor_close, scatter.orifice_close) > 0
_pending = tally(Outcome.NOT_EVALUATED, scatter.factor_close, scatter.orifice_close) > 0
verdict = calibration.add(
    "verdict",
    Formula(
        "",
        "The calibration is",
        "",
        first_of((_scattered, BAD), (_pending, empty("the calibration runs are not complete")), otherwise=GOOD),
        verdicts={GOOD: Outcome.PASS, BAD: Outcome.FAIL},
        cite=FULL,
    ),
)

later_conditions = Conditions("later", BY_REFERENCE)
later_readings = Readings("later_readings", later_conditions, None, AFTER_USE)


class Setting(Table):
    vacuum = Input("P_v", "Vacuum, the highest of the test series", "inHg", at_least=0, optional=True)
    spread = Formula(
        "ΔΔH",
        "Spread of the orifice settings",
        "inH2O",
        maximum(later_readings.pressure) - minimum(later_readings.pressure),
        decimals=2,
    )
    single = Check(
        "The runs are made at a single setting",
        spread.equals(0),
        warning=True,
        cite=AFTER_USE,
        consequence="Use one intermediate setting, typical of the test.",
    )


setting = Setting("setting", "Setting", applies=BY_REFERENCE)
