"""Jobs for programs. Fields go by key, runs by name or by number from 1, rows by key or by number from 1."""

import os
from collections.abc import Mapping, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

import forms
from core import documents
from core.calc.engine import Value
from core.errors import FileChanged, FluebookError
from core.formulas import written
from core.inputs.entries import Raw
from core.inputs.state import Cell
from core.jobs import history, signing
from core.jobs import job as core_job
from core.jobs.address import find_cell, find_field, find_run
from core.jobs.fingerprint import fingerprint
from core.jobs.record_summary import record_document
from core.jobs.stored_results import moved_results
from core.model.fields import Check, Entry
from core.model.operators import Kind
from core.model.rows import ONE_ROW, RUNS, FixedRows
from core.review import results
from core.review.findings import findings
from core.storage.job_file import save_job, save_merged
from core.uncertainty.propagation import budgets
from core.uncertainty.summary import budget_document
from core.units import UnitSystem

if TYPE_CHECKING:
    import pandas

FilePath = str | os.PathLike[str]
Name = str | int | None


@dataclass(frozen=True)
class FieldInfo:
    """`kind` is "input", "formula" or "check"; `rows` holds the keys of fixed rows."""

    key: str
    kind: str
    label: str
    symbol: str
    unit: str
    cite: str
    per_run: bool
    rows: tuple[str, ...]


@dataclass(frozen=True)
class Finding:
    """`severity` is "invalid", "error", "fail", "warning" or "missing"."""

    severity: str
    key: str
    run: str | None
    place: str
    message: str


class Job:
    """One test programme. Get one from `open`, `new` or `example`."""

    def __init__(self, job: core_job.Job) -> None:
        self._job = job

    @property
    def method(self) -> str:
        return self._job.form.key

    @property
    def runs(self) -> list[str]:
        return [run.name for run in self._job.runs]

    @property
    def unit_system(self) -> UnitSystem:
        return self._job.state.unit_system

    def set_unit_system(self, system: UnitSystem) -> None:
        """US or SI, for inputs that are still blank and for the results in exports. `get` stays as it is."""
        self._job.set_unit_system(system)

    def fields(self) -> list[FieldInfo]:
        return [
            FieldInfo(
                field.key,
                "input" if isinstance(field, Entry) else "check" if isinstance(field, Check) else "formula",
                field.label,
                field.symbol,
                field.unit,
                field.cite,
                field.per_run,
                field.rows.keys if isinstance(field.rows, FixedRows) else (),
            )
            for field in self._job.form.fields.values()
        ]

    def get(self, key: str, run: Name = None, row: Name = None) -> Value:
        """A value, unrounded and in the field's own unit; a check's outcome; None where there is none."""
        return results.plain_value(self._job.calculation, self._cell(key, run, row))

    def entered(self, key: str, run: Name = None, row: Name = None) -> Raw:
        """An input as it was entered, such as "<0.002"; None where it is blank or left at its default."""
        return self._job.entry(self._cell(key, run, row))

    def set(self, key: str, value: object, run: Name = None, row: Name = None, *, unit: str | None = None) -> None:
        """Enter a number, text as it would be typed, a date or a bool; None clears.

        A number is in the unit that its column is entered in, and `unit` changes that for the whole column.
        An impossible value is kept, as in the window, and `findings` names it.
        """
        cell = self._cell(key, run, row)
        if unit is None:
            self._job.set(cell, value)
        else:
            self._job.set_column(cell.field, cell.run, [value], start=cell.row, unit=unit)

    def set_column(self, key: str, values: Sequence[object], run: Name = None, *, unit: str | None = None) -> None:
        """Replace a whole column, such as one of a log."""
        field = find_field(self._job, key)
        run_id = find_run(self._job, run) if field.per_run else None
        surplus = len(self._job.state.column(field, run_id)) - len(values)
        self._job.set_column(field, run_id, [*values, *[None] * surplus], unit=unit)

    def set_table(
        self,
        frame: "pandas.DataFrame",
        run: Name = None,
        *,
        columns: Mapping[Any, str] | None = None,
        units: Mapping[str, str] | None = None,
    ) -> None:
        """Enter a log or another table, whole or not at all. Its columns are named by key, or `columns` gives the keys.

        Numbers are in each field's own unit, as `table` gives them, unless `units` names another for its key.
        A log's time may be clock times or durations, in a column or as the index. Fixed rows go by the index.
        """
        from fluebook import frames

        frames.enter_frame(self._job, frame, run, columns, units or {})

    def table(self, key: str, run: Name = None) -> "pandas.DataFrame":
        """All the columns that share their rows with this field, such as a whole log with its results, by key."""
        import pandas

        calculation, wanted = self._job.calculation, find_field(self._job, key)
        if wanted.rows is ONE_ROW:
            raise FluebookError(f"{key} is a single value, and stands in no table")
        run_id = find_run(self._job, run) if wanted.per_run else None
        rows = range(calculation.row_count(wanted.rows, run_id))
        columns = {
            field.key: calculation.values(field, run_id)
            if field.kind is Kind.NUMBER
            else [results.plain_value(calculation, Cell(field, run_id, row)) for row in rows]
            for field in self._job.form.fields.values()
            if field.rows is wanted.rows and field.per_run == wanted.per_run
        }
        names = wanted.rows.keys if isinstance(wanted.rows, FixedRows) else [row + 1 for row in rows]
        return pandas.DataFrame(columns, index=self.runs if wanted.rows is RUNS else list(names), copy=True)

    def formula(self, key: str, run: Name = None, row: Name = None) -> str | None:
        """The branch in force, in symbols and then with the numbers put in. None for a plain input."""
        found = written.explain(self._job.calculation, self._cell(key, run, row))
        return found.line if found else None

    def add_run(self, name: str | None = None) -> str:
        return self._job.add_run(name).name

    def remove_run(self, run: str | int) -> None:
        self._job.remove_run(find_run(self._job, run))

    def results(self) -> dict[str, Any]:
        """Every result outside the logs, unrounded: what `fluebook calc --json` prints."""
        return results.document(self._job.calculation) | record_document(self._job)

    def results_table(self) -> "pandas.DataFrame":
        """One row for each result, with its unit, flags, limit and verdict: what `export` writes to a .csv file."""
        from fluebook import frames

        return frames.results_frame(self._job)

    def findings(self) -> list[Finding]:
        """Bad inputs, errors, failed checks, warnings and missing inputs, gravest first."""
        return [Finding(**results.finding_document(self._job.calculation, f)) for f in findings(self._job.calculation)]

    def editing(self, reason: str) -> AbstractContextManager[None]:
        """The edits in a `with` block happen all or not at all, and the history gives them this reason.

        A job that is signed off can be edited in no other way, and loses its signature.
        """
        return self._job.editing("Edit from Python", reason)

    def note(self, key: str, run: Name = None, row: Name = None) -> str:
        cell = self._cell(key, run, row)
        return self._job.state.column(cell.field, cell.run).notes.get(cell.row, "")

    def set_note(self, key: str, note: str, run: Name = None, row: Name = None) -> None:
        self._job.set_note(self._cell(key, run, row), note)

    def history(self) -> list[dict[str, str]]:
        """Oldest first: when, who, action, place, before, after and reason."""
        return [line._asdict() for line in history.history_lines(self._job)]

    @property
    def fingerprint(self) -> str:
        """A short name for the inputs, which every export prints."""
        return fingerprint(self._job)

    @property
    def signed_by(self) -> str | None:
        return signing.signed_by(self._job)

    def sign_off(self, reviewer: str, comment: str = "") -> None:
        signing.sign_off(self._job, reviewer, comment)

    def moved_results(self) -> list[str]:
        """The results that this release calculates otherwise than the one that last saved the job."""
        return [str(each) for each in moved_results(self._job)]

    def uncertainty(self, *keys: str) -> list[dict[str, Any]]:
        """A budget for each cell of these results, or else of the headline results."""
        fields = [find_field(self._job, key) for key in keys]
        return [budget_document(budget) for budget in budgets(self._job, results=fields or None)]

    def set_uncertainty(self, key: str, absolute: float = 0.0, percent: float = 0.0) -> None:
        """The laboratory's own ± for an input, in the field's own unit and in percent of the reading."""
        self._job.set_uncertainty(find_field(self._job, key), absolute, percent)

    def save(self, path: FilePath, *, if_changed: Literal["refuse", "merge", "replace"] = "refuse") -> None:
        """If this job has read or written the file and somebody has changed it since, FileChanged is raised.

        "merge" takes their edits into this job first, and raises it only if both changed the same cell.
        """
        if if_changed not in ("refuse", "merge", "replace"):
            raise FluebookError(f"if_changed is “{if_changed}”; it must be refuse, merge or replace")
        if Path(path).suffix.lower() in (".xlsx", ".pdf", ".csv"):
            raise FluebookError(f"{path}: a job is saved as .fluebook; a workbook, a report or a table is exported")
        if if_changed == "merge":
            save_merged(self._job, Path(path), forms.find_form)
            return
        try:
            save_job(self._job, Path(path), replace=if_changed == "replace")
        except FileChanged as error:
            raise FileChanged(f'{error}; save under another name, or with if_changed="merge" or "replace"') from None

    def export(
        self, path: FilePath, *, raw_data: bool = False, paper: str | None = None, logo: FilePath | None = None
    ) -> None:
        """A workbook (.xlsx), a report (.pdf) or the table of results (.csv).

        A report takes the logs, a `paper` ("Letter" or "A4") and a logo.
        """
        documents.export(self._job, Path(path), raw_data=raw_data, paper=paper, logo=Path(logo) if logo else None)

    def _cell(self, key: str, run: Name, row: Name) -> Cell:
        return find_cell(self._job, key, run, row)


def methods() -> dict[str, str]:
    """Each method's key and title."""
    return {info.key: info.title for info in forms.available()}


def new(method: str) -> Job:
    return Job(core_job.Job(forms.find_form(method)))


def example(method: str) -> Job:
    """A method's bundled job, whose data are simulated."""
    return Job(forms.example(method))


def open(path: FilePath) -> Job:
    """A job file, or a workbook that Fluebook exported."""
    return Job(documents.open_job(Path(path), forms.find_form))
