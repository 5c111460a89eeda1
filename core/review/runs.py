"""Which runs count, and why the others do not."""

from collections.abc import Sequence
from dataclasses import replace

from core.calc.engine import Calculation
from core.inputs.entries import NO_ENTRIES, Entries
from core.inputs.state import Cell, Slot
from core.model.fields import Choice, Input, Outcome
from core.model.judging.standing import fault_of
from core.model.report_items import WhyLeftOut
from core.views.display import cell_text


def runs_left_out(calculation: Calculation) -> dict[str, str]:
    """The id of each run that the analyst has left out, with the cause and the reason that were given."""
    left_out = {}
    for switch in calculation.form.run_switches:
        reasons = [field for field in switch.table.fields if isinstance(field, WhyLeftOut | Choice)]
        for run in calculation.state.run_ids:
            if calculation.value(Cell(switch, run)) is False:
                texts = (" ".join(cell_text(calculation, Cell(reason, run)).split()) for reason in reversed(reasons))
                left_out[run] = ": ".join(filter(None, texts))
    return left_out


def has_measurements(calculation: Calculation, run: str | None) -> bool:
    """Whether any number is entered in the run or, given none, anywhere in the job."""
    entries = calculation.state.entries.items()
    return any(
        isinstance(field, Input) and run in (None, its_run) and len(column) for (field, its_run), column in entries
    )


def if_counted(calculation: Calculation, runs: Sequence[str]) -> Calculation:
    """The job as it would be if the analyst had not left these runs out, and no check voided them."""
    counted: dict[Slot, Entries] = {
        (switch, run): NO_ENTRIES for switch in calculation.form.run_switches for run in runs
    }
    voiding = [check for check in calculation.form.checks if check.per_run and fault_of(check, Outcome.FAIL) == "void"]
    waived = [(check, run) for check in voiding for run in runs if calculation.tally(check, run, Outcome.FAIL.value)]
    return calculation.what_if(replace(calculation.state, entries={**calculation.state.entries, **counted}), waived)
