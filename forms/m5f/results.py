"""Eq. 5F-7 for each run's sample, and the average of the runs."""

from core.declare import (
    IMPOSSIBLE,
    RUNS,
    WARNING,
    Check,
    Formula,
    Input,
    Table,
    Text,
    Tolerance,
    convert,
    entered,
    mean,
    minimum,
)
from forms.m5f.analysis import TITRATION, Analysis
from forms.m5f.equations import M5F
from forms.m5f.reagents import blank, titrant
from forms.shared.details import RunStatus
from forms.shared.method5.equations import M5, particulate_concentration
from forms.shared.method5.ranges import GAS_SAMPLED

status = RunStatus("40 CFR 60.8(f)")
analysis = Analysis(titrant.normality, titrant.blank, titrant.weight)


class Sample(Table):
    name = Text("Sample ID", optional=True)
    gas = Input(
        "V_m(std)",
        "Gas sampled, dry and standard",
        "dscf",
        above=0,
        plausible=GAS_SAMPLED,
        optional=True,
        tolerance=Tolerance(percent=2, cite=M5.section("6.1.1.9")),
        note="For a concentration.",
    )


sample = Sample("sample", "Sample", per_run=True)


class Result(Table):
    mass = Formula.of("Nonsulfate particulate matter", analysis.nonsulfate(blank.subtracted), decimals=1)
    concentration = Formula.of(
        "Concentration",
        particulate_concentration(mass, convert(sample.gas, "dscf", "dscm")),
        applies=entered(sample.gas),
    )
    sulfate_found = Check(
        "Each portion took at least as much titrant as the titration blank",
        minimum(analysis.titrations.titrant) >= titrant.blank,
        weight=WARNING,
        says="A portion took {value} of titrant, less than the blank's {blank}, so its sulfate is negative",
        shows={"blank": titrant.blank},
        cite=TITRATION,
        consequence="Check the titration blank.",
    )
    positive = Check(
        "The nonsulfate mass is not negative",
        mass >= 0,
        weight=IMPOSSIBLE,
        says="The result is {value}: sulfate and blank exceed the whole catch",
        cite=M5F.eq("5F-7"),
        consequence="Check the weighings and the titrant.",
    )


result = Result("result", "Result", per_run=True)


class Runs(Table):
    included = Formula("", "Counts in the results", "", status.included, working=True)
    insoluble = Formula("m_p", "Insoluble particulate matter", "mg", analysis.solids.insoluble, retired=True)
    dissolved = Formula("m_d", "Dissolved particulate matter", "mg", analysis.solids.dissolved, retired=True)
    sulfate = Formula("m_s", "Ammonium sulfate", "mg", analysis.sulfate.mass, retired=True)
    blank = Formula("m_bk", "Blank subtracted", "mg", blank.subtracted, retired=True)
    mass = Formula("m_n", "Nonsulfate particulate matter", "mg", result.mass, working=True)
    concentration = Formula("c_s", "Concentration", "mg/dscm", result.concentration, working=True)


runs = Runs("runs", "Runs", RUNS)


class Average(Table):
    mass = Formula(
        "m_n,avg",
        "Nonsulfate particulate matter",
        "mg",
        mean(runs.mass, where=runs.included),
        decimals=1,
        cite=status.cite,
    )
    concentration = Formula(
        "c_s,avg", "Concentration", "mg/dscm", mean(runs.concentration, where=runs.included), cite=status.cite
    )


average = Average("average", "Average of the runs that count")
