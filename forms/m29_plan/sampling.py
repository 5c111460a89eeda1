"""The planned sample, and the nozzle that draws it isokinetically."""

from core.declare import PERCENT, WARNING, Check, Formula, Input, Table, convert, entered, quantity, sqrt, when
from forms.m29_plan.equations import ideal_nozzle, run_time
from forms.m29_plan.site import duct, scope, traverse
from forms.shared.metals import M29
from forms.shared.method5 import equations as method5
from forms.shared.method5 import ranges
from forms.shared.method5.equations import M5
from forms.shared.method5.standard import StandardConditions

NOMINAL_GAS, NOMINAL_FRONT, NOMINAL_BACK = 1.25, 300, 150
_NOMINAL, _CONCENTRATING = M29.section("13.3.1"), M29.section("13.3.3.2")

standard = StandardConditions(chosen=True, calculated=scope.with_site, with_volumes=False)


class Sample(Table):
    gas = Input("C", "Gas to be sampled", "dscm", default=NOMINAL_GAS, above=0, plausible=(0.3, 25), cite=_NOMINAL)
    rate = Input(
        "q_t",
        "Sampling rate aimed at",
        "dscm/hr",
        default=NOMINAL_GAS,
        above=0,
        plausible=(0.3, 3),
        cite=M29.section("13.3.3.1"),
    )
    front = Input(
        "B_1",
        "Front half: Analytical Fraction 1",
        "ml",
        default=NOMINAL_FRONT,
        above=0,
        plausible=(10, 1000),
        cite=_NOMINAL,
    )
    back = Input(
        "B_2A",
        "Back half: Analytical Fraction 2A",
        "ml",
        default=NOMINAL_BACK,
        above=0,
        plausible=(10, 1000),
        cite=_NOMINAL,
    )
    front_dissolves = Check(
        "Analytical Fraction 1 is at least 30 ml",
        front >= 30,
        weight=WARNING,
        says="In {value} the residue may not redissolve, and interferences grow; {limit} is advised",
        cite=_CONCENTRATING,
        consequence="Plan a larger volume.",
    )
    back_dissolves = Check(
        "Analytical Fraction 2A is at least 25 ml",
        back >= 25,
        weight=WARNING,
        says="In {value} the residue may not redissolve, and interferences grow; {limit} is advised",
        cite=_CONCENTRATING,
        consequence="Plan a larger volume.",
    )


sample = Sample("sample", "Planned sample")


class Improvement(Table):
    gas = Formula(
        "f_C",
        "From the gas volume",
        "",
        sample.gas / quantity(NOMINAL_GAS, "dscm"),
        digits=3,
        cite=M29.section("13.3.3.1"),
    )
    front = Formula(
        "f_1",
        "From the front half's volume",
        "",
        quantity(NOMINAL_FRONT, "ml") / sample.front,
        digits=3,
        cite=_CONCENTRATING,
    )
    back = Formula(
        "f_2A",
        "From the back half's volume",
        "",
        quantity(NOMINAL_BACK, "ml") / sample.back,
        digits=3,
        cite=_CONCENTRATING,
    )
    front_total = Formula("f_fh", "Front half, in all", "", gas * front, digits=3, cite=M29.section("13.3.3.3"))
    back_total = Formula("f_bh", "Back half, in all", "", gas * back, digits=3, cite=M29.section("13.3.3.3"))


improvement = Improvement("improvement", "Improvement over Table 29-1")


class StackGas(Table):
    temperature = Input("t_s", "Stack temperature", "°F", plausible=ranges.STACK_TEMPERATURE)
    barometer = Input("P_bar", "Barometric pressure", "inHg", above=0, plausible=ranges.BAROMETER)
    static = Input("P_g", "Static pressure", "inH2O", plausible=ranges.STATIC_PRESSURE)
    moisture = Input("B_ws,%", "Moisture", "% vol", at_least=0, below=100, plausible=(0.5, 70))
    co2 = Input("%CO_2", "Carbon dioxide, dry", "% vol", at_least=0, at_most=79, plausible=ranges.CARBON_DIOXIDE)
    o2 = Input("%O_2", "Oxygen, dry", "% vol", at_least=0, at_most=21, plausible=ranges.OXYGEN)
    pitot = Input(
        "C_p", "Pitot tube coefficient", default=0.84, above=0, at_most=1.1, plausible=ranges.PITOT_COEFFICIENT
    )
    velocity_head = Input(
        "Δp",
        "Typical velocity head",
        "inH2O",
        above=0,
        plausible=(0.01, 10),
        note="The square of the mean √Δp, if known.",
    )
    absolute = Formula("T_s", "Absolute temperature", "°R", temperature + standard.offset, decimals=1, working=True)
    pressure = Formula.of("Stack pressure", method5.stack_pressure(barometer, static), decimals=2, working=True)
    water = Formula("B_ws", "Moisture fraction", "", moisture / PERCENT, decimals=3, working=True)
    dry_weight = Formula.of(
        "Dry molecular weight", method5.dry_molecular_weight(co2, o2, 100 - co2 - o2), decimals=2, working=True
    )
    weight = Formula.of(
        "Wet molecular weight", method5.wet_molecular_weight(dry_weight, water), decimals=2, working=True
    )
    velocity = Formula.of(
        "Velocity", method5.stack_velocity(pitot, sqrt(velocity_head), absolute, pressure, weight), decimals=2
    )
    flow = Formula.of(
        "Dry standard flow",
        method5.hourly_flow(water, velocity, duct.area, standard.temperature, absolute, pressure),
        decimals=0,
    )


stack = StackGas("stack", "Expected stack gas", applies=scope.with_site)
_CHOSEN = when(scope.with_site, entered(traverse.nozzle), False)


class Nozzle(Table):
    flux = Formula(
        "G",
        "Gas through each square inch",
        "dscm/(hr·in²)",
        convert(stack.flow.as_expr(), "dscf/hr", "dscm/hr") / convert(duct.area.as_expr(), "ft²", "in²"),
        working=True,
    )
    ideal = Formula.of(
        "Ideal nozzle diameter",
        ideal_nozzle(sample.rate, flux),
        decimals=3,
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
    minutes = Formula.of("Run time for the planned sample", run_time(sample.gas, rate), decimals=0)
    per_point = Formula(
        "θ_p", "Time at each point", "min", minutes / traverse.points, decimals=1, applies=scope.with_site
    )
    long_enough = Check(
        "Each point is sampled for at least 2 minutes",
        per_point >= 2,
        applies=scope.with_site,
        says="Each point gets {value}; {limit} is required",
        cite=M5.section("8.2.4"),
        consequence="Plan a larger sample or a smaller nozzle.",
    )


schedule = Schedule("schedule", "Run time")
