"""The distinct rules of a field."""

from collections.abc import Iterator

from core.calc.engine import Calculation
from core.formulas.written import plain, rule_in_symbols
from core.inputs.state import Cell
from core.model.expr import ByRow
from core.model.fields import Calculated
from core.model.rows import FixedRows
from core.views.display import row_label


def distinct_rules(calculation: Calculation, field: Calculated) -> Iterator[tuple[str, str, int]]:
    """A name, the rule in symbols, and the first row that follows it. Some fields have a rule for each row."""
    run, first_with = calculation.runs_of(field)[0], dict[str, int]()
    varies = isinstance(field.rows, FixedRows) and any(isinstance(node, ByRow) for node in field.rule.walk())
    for row in range(calculation.row_count(field.rows, run) if varies else 1):
        first_with.setdefault(plain(rule_in_symbols(calculation, Cell(field, run, row))), row)
    for rule, row in first_with.items():
        name = f"{field.label}, {row_label(calculation, field.rows, row)}" if len(first_with) > 1 else field.label
        yield name, rule, row
