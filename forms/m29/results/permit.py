"""A permit's limits, the reduction that may stand in for one, and the verdicts."""

from core.declare import (
    Check,
    Expr,
    Formula,
    Grid,
    Input,
    Outcome,
    Plot,
    Sheet,
    Table,
    at,
    cases,
    count,
    entered,
    first_of,
    join,
    known,
    position,
    when,
)
from forms.m29.results.averages import average_marks, average_of, counted, in_unit, on_average
from forms.m29.results.corrections import to_reference_o2
from forms.m29.results.emissions import in_run, is_calculated
from forms.m29.results.limits import limits, with_inlet
from forms.m29.results.marks import DETECTION_KEY, run_marks
from forms.m29.results.reservations import reservations
from forms.m29.results.units import UNITS
from forms.m29.rows import POLLUTANTS
from forms.m29.scope import options, pollutants
from forms.shared.method19.equations import AMBIENT_O2

REDUCTION = "40 CFR 60.58b(d)(2)"
_NONE, _FAILED, _OPEN = "none", "with failed checks", "with checks still open"
_NEGATIVE, _FEW, _DISCOUNTED = "on a negative mass", "on under three runs", "discounting non-detects"
_RESERVATIONS = {
    **dict.fromkeys((_FAILED, _NEGATIVE, _FEW, _DISCOUNTED), Outcome.WARNING),
    _OPEN: Outcome.NOT_EVALUATED,
}
_PASSES = ("Pass", "Pass by reduction")
VERDICTS = {
    **dict.fromkeys(_PASSES, Outcome.PASS),
    **{f"{met}, {but}": outcome for met in _PASSES for but, outcome in _RESERVATIONS.items()},
    "Fail": Outcome.FAIL,
    "Fail, counting non-detects": Outcome.FAIL,
    "Not shown: all below detection": Outcome.WARNING,
}


class Workings(Table):
    number = Formula("i", "Row of the pollutant", "", position(pollutants.name, limits.pollutant))
    has_reduction = Formula("", "Has a reduction", "", with_inlet & entered(limits.reduction))
    run_is_less = Formula("", "Shown with “<”", "", at(run_marks.is_less, number), each_run=True)
    is_less = Formula("", "Average shown with “<”", "", at(average_marks.is_less, number))
    touched = Formula(
        "n_QC", "Parts touched by failed quality control", "", at(average_marks.failed, number), heading="Parts touched"
    )
    reservation = Formula(
        "",
        "Reservation about a pass",
        "",
        first_of(
            (at(reservations.failed, number) + when(known(touched), touched, 0) > 0, _FAILED),
            (at(reservations.negative, number) > 0, _NEGATIVE),
            (~counted.three, _FEW),
            (is_less & ~options.non_detects.is_("limit"), _DISCOUNTED),
            ((at(reservations.still_open, number) > 0) | ~known(touched), _OPEN),
            otherwise=_NONE,
        ),
        heading="Reservation",
    )


workings = Workings("limit_workings", "Workings of the limits", limits.rows)


class Judged(Table):
    reported = Check(
        "A pollutant with a limit is determined",
        at(pollutants.reported, workings.number),
        heading="Determined",
        cite="40 CFR 60.8",
        consequence="The limit gets no verdict. Choose the metal or particulate, or put metals in the sum.",
    )
    calculated = Check(
        "The job gives results in the limit's unit",
        cases(limits.unit, {unit: is_calculated(unit) for unit in UNITS}),
        heading="Unit available",
        cite="40 CFR 60.8",
        consequence="The limit gets no verdict. Enter the field data, flow, O₂, CO₂ or F factor that the unit needs.",
    )


judged = Judged("limits_judged", "Limits that can be judged", limits.rows)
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


def _with_reservation(met: str) -> Expr:
    return when(workings.reservation.equals(_NONE), met, join(f"{met}, ", workings.reservation))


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
            (percent <= 100, _with_reservation("Pass")),
            (
                when(workings.has_reduction, reduction >= limits.reduction, False),
                _with_reservation("Pass by reduction"),
            ),
            (flag.equals("ADL") | options.non_detects.is_("zero"), "Fail"),
            (flag.equals("DLL"), "Fail, counting non-detects"),
            otherwise="Not shown: all below detection",
        ),
        verdicts=VERDICTS,
        note="On the unrounded average. A pass names the gravest reservation about it.",
    )


class Chart(Table):
    limit = Formula("", "Limit", "%", 100)


chart = Chart("chart", "Line in the chart of limits")
verdicts = Verdicts("verdicts", "Permit limits", limits.rows)


class Repeated(Table):
    pollutant = Formula("", "Pollutant", "", limits.pollutant)
    unit = Formula("", "In", "", limits.unit)


repeated = Repeated("limit_runs", "Each run, in the units of the limits", limits.rows)

LIMITS_GRID = Grid(limits.title, limits, judged, note=limits.note)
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
        note=DETECTION_KEY,
    ),
    Plot(
        "Percent of the limit",
        "% of the limit",
        bars=[verdicts.percent],
        levels=[chart.limit],
        labels=verdicts.pollutant,
    ),
)
