"""The average of the runs that count, in each unit that the job uses."""

from collections.abc import Callable, Mapping

from core.declare import Check, Choice, Expr, Formula, Grid, Table, Term, cases, empty, total_over_runs, when
from forms.m29.field.sampling import status
from forms.m29.laboratory import other_blanks
from forms.m29.laboratory.analysis import runs_counted
from forms.m29.results.emissions import emissions, in_run
from forms.m29.results.marks import DETECTION_KEY, Marks, run_marks
from forms.m29.results.units import UNITS
from forms.m29.rows import POLLUTANTS
from forms.m29.scope import pollutants


class Counted(Table):
    runs = runs_counted.number
    three = Check(
        "At least three runs count",
        runs >= 3,
        says="Only {n:run counts|runs count}; 3 are required",
        shows={"n": runs},
        cite="40 CFR 60.8(f)",
        consequence="Add a run, or record the Administrator's approval of two as a deviation.",
    )


counted = Counted("counted", "Runs averaged")


def average_of(term: Term) -> Expr:
    return when(counted.runs > 0, total_over_runs(term, where=status.included) / counted.runs, empty("no run counts"))


average_marks = Marks(
    "average_marks",
    "Marks",
    average_of(run_marks.below),
    average_of(run_marks.masked),
    total_over_runs(run_marks.failed, where=status.included),
    per_run=False,
)
average = Table("average", "Average", POLLUTANTS)


def _averaged(name: str, field: Formula, less_than: Formula | None) -> Formula:
    assert field.applies is not None
    mean = Formula(
        field.symbol + (",avg" if "_" in field.symbol else "_avg"),
        field.label,
        field.unit,
        average_of(field),
        less_than=less_than,
        heading=field.heading,
        applies=field.applies,
        shown=True if field.shown is None else field.shown,
        cite="40 CFR 60.8(f)",
    )
    return average.add(name, mean)


on_average = {key: _averaged(key, field, average_marks.is_less) for key, field in in_run.items()}
average_detection = _averaged("detection", emissions.detection, None)


def in_unit(unit: Choice, columns: Mapping[str, Formula], pick: Callable[[Formula], Term] = Formula.as_expr) -> Expr:
    return cases(unit, {key: pick(column) for key, column in columns.items()})


class Chosen(Table):
    unit = Choice("Unit of the runs' results", UNITS, default="ug", retired=True)


chosen = Chosen("chosen", "Unit")


class RunByRun(Table):
    unit = Formula("", "Unit", "", chosen.unit, retired=True)
    run = Formula(
        "",
        "Result",
        "",
        in_unit(chosen.unit, in_run),
        each_run=True,
        less_than=run_marks.is_less,
        unit_by=unit,
        retired=True,
    )
    average = Formula(
        "", "Average", "", in_unit(chosen.unit, on_average), less_than=average_marks.is_less, unit_by=unit, retired=True
    )


run_by_run = RunByRun("run_by_run", "Run by run", POLLUTANTS, applies=pollutants.reported)

AVERAGE_GRIDS = (
    Grid(
        "Average emissions",
        pollutants.members,
        average_marks.detection,
        average_marks.quality,
        average,
        other_blanks.totals,
        legend=DETECTION_KEY,
    ),
)
