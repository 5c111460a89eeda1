"""What every sheet of one export is drawn from."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from core.calc.engine import Calculation
from core.calc.scope import item
from core.calc.trace import unconfirmed_in
from core.jobs.fingerprint import fingerprint
from core.jobs.job import Job
from core.model.fields import Check, Entry, Field, Formula, Outcome
from core.model.operators import Kind, Values, absent
from core.review.completeness import Completeness, completeness
from core.views.spreadsheet import Part
from core.workbook import stored
from core.workbook.canvas import Canvas, Stored, Style
from core.workbook.writing.placement import Placement, placement_of

UNCONFIRMED = "†"
OUTCOMES = {outcome.value: outcome for outcome in Outcome}


class Stamp(NamedTuple):
    version: str
    when: str
    who: str


@dataclass
class Export:
    """`job` decides the layout and the texts, and `calculation` what inputs and formulas hold.

    They part only in the audit of a workbook whose inputs were edited after its export.
    """

    job: Job
    calculation: Calculation
    stamp: Stamp

    def __post_init__(self) -> None:
        self._values: dict[tuple[Field, str | None, Part], Values] = {}

    @cached_property
    def placement(self) -> Placement:
        return placement_of(self.job)

    @cached_property
    def completeness(self) -> Completeness:
        return completeness(self.job.calculation)

    @cached_property
    def fingerprint(self) -> str:
        return fingerprint(self.job)

    def canvas(self, name: str, title: str, note: str = "") -> Canvas:
        canvas = Canvas(name, title, contents=title)
        canvas.put_wide(0, 0, title, Style("title"))
        canvas.landmarks.append((0, 0, title))
        if self.completeness.is_draft:
            canvas.put_wide(1, 0, f"DRAFT · {self.job.form.title}", Style("draft"))
        else:
            canvas.put_wide(1, 0, self.job.form.title, Style("subtitle"))
        if note:
            canvas.put_wide(2, 0, note, Style("note"))
        return canvas

    def values(self, field: Field, run: str | None, part: Part = "value") -> Values:
        """What the cells of `placement.strip` hold."""
        run = run if field.per_run else None
        if (field, run, part) not in self._values:
            if part == "qualifier":
                found = stored.qualifiers(self.calculation, field, run)
            elif isinstance(field, Entry) and (part == "entry" or self.job.state.unit(field, run) == field.unit):
                found = stored.entries(self.calculation, field, run)
            else:
                found = stored.results(self.calculation, field, run)
            self._values[field, run, part] = found
        return self._values[field, run, part]

    def value(self, field: Field, run: str | None, row: int, part: Part = "value") -> Stored:
        found = self.values(field, run, part)[row]
        return None if absent(found) else float(found) if isinstance(found, float) else found

    def shown(self, field: Field, run: str | None, rows: slice, part: Part = "value") -> tuple[Style, int]:
        """How these cells show a result, and the characters that a number needs."""
        if field.kind is not Kind.NUMBER:
            return Style("result", "left" if field.kind is Kind.TEXT else "center"), 0
        as_entered = isinstance(field, Entry) and (part == "entry" or self.job.state.unit(field, run) == field.unit)
        numbers = self.calculation.as_entered(field, run) if as_entered else self.calculation.values(field, run)
        number_format, characters = stored.number_format(field, np.atleast_1d(numbers)[rows], as_entered)
        return Style("result", "right", number_format), characters

    def applies(self, field: Field, run: str | None, row: int) -> bool:
        return bool(item(self.job.calculation.applies(field, run), row) != 0)

    def mark(self, field: Field, run: str | None) -> str:
        return f" {UNCONFIRMED}" if unconfirmed_in(self.job.calculation, field, run) else ""

    def run_name(self, run: str | None) -> str:
        return self.job.state.run_name(run) if run else ""


def verdicts_of(field: Field) -> dict[str, Outcome]:
    return OUTCOMES if isinstance(field, Check) else field.verdicts if isinstance(field, Formula) else {}
