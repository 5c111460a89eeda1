"""Names that tell the lines of a budget apart, away from the sheets on which they stand."""

from core.calc.engine import Calculation
from core.inputs.state import Cell
from core.model.fields import Field
from core.model.form import Form
from core.model.operators import Kind
from core.model.rows import OpenRows
from core.views.display import cell_text, rows_text


def input_label(form: Form, field: Field) -> str:
    sheet, grid = form.homes[field]
    has_twin = any(
        other is not field and other.label == field.label and form.homes[other][1].title == grid.title
        for other in form.entries
    )
    return " · ".join([*[sheet.title] * has_twin, grid.title, field.label])


def result_label(calculation: Calculation, cell: Cell) -> str:
    """An open row goes by its number and its first text, such as "row 2 (Pb)"."""
    field, grid = cell.field, calculation.form.homes[cell.field][1]
    row = rows_text(calculation, field, [cell.row])
    if isinstance(field.rows, OpenRows):
        texts = (cell_text(calculation, cell._replace(field=each)) for each in grid.fields if each.kind is Kind.TEXT)
        row += f" ({name})" if (name := next(texts, "")) else ""
    run = calculation.state.run_name(cell.run) if cell.run else ""
    return " · ".join(filter(None, [run or grid.title, row, field.label]))
