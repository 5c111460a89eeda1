"""What an input says beside its number: the arithmetic that gave it, and a laboratory's qualifier."""

from collections.abc import Iterator

import numpy as np

from core.calc.engine import Calculation
from core.inputs.state import Cell
from core.model.expr import Expr
from core.model.fields import Input, Reading


def entered_formula(calculation: Calculation, cell: Cell) -> Expr | None:
    """The tree of “=312.5-12.5”, or for “ND” the detection limit beside it. It gives the number in the entry's unit."""
    if not isinstance(cell.field, Input):
        return None
    column = calculation.input_column(cell.field, cell.run)
    return None if cell.row in column.problems else column.formulas.get(cell.row)


def qualifier(calculation: Calculation, cell: Cell) -> str:
    """Such as "J". The U of a non-detect is its “<”, and no qualifier."""
    if not isinstance(cell.field, Reading):
        return ""
    return calculation.input_column(cell.field, cell.run).qualifiers.get(cell.row, "")


def qualified_cells(calculation: Calculation) -> Iterator[tuple[Cell, str]]:
    """Every result in use that has a qualifier."""
    for (field, run), column in calculation.state.entries.items():
        if isinstance(field, Reading) and column.texts:
            for row, code in calculation.input_column(field, run).qualifiers.items():
                applies = np.ravel(calculation.applies(field, run))
                if applies[row % len(applies)] != 0:
                    yield Cell(field, run, row), code
