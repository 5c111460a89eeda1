"""Entered values that nothing else can cross-check are held against those of the other runs."""

from core.declare import RUNS, WARNING, Check, Formula, Grid, Input, Table, entered, maximum, minimum, when
from forms.m29.field.sampling import status, tester
from forms.m29.results.corrections import process

_by_run = Table("entered_by_run", "Entered values, run by run", RUNS)
_alike = Table("runs_alike", "Agreement of the runs")


def _compare(name: str, entry: Input) -> None:
    assert entry.applies is not None
    value = _by_run.add(name, Formula(entry.symbol, entry.label, entry.unit, entry, applies=entry.applies))
    counts = when(status.included, entered(entry), False)
    compared = _by_run.add(f"has_{name}", Formula("", f"{entry.label} is compared", "", counts, applies=entry.applies))
    least, most = minimum(value, compared), maximum(value, compared)
    check = Check(
        f"{entry.label}: the runs are within a factor of five",
        most <= 5 * least,
        applies=entry.applies,
        weight=WARNING,
        says=f"{entry.label}: from {{least}} to {{most}} is an unusual range for the runs of one test",
        shows={"least": least, "most": most},
        cite="40 CFR 60.8(c)",
        consequence="Look for a slip in one run.",
        working=True,
    )
    _alike.add(name, check)


_compare("flow", tester.flow)
_compare("process", process.rate)
_compare("heat", process.heat)

SPREAD_GRIDS = tuple(Grid(table.title, table, workings=True) for table in (_by_run, _alike))
