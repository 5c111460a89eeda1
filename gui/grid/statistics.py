"""The sum, mean and count of what is selected, for the status bar."""

import numpy as np

from core.model.fields import Date, Formula
from core.model.operators import Kind
from core.views.display import brief
from gui.grid.editing.commands import numbers_of
from gui.grid.table import GridTable


def selection_text(table: GridTable) -> str:
    cells, (lines, records) = table.cells, table.area
    if table.is_empty or len(lines) * len(records) < 2:
        return ""
    parts, units = [np.empty(0)], set()
    for line in cells.lines[lines.start : lines.stop]:
        field = line.field
        if field.kind is not Kind.NUMBER or isinstance(field, Date) or (isinstance(field, Formula) and field.as_date):
            continue
        units.add(line.unit_text)
        if line.cells is None:
            column, rows = (
                numbers_of(cells.calculation, line, field, line.run),
                cells.records[records.start : records.stop],
            )
            if isinstance(rows, range):
                parts.append(column[rows.start : rows.stop])
            else:
                parts.append(column[list(rows)])
        else:
            listed = filter(None, line.cells[records.start : records.stop])
            parts += [numbers_of(cells.calculation, line, *cell[:2])[cell.row : cell.row + 1] for cell in listed]
    numbers = np.concatenate(parts)
    numbers = numbers[~np.isnan(numbers)]
    if not len(numbers):
        return ""
    unit = f" {units.pop()}".rstrip() if len(units) == 1 else " (mixed units)"
    return f"Sum {brief(numbers.sum(), 8)}{unit}     Mean {brief(numbers.mean())}     Count {len(numbers):,}"
