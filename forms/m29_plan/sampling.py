"""The planned sample, and the nozzle that draws it isokinetically."""

from core.declare import PI, Check, Formula, Input, Table, convert, entered, sqrt, when
from forms.m29_plan.site import duct, scope, traverse
from forms.shared.metals import M29
from forms.shared.method5 import equations as method5
from forms.shared.method5.equations import M2, M3, M5
from forms.shared.method5.standard import StandardConditions

NOMINAL_GAS, NOMINAL_FRONT, NOMINAL_BACK = 1.25, 300, 150
_NOMINAL, _CONCENTRATING = M29.section("13.3.1"), M29.section("13.3.3.2")

standard = StandardConditions()


class Sample(Table):
    gas = Input("C", "Gas to be sampled", "dscm", default=NOMINAL_GAS, above=0, cite=_NOMINAL)
    rate = Input("q_t", "Sampling rate aimed at", "dscm/hr", default=NOMINAL_GAS, above=0, cite=M29.section("13.3.3.1"))
    front = Input("B_1", "Front half: Analytical Fraction 1", "ml", default=NOMINAL_FRONT, above=0, cite=_NOMINAL)
    back = Input("B_2A", "Back half: Analytical Fraction 2A", "ml", default=NOMINAL_BACK, above=0, cite=_NOMINAL)
    front_dissolves = Check(
        "Analytical Fraction 1 is at least 30 ml",
        front >= 30,
        warning=True,
        cite=_CONCENTRATING,
        consequence="The residue may not redissolve, and interferences grow.",
    )
    back_dissolves = Check(
        "Analytical Fraction 2A is at least 25 ml",
        back >= 25,
        warning=True,
        cite=_CONCENTRATING,
        consequence="The residue may not redissolve, and interferences grow.",
    )


sample = Sample("sample", "Planned sample")


class Improvement(Table):
    gas = Formula("f_C", "From the gas volume", "", sample.gas / NOMINAL_GAS, digits=3, cite=M29.section("13.3.3.1"))
    front = Formula(
        "f_1", "From the front half's volume", "", NOMINAL_FRONT / sample.front, digits=3, cite=_CONCENTRATING
    )
    back = Formula("f_2A", "From the back half's volume", "", NOMINAL_BACK / sample.back, digits=3, cite=_CONCENTRATING)
    front_total = Formula("f_fh", "Front half, in all", "", gas * front, digits=3, cite=M29.section("13.3.3.3"))
    back_total = Formula("f_bh", "Back half, in all", "", gas * back, digits=3, cite=M29.section("13.3.3.3"))


improvement = Improvement("improvement", "Improvement over Table 29-1")


class StackGas(Table):
    temperature = Input("t_s", "Stack temperature", "°F")
    barometer = Input("P_bar", "Barometric pressure", "inHg", above=0)
    static = Input("P_g", "Static pressure", "inH2O")
    moisture = Input("%H2O", "Moisture", "% vol", at_least=0, below=100)
    co2 = Input("%CO2", "CO2, dry", "% vol", at_least=0, at_most=79)
    o2 = Input("%O2", "O2, dry", "% vol", at_least=0, at_most=21)
    pitot = Input("C_p", "Pitot tube coefficient", default=0.84, above=0, at_most=1.1)
    velocity_head = Input("Δp", "Typical velocity head", "inH2O", above=0, note="The square of the mean √Δp, if known.")
    absolute = Formula("T_s", "Absolute temperature", "°R", temperature + standard.offset, decimals=1)
    pressure = Formula("P_s", "Stack pressure", "inHg", method5.absolute_pressure(barometer, static), decimals=2)
    water = Formula("B_ws", "Moisture fraction", "", moisture / 100, decimals=3)
    dry_weight = Formula(
        "M_d",
        "Dry molecular weight",
        "lb/lb-mol",
        method5.dry_molecular_weight(co2, o2, 100 - co2 - o2),
        decimals=2,
        cite=M3.eq("3-1"),
    )
    weight = Formula(
        "M_s",
        "Wet molecular weight",
        "lb/lb-mol",
        method5.wet_molecular_weight(dry_weight, water),
        decimals=2,
        cite=M2.eq("2-6"),
    )
    velocity = Formula(
        "v_s",
        "Velocity",
        "ft/s",
        method5.stack_velocity(pitot, sqrt(velocity_head), absolute, pressure, weight),
        decimals=2,
        cite=M2.eq("2-7"),
    )
    flow = Formula(
        "Q_sd",
        "Dry standard flow",
        "dscf/hr",
        method5.dry_standard_flow(3600, water, velocity, duct.area, standard.temperature, absolute, pressure),
        decimals=0,
        cite=M2.eq("2-8"),
    )


stack = StackGas("stack", "Expected stack gas", applies=scope.with_site)
_CHOSEN = when(scope.with_site, entered(traverse.nozzle), False)


class Nozzle(Table):
    flux = Formula(
        "G",
        "Gas through each square inch",
        "dscm/(hr·in²)",
        convert(stack.flow.as_expr(), "dscf/hr", "dscm/hr") / convert(duct.area.as_expr(), "ft²", "in²"),
    )
    ideal = Formula(
        "D_ideal",
        "Ideal nozzle diameter",
        "in",
        sqrt(4 * sample.rate / flux / PI),
        decimals=3,
        cite=M5.section("8.2.1"),
        note="Sampling at the rate aimed at is isokinetic through this nozzle.",
    )
    rate = Formula(
        "q_n",
        "Isokinetic rate through the nozzle chosen",
        "dscm/hr",
        flux * method5.circle_area(traverse.nozzle),
        decimals=3,
        applies=_CHOSEN,
        cite=M5.section("8.2.1"),
    )


nozzle = Nozzle("nozzle", "Nozzle", applies=scope.with_site)


class Schedule(Table):
    rate = Formula("q", "Sampling rate", "dscm/hr", when(_CHOSEN, nozzle.rate, sample.rate), decimals=3)
    rate_us = Formula("q_US", "The same in US units", "dscfm", convert(rate.as_expr(), "dscm/hr", "dscfm"), decimals=3)
    minutes = Formula("θ", "Run time for the planned sample", "min", 60 * sample.gas / rate, decimals=0)
    per_point = Formula(
        "θ_p", "Time at each point", "min", minutes / traverse.points, decimals=1, applies=scope.with_site
    )
    long_enough = Check(
        "Each point is sampled for at least 2 minutes",
        per_point >= 2,
        applies=scope.with_site,
        unconfirmed=True,
        cite=M5.section("8.2.4"),
        consequence="Plan a larger sample or a smaller nozzle.",
    )


schedule = Schedule("schedule", "Run time")
