"""Runs against a reference meter: the full calibration, and the check after a test."""

from core.declare import (
    IMPOSSIBLE,
    LIMIT,
    VOIDS,
    WARNING,
    Check,
    Date,
    Formula,
    Input,
    OpenRows,
    Table,
    Term,
    add_months,
    between,
    convert,
    count,
    empty,
    entered,
    maximum,
    mean,
    minimum,
    position,
    quantity,
    row_number,
    when,
)
from forms.meter_calibration.meter import (
    AFTER_USE,
    BY_REFERENCE,
    FIGURE,
    FULL,
    IN_ORIFICE_UNITS,
    WITH_ORIFICE_FACTOR,
    limits,
    meter,
    reference,
    standard,
)
from forms.shared.method5 import ranges
from forms.shared.method5.equations import meter_factor, orifice_coefficient

# The method prints 0.14 m³ beside its 5 ft³, and either will do.
_LEAST_VOLUME = when(limits.volume.equals(5), quantity(round(convert(0.14, "m³", "ft³"), 3), "ft³"), limits.volume)


class Conditions(Table):
    def __init__(self, key: str, of: str, applies: Term) -> None:
        super().__init__(key, "Conditions", applies=applies)
        self.date = Date(f"Date of the {of}")
        self.barometer = Input("P_bar", "Barometric pressure", "inHg", above=0, decimals=2, plausible=ranges.BAROMETER)


def _passed(before: Input, after: Input) -> Term:
    return when(after > before, after - before, empty("the final reading must be above the initial one"))


class Readings(Table):
    def __init__(self, key: str, conditions: Conditions, timed: Term | None, cite: str, *, full: bool) -> None:
        rows = OpenRows("Run", per_run=False, at_least=3)
        super().__init__(key, "Calibration runs", rows, applies=conditions.applies)
        self.pressure = Input("ΔH", "Orifice or meter pressure", "inH2O", at_least=0, plausible=(None, 10))
        if timed is not None:
            self.minutes = Input("θ", "Time", "min", above=0, plausible=(2, 120), applies=timed)
        self.reference_before = Input("V_w,i", "Reference meter, initial", "ft³", at_least=0, decimals=3)
        self.reference_after = Input("V_w,f", "Reference meter, final", "ft³", at_least=0, decimals=3)
        self.meter_before = Input("V_m,i", "Dry gas meter, initial", "ft³", at_least=0, decimals=3)
        self.meter_after = Input("V_m,f", "Dry gas meter, final", "ft³", at_least=0, decimals=3)
        self.reference_degrees = Input("t_w", "Reference meter temperature", "°F", plausible=(40, 110))
        self.outlet = Input("t_o", "Meter temperature, outlet", "°F", plausible=ranges.METER_TEMPERATURE)
        self.inlet = Input(
            "t_i", "Meter temperature, inlet, if read", "°F", plausible=ranges.METER_TEMPERATURE, optional=True
        )
        self.forward = Check(
            "Both meters advanced",
            (self.reference_after > self.reference_before) & (self.meter_after > self.meter_before),
            weight=IMPOSSIBLE,
            says="A meter's final reading is not above its initial one",
            working=True,
            cite=cite,
            consequence="Correct the readings. If a dial passed through zero, add its full scale.",
        )

        true_volume = reference.factor * _passed(self.reference_before, self.reference_after)
        self.true_volume = Formula("V_w", "Reference volume", "ft³", true_volume, decimals=3, cite=cite)
        volume = _passed(self.meter_before, self.meter_after)
        self.volume = Formula("V_m", "Metered volume", "ft³", volume, decimals=3, cite=cite)
        self.reference_temperature = Formula(
            "T_w", "Reference meter, absolute", "°R", self.reference_degrees + standard.offset, decimals=1, working=True
        )
        degrees = when(entered(self.inlet), (self.inlet + self.outlet) / 2, self.outlet)
        self.temperature = Formula(
            "T_m", "Dry gas meter, absolute", "°R", degrees + standard.offset, decimals=1, working=True
        )
        factor = meter_factor(
            self.true_volume,
            conditions.barometer,
            self.temperature,
            self.volume,
            self.pressure,
            self.reference_temperature,
        )
        self.factor = Formula.of("Meter factor", factor, decimals=4, unconfirmed=True)
        self.credible = Check(
            "The two meters agree within a fifth",
            between(self.factor, 0.8, 1.2),
            heading="Credible",
            weight=IMPOSSIBLE,
            says="A meter factor of {value} cannot be right; {limit} is possible",
            cite=cite,
            consequence="Check the readings, their units and the reference meter's own factor.",
            working=True,
        )
        self.ample = Check(
            "The run draws at least the volume asked for",
            self.true_volume >= _LEAST_VOLUME,
            heading="Enough gas",
            weight=VOIDS if full else WARNING,
            says="The run drew {value}; {limit} is asked for",
            allowed="at least {least}",
            shows={"least": limits.volume},
            cite=cite,
            consequence="Repeat it with more gas: a short run makes the factor imprecise.",
        )


conditions = Conditions("calibration", "calibration", meter.full)
readings = Readings("readings", conditions, meter.has_orifice, FULL, full=True)
_orifice = orifice_coefficient(
    limits.orifice_constant * IN_ORIFICE_UNITS,
    readings.pressure,
    conditions.barometer,
    readings.temperature,
    readings.reference_temperature,
    readings.minutes,
    readings.true_volume,
)
each_orifice = readings.add(
    "orifice", Formula.of("Orifice coefficient", _orifice, decimals=3, applies=meter.has_orifice, unconfirmed=True)
)
_is_first = position(readings.pressure, readings.pressure).equals(row_number())
_new_setting = readings.add("new_setting", Formula("", "First run at its setting", "", _is_first, working=True))


class Calibration(Table):
    factor = Formula("Y", "Meter factor", "", mean(readings.factor), decimals=4, cite=FULL)
    orifice = Formula(
        "ΔH@", "Orifice coefficient", "inH2O", mean(each_orifice), decimals=3, applies=WITH_ORIFICE_FACTOR, cite=FULL
    )
    months = Input(
        "n",
        "Months until the next calibration",
        default=6,
        at_least=1,
        plausible=(None, 24),
        whole=True,
        cite="Method 5G §10.2.1",
    )
    due = Formula(
        "", "Next calibration due", "", add_months(conditions.date, months), as_date=True, cite="Method 5G §10.2.1"
    )
    ranged = Check(
        "The runs cover at least three orifice settings",
        count(_new_setting) >= 3,
        applies=meter.has_orifice,
        weight=VOIDS,
        says="The runs cover only {n:orifice setting|orifice settings}; 3 are required",
        shows={"n": count(_new_setting)},
        cite=FULL,
        consequence="Add runs, with settings that bracket those used in the field.",
    )
    usual = Check(
        "ΔH@ is like that of a sampling console",
        between(orifice, *ranges.ORIFICE_COEFFICIENT),
        applies=meter.has_orifice,
        weight=WARNING,
        says="A ΔH@ of {value} is unusual; {limit} is expected",
        cite=FULL,
        consequence="Check the times, the orifice pressures and their units.",
        working=True,
    )


calibration = Calibration("result", "Result of the calibration", applies=meter.full)


class Scatter(Table):
    factor = Formula("ΔY_i", "Y less its mean", "", readings.factor - calibration.factor, decimals=4, cite=FULL)
    factor_close = Check(
        "Y is close to its mean",
        abs(factor) <= limits.factor,
        weight=LIMIT,
        says="This run's Y is {value} from the mean; {limit} is allowed",
        cite=FIGURE,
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
        weight=LIMIT,
        says="This run's ΔH@ is {value} from the mean; {limit} is allowed",
        cite=FIGURE,
        consequence="Repair the orifice meter and recalibrate.",
    )


scatter = Scatter("scatter", "Agreement of the runs", readings.rows, applies=meter.full)

later_conditions = Conditions("later", "post-test runs", BY_REFERENCE)
later_readings = Readings("later_readings", later_conditions, None, AFTER_USE, full=False)


class Setting(Table):
    vacuum = Input(
        "P_v", "Vacuum, the highest of the test series", "inHg", at_least=0, plausible=(None, 28), optional=True
    )
    spread = Formula(
        "ΔΔH",
        "Spread of the orifice settings",
        "inH2O",
        maximum(later_readings.pressure) - minimum(later_readings.pressure),
        decimals=2,
        working=True,
    )
    single = Check(
        "The runs are made at a single setting",
        spread.equals(0),
        weight=WARNING,
        says="The settings differ by {value}, where a single one is asked for",
        cite=AFTER_USE,
        consequence="Use one intermediate setting, typical of the test.",
    )


setting = Setting("setting", "Setting", applies=BY_REFERENCE)
