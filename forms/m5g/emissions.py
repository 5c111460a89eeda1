"""From a train's catch to the emission rate that a run reports."""

from core.declare import (
    PERCENT,
    VOIDS,
    Check,
    Field,
    Formula,
    Table,
    because,
    by_row,
    cases,
    convert,
    empty,
    greater,
    known,
    when,
)
from forms.m5g import equations
from forms.m5g.analysis import Analysis
from forms.m5g.options import DUAL, IMPINGERS, adjustment, assumed_moisture, constants, options, vapour_constant
from forms.shared.dilution.texts import M5G
from forms.shared.dilution.trains import Volumes
from forms.shared.dilution.tunnel import Flow
from forms.shared.method5.equations import M2, M5, moisture_fraction, wet_molecular_weight
from forms.shared.validity import VOID


class TunnelGas(Table):
    def __init__(self, water: Field, volumes: Volumes) -> None:
        super().__init__("gas", "Tunnel gas", per_run=True)
        measured = options.moisture.is_("measured")
        self.collected = Check(
            "The water collected has been entered, and is not negative", when(known(water), water >= 0, False),
            applies=measured, cite=M5G.section("8.9"), says="The water collected is missing or negative",
            consequence="Enter it on the analysis sheet.",
        )  # fmt: skip
        self.vapour = Formula(
            "V_w(std)", "Water vapour in the sample", "scf", vapour_constant * water, decimals=3, applies=measured,
            cite=M5.eq("5-2"),
        )  # fmt: skip
        moisture = when(measured, moisture_fraction(self.vapour, volumes.standard.row("A")), assumed_moisture)
        self.moisture = Formula("B_ws", "Moisture", "", moisture, decimals=4, cite=M5G.section("8.9"))
        weight = wet_molecular_weight(constants.dry_weight, self.moisture)
        self.weight = Formula("M_s", "Molecular weight", "lb/lb-mol", weight, decimals=2, cite=M2.eq("2-6"))


class TrainEmissions(Table):
    def __init__(self, volumes: Volumes, flow: Flow, first: Analysis, second: Analysis) -> None:
        super().__init__("trains", "Emissions by each train", volumes.rows, per_run=True, applies=volumes.applies)
        catch = by_row({"A": first.catch.net, "B": second.catch.net})
        self.catch = Formula("m_n", "Particulate matter", "mg", catch, decimals=2, retired=True)
        self.concentration = Formula.of("Concentration", equations.concentration(constants.k2, catch, volumes.standard))
        self.rate = Formula.of(
            "Emission rate", equations.emission_rate(self.concentration, flow.rate.row("run")), decimals=3
        )
        adjusted = when(
            self.rate >= 0, equations.adjusted_rate(adjustment, greater(self.rate, 0)), empty("the catch is negative")
        )
        self.adjusted = Formula.of("Adjusted emission rate", adjusted, decimals=3, applies=~IMPINGERS)


class Agreement(Table):
    def __init__(self, trains: TrainEmissions, limit: Field) -> None:
        super().__init__("agreement", "Agreement of the trains", per_run=True, applies=DUAL)
        cite = M5G.section("16.2.5")

        def compare(prefix: str, kind: str, rates: Field) -> tuple[Formula, Formula, Formula]:
            a, b = rates.row("A"), rates.row("B")
            mean = Formula(f"E_avg,{kind[:3]}", f"Mean {kind} rate", "g/hr", (a + b) / 2, decimals=3, cite=cite)
            off = Formula(
                f"δ_{kind[:3]}", f"Distance of each {kind} rate from it", "g/hr", abs(a - mean), decimals=3, cite=cite
            )
            share = when(mean > 0, PERCENT * off / mean, empty("the mean is not above zero"))
            percent = Formula("", f"That distance, of the mean {kind} rate", "%", share, decimals=2, cite=cite)
            return self.add(f"{prefix}mean", mean), self.add(f"{prefix}off", off), self.add(f"{prefix}percent", percent)

        self.unadjusted = compare("plain_", "unadjusted", trains.rate)[0]
        self.adjusted, off, _ = compare("", "adjusted", trains.adjusted)
        self.allowed = Formula(
            "", "Distance allowed", "g/hr", 0.075 * greater(self.adjusted, limit), decimals=3, cite=cite,
            note="7.5 % of the mean or of the emission limit, whichever is greater.",
        )  # fmt: skip
        self.agree = Check(
            "The adjusted rates of the two trains agree", off <= self.allowed, weight=VOIDS, cite=cite, consequence=VOID
        )


class Emissions(Table):
    def __init__(self, trains: TrainEmissions, agreement: Agreement, burn_rate: Field) -> None:
        super().__init__("emissions", "Emissions", per_run=True)
        measured = when(DUAL, agreement.unadjusted, trains.rate.row("A"))
        self.measured = Formula(
            "E", "Emission rate, unadjusted", "g/hr", measured, decimals=2, cite=M5G.section("12.6")
        )
        reported = cases(
            options.train,
            {
                "single": because("A dry train's rate is adjusted", trains.adjusted.row("A")),
                "5h": because("The Method 5H train's rate is not adjusted", self.measured),
                "dual": because("Each train's rate is adjusted, and the two are averaged", agreement.adjusted),
            },
        )
        cite = M5G.section("12.6")
        self.rate = Formula(
            "E_rep", "Emission rate to report", "g/hr", reported, decimals=2, cite=cite,
        )  # fmt: skip
        pounds = convert(self.rate, "g/hr", "lb/hr")
        self.pounds = Formula("E_lb", "Emission rate in pounds", "lb/hr", pounds, cite=cite)
        self.factor = Formula("EF", "Emission factor, dry fuel", "g/kg", self.rate / burn_rate, decimals=2, cite=cite)
