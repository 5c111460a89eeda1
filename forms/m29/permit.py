"""A permit's limits, the reduction that may stand in for one, and the verdicts."""

from core.declare import (
    Choice,
    Formula,
    Grid,
    Input,
    OpenRows,
    Outcome,
    Plot,
    Sheet,
    Table,
    YesNo,
    at,
    count,
    entered,
    first_of,
    position,
    when,
)
from forms.m29.averages import UNITS, average_marks, average_of, in_unit, on_average
from forms.m29.corrections import to_reference_o2
from forms.m29.emissions import in_run, run_marks
from forms.m29.rows import POLLUTANTS
from forms.m29.scope import pollutants, with_field
from forms.shared.method5 import AMBIENT_O2

REDUCTION = "40 CFR 60.58b(d)(2)"
VERDICTS = {
    "Pass": Outcome.PASS,
    "Pass by reduction": Outcome.PASS,
    "Fail": Outcome.FAIL,
    "Fail, counting non-detects": Outcome.FAIL,
    "Not shown: all below detection": Outcome.WARNING,
}


class Terms(Table):
    inlet = YesNo(
        "A limit can also be met by percent reduction",
        default=False,
        applies=with_field,
        note="Adds the control device's inlet to each run.",
    )


terms = Terms("permit", "Percent reduction")
with_inlet = with_field & terms.inlet


class Limits(Table):
    pollutant = Choice("Pollutant", POLLUTANTS.labels)
    limit = Input("L", "Limit", above=0)
    unit = Choice("In", UNITS)
    reduction = Input(
        "R_min", "Or a reduction of at least", "%", above=0, at_most=100, optional=True, applies=with_inlet
    )


limits = Limits(
    "limits",
    "Permit limits",
    OpenRows("Limit", per_run=False, at_least=0),
    note="For a limit on several metals together, put them in a sum under Metals to analyse.",
)


class Workings(Table):
    number = Formula("i", "Row of the pollutant", "", position(pollutants.name, limits.pollutant))
    has_reduction = Formula("", "Has a reduction", "", with_inlet & entered(limits.reduction))
    run_is_less = Formula("", "Shown with “<”", "", at(run_marks.is_less, number), each_run=True)
    is_less = Formula("", "Average shown with “<”", "", at(average_marks.is_less, number))


workings = Workings("limit_workings", "Workings of the limits", limits.rows)
needs_inlet = when(with_inlet, count(limits.pollutant.equals(pollutants.name) & workings.has_reduction) > 0, False)


class InletGas(Table):
    o2 = Input("%O_2,in", "Oxygen at the inlet, dry", "% vol", at_least=0, below=AMBIENT_O2)


inlet_gas = InletGas("inlet_gas", "Inlet gas", per_run=True, applies=with_inlet)


class Inlet(Table):
    measured = Input("C_in", "Concentration at the inlet", "µg/dscm", above=0)
    corrected = Formula("E_i", "At the reference O₂", "µg/dscm", measured * to_reference_o2(inlet_gas.o2))
    reduction = Formula(
        "R", "Reduction", "%", 100 * (corrected - in_run["ug_dscm_o2"]) / corrected, decimals=2, cite=REDUCTION
    )


inlet = Inlet("inlet", "Inlet of the control device", POLLUTANTS, per_run=True, applies=needs_inlet)


class Verdicts(Table):
    pollutant = Formula("", "Pollutant", "", limits.pollutant)
    unit = Formula("", "In", "", limits.unit)
    run = Formula(
        "",
        "Result",
        "",
        in_unit(limits.unit, in_run, lambda column: at(column, workings.number)),
        each_run=True,
        less_than=workings.run_is_less,
    )
    average = Formula(
        "X",
        "Average",
        "",
        in_unit(limits.unit, on_average, lambda column: at(column, workings.number)),
        less_than=workings.is_less,
    )
    limit = Formula("L", "Limit", "", limits.limit)
    percent = Formula(
        "P",
        "Percent of the limit",
        "%",
        100 * average / limits.limit,
        decimals=1,
        less_than=workings.is_less,
        heading="Of the limit",
    )
    reduction = Formula(
        "R",
        "Average reduction",
        "%",
        average_of(at(inlet.reduction, workings.number)),
        decimals=1,
        applies=workings.has_reduction,
        heading="Reduction",
        cite=REDUCTION,
    )
    flag = Formula("", "Detection", "", at(average_marks.flag, workings.number))
    quality = Formula(
        "",
        "Quality control",
        "",
        at(average_marks.quality, workings.number),
        heading="QC",
        verdicts={"Failed": Outcome.FAIL},
    )
    verdict = Formula(
        "",
        "Verdict",
        "",
        first_of(
            (percent <= 100, "Pass"),
            (when(workings.has_reduction, reduction >= limits.reduction, False), "Pass by reduction"),
            (flag.equals("ADL"), "Fail"),
            (flag.equals("DLL"), "Fail, counting non-detects"),
            otherwise="Not shown: all below detection",
        ),
        verdicts=VERDICTS,
        note="On the unrounded average.",
    )


class Chart(Table):
    limit = Formula("", "Limit", "%", 100)


chart = Chart("chart", "Line in the chart of limits")
verdicts = Verdicts("verdicts", "Permit limits", limits.rows)


class Repeated(Table):
    pollutant = Formula("", "Pollutant", "", limits.pollutant)
    unit = Formula("", "In", "", limits.unit)


repeated = Repeated("limit_runs", "Each run, in the units of the limits", limits.rows)

RUNS_GRID = Grid(repeated.title, repeated, verdicts.run, row_labels=False)
INLET_SHEET = Sheet("inlet", "Inlet", inlet_gas, inlet)
VERDICT_BLOCKS = (
    Grid(
        "Against the permit",
        verdicts.pollutant,
        verdicts.verdict,
        verdicts.average,
        verdicts.limit,
        verdicts.unit,
        verdicts.percent,
        verdicts.reduction,
        verdicts.flag,
        verdicts.quality,
        row_labels=False,
    ),
    Plot(
        "Percent of the limit",
        "% of the limit",
        bars=[verdicts.percent],
        levels=[chart.limit],
        labels=verdicts.pollutant,
    ),
)
