"""Runs that held measurements and were deleted. Only the history still knows of them."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from core.calc.engine import Calculation
from core.inputs.state import Cell, JobState
from core.model.fields import Input
from core.model.form import Form
from core.model.rows import ONE_ROW
from core.record.events import OTHER, VALUE, Edit, Event
from core.views.display import cell_text, named, row_label, shown_unit

RUN, RESULTS = "Run", "Results of the run"  # the places of these edits, as job files hold them
COPY_RUN = "Copy run"


class DeletedRun(NamedTuple):
    """`results` is empty if it had none left when it was deleted."""

    name: str
    event: Event
    results: str

    def __str__(self) -> str:
        why = f" ({self.event.reason})" if self.event.reason else ""
        held = f"It gave: {self.results}" if self.results else "Measurements had been entered in it"
        return f"{self.name} was deleted on {self.event.when:%Y-%m-%d} by {self.event.who}{why}. {held}"


def last_results(form: Form, state: JobState, run: str) -> Iterator[Edit]:
    """The edit that keeps what a run gave, as it is deleted."""
    calculation = Calculation(form, state)
    judged = [verdict for verdict in form.verdicts if verdict.of_run]
    others = [*(result.of_run for result in form.results), *form.headline]
    told = []
    for field in dict.fromkeys(verdict.of_run for verdict in judged) or dict.fromkeys(others):
        for row in range(calculation.row_count(field.rows, run) if field and field.per_run else 0):
            assert field is not None
            subject = next((verdict.subject for verdict in judged if verdict.of_run is field), "")
            if isinstance(subject, str) or subject.rows not in (field.rows, ONE_ROW):
                name = ", ".join(filter(None, [field.label, row_label(calculation, field.rows, row)]))
            else:
                name = cell_text(calculation, Cell(subject, None, row))
            unit = cell_text(calculation, Cell(field.unit_by, None, row)) if field.unit_by else ""
            if text := cell_text(calculation, Cell(field, run, row)):
                told.append(named(calculation, f"{name} {text} {unit or shown_unit(calculation, field, run)}".rstrip()))
    if told:
        yield Edit(OTHER, RESULTS, "; ".join(told), run=run)


def deleted_runs(form: Form, state: JobState, history: Sequence[Event]) -> list[DeletedRun]:
    """A copy of another run that was never changed is none of them, and nor is one that undo has brought back."""
    deleted: dict[str, DeletedRun] = {}
    measured, copies = set(), set()
    for event in history:
        gone = {e.run: e.before for e in event.edits if e.kind == OTHER and e.place == RUN and e.run and not e.after}
        for edit in event.edits:
            if edit.kind == VALUE and isinstance(form.fields.get(edit.key), Input):
                if event.action == COPY_RUN:
                    copies.add(edit.run)
                elif edit.run not in gone or edit.run not in copies:
                    measured.add(edit.run)
        for run, name in gone.items():
            results = (edit.before for edit in event.edits if edit.place == RESULTS and edit.run == run)
            deleted[run] = DeletedRun(name, event, next(results, ""))
    return [each for run, each in deleted.items() if run in measured and run not in state.run_ids]
