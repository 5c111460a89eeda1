"""The mean of some differences plus its confidence coefficient: a calibration error, or a drift error."""

from collections.abc import Mapping

from core.declare import Field, FixedRows, Formula, Table, Term, by_row, row_count, student_t
from forms.ps1 import equations as eq


class Statistics(Table):
    """`columns` holds the differences for each of `rows`, and `name` is that of their error."""

    def __init__(
        self, key: str, title: str, rows: FixedRows, columns: Mapping[str, Field], applies: Term, name: str
    ) -> None:
        super().__init__(key, title, rows, applies=applies)
        means = by_row({row: eq.mean_difference(column) for row, column in columns.items()})
        deviations = by_row({row: eq.standard_deviation(column) for row, column in columns.items()})
        self.number = Formula("n", "Readings", "", row_count(columns[rows.keys[0]]))
        self.mean = Formula.of("Mean difference", means, decimals=2)
        self.deviation = Formula.of("Standard deviation", deviations, decimals=3)
        t = student_t(0.05, self.number - 1)
        self.t = Formula("t_0.975", "Student's t", "", t, decimals=3, cite=eq.confidence_coefficient.cite)
        half_width = eq.confidence_coefficient(self.t, self.deviation, self.number)
        self.confidence = Formula.of("Confidence coefficient", half_width, decimals=2, unconfirmed=True)
        self.error = Formula.of(name, eq.error(self.mean, self.confidence), decimals=2)
