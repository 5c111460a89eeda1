"""The mean of some differences plus its confidence coefficient, which judges calibration error and may judge drift."""

from collections.abc import Mapping

from core.declare import Field, FixedRows, Formula, Table, Term, by_row, mean, row_count, sqrt, stdev, student_t
from forms.ps1.optics import OPACITY


class Statistics(Table):
    """`columns` holds the differences for each of `rows`."""

    def __init__(
        self, key: str, title: str, rows: FixedRows, columns: Mapping[str, Field], applies: Term, cite: str
    ) -> None:
        super().__init__(key, title, rows, applies=applies)
        means = by_row({row: mean(column) for row, column in columns.items()})
        deviations = by_row({row: stdev(column) for row, column in columns.items()})
        self.number = Formula("n", "Readings", "", row_count(columns[rows.keys[0]]))
        self.mean = Formula("d_avg", "Mean difference", OPACITY, means, decimals=2, cite=cite)
        self.deviation = Formula("S_d", "Standard deviation", OPACITY, deviations, decimals=3, cite=cite)
        self.t = Formula("t_0.975", "Student's t", "", student_t(0.05, self.number - 1), decimals=3, cite=cite)
        half_width = self.t * self.deviation / sqrt(self.number)
        self.confidence = Formula("CC", "Confidence coefficient", OPACITY, half_width, decimals=2, cite=cite)
        self.error = Formula(
            "Er",
            "Size of the mean plus the confidence coefficient",
            OPACITY,
            abs(self.mean) + self.confidence,
            decimals=2,
            unconfirmed=True,
            cite=cite,
        )
