"""Eq. 5F-7 for each run's sample, and the average of the runs."""

from core.declare import RUNS, Check, Formula, Input, Table, Text, Tolerance, convert, entered, mean, minimum
from forms.m5f.analysis import M5F, TITRATION, Analysis
from forms.m5f.reagents import blank, titrant
from forms.shared.details import RunStatus
from forms.shared.method5.equations import M5

status = RunStatus("40 CFR 60.8(f)")
analysis = Analysis(titrant.normality, titrant.blank, titrant.weight)


class Sample(Table):
    name = Text("Sample ID", optional=True)
    gas = Input(
        "V_m(std)",
        "Gas sampled, dry and standard",
        "dscf",
        above=0,
        optional=True,
        tolerance=Tolerance(percent=2, cite=M5.section("6.1.1.9")),
        note="For a concentration.",
    )


sample = Sample("sample", "Sample", per_run=True)


class Result(Table):
    mass = Formula(
        "m_n",
        "Nonsulfate particulate matter",
        "mg",
        analysis.nonsulfate - blank.subtracted,
        decimals=1,
        cite=M5F.eq("5F-7"),
    )
    concentration = Formula(
        "c_s",
        "Concentration",
        "mg/dscm",
        mass / convert(sample.gas.as_expr(), "dscf", "dscm"),
        applies=entered(sample.gas),
        cite=M5.eq("5-6"),
    )
    sulfate_found = Check(
        "Each portion took at least as much titrant as the titration blank",
        minimum(analysis.titrations.titrant) >= titrant.blank,
        warning=True,
        cite=TITRATION,
        consequence="Its sulfate is negative and raises the result. Check the titration blank.",
    )
    positive = Check(
        "The nonsulfate mass is not negative",
        mass >= 0,
        warning=True,
        cite=M5F.eq("5F-7"),
        consequence="Sulfate and blank exceed the whole catch. Check the weighings and the titrant.",
    )


result = Result("result", "Result", per_run=True)


class Runs(Table):
    included = Formula("", "Counts in the results", "", status.included)
    insoluble = Formula("m_p", "Insoluble particulate matter", "mg", analysis.solids.insoluble, decimals=1)
    dissolved = Formula("m_d", "Dissolved particulate matter", "mg", analysis.solids.dissolved, decimals=1)
    sulfate = Formula("m_s", "Ammonium sulfate", "mg", analysis.sulfate.mass, decimals=1)
    blank = Formula("m_bk", "Blank subtracted", "mg", blank.subtracted, decimals=1)
    mass = Formula("m_n", "Nonsulfate particulate matter", "mg", result.mass, decimals=1)
    concentration = Formula("c_s", "Concentration", "mg/dscm", result.concentration)


runs = Runs("runs", "Runs", RUNS)


class Average(Table):
    mass = Formula("m_n,avg", "Nonsulfate particulate matter", "mg", mean(runs.mass, where=runs.included), decimals=1)
    concentration = Formula("c_s,avg", "Concentration", "mg/dscm", mean(runs.concentration, where=runs.included))


average = Average("average", "Average of the runs that count")
