"""Recording a deviation for the failed check that the cursor is on."""

from core.inputs.state import Cell
from core.jobs.job import Job
from core.model.fields import Check, Outcome
from core.model.rows import ONE_ROW
from core.views.display import row_label
from gui.document import Document


def can_be_covered(document: Document) -> bool:
    cell = document.cell
    if cell is None or not isinstance(cell.field, Check) or not document.holds(cell):
        return False
    return cell.field.is_coverable and document.job.calculation.outcome(cell) is Outcome.FAIL


def record(document: Document) -> None:
    """Begins its row, and leads to what only the analyst can fill in."""
    cell, calculation, table = document.cell, document.job.calculation, document.job.form.deviations
    if cell is None:
        return
    row = calculation.row_count(table.rows, None)

    def begin(job: Job) -> None:
        job.set(Cell(table.check, None, row), cell.field.key)
        if cell.run:
            job.set(Cell(table.run, None, row), job.state.run_name(cell.run))
        if cell.field.rows is not ONE_ROW:
            job.set(Cell(table.where, None, row), row_label(calculation, cell.field.rows, cell.row))

    if document.edit("Record a deviation", begin):
        document.go_to(Cell(table.what, None, row))
        document.notify("The deviation covers the check once it says what was done, why, and who approved it when.")
