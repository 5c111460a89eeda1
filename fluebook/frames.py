"""Between a job and pandas."""

from collections.abc import Mapping
from typing import Any

import pandas

from core.errors import FluebookError
from core.inputs.state import Cell
from core.jobs.address import find_field, find_run
from core.jobs.job import Job
from core.model.fields import Entry, Field, Input
from core.model.rows import ONE_ROW, FixedRows
from core.review.tidy_table import TidyRow, tidy_rows
from core.units import alternatives, convert


def results_frame(job: Job) -> pandas.DataFrame:
    frame = pandas.DataFrame(tidy_rows(job.calculation), columns=list(TidyRow._fields))
    return frame.astype({"value": float, "limit": float})


def enter_frame(
    job: Job, frame: pandas.DataFrame, run: str | int | None, keys: Mapping[Any, str] | None, units: Mapping[str, str]
) -> None:
    columns = _columns(job, frame, keys)
    if strangers := set(units) - {field.key for field in columns}:
        raise FluebookError(f"units names {min(strangers)}, which is no input column of the DataFrame")
    first = next(iter(columns))
    run_id = find_run(job, run) if first.per_run else None
    rows = _row_order(first.rows, frame) if isinstance(first.rows, FixedRows) else None
    if isinstance(frame.index, pandas.DatetimeIndex | pandas.TimedeltaIndex):
        for clock in filter(_is_elapsed, job.form.entries_on[first.rows]):
            columns.setdefault(clock, frame.index.to_series())
    with job.editing("Enter a DataFrame"):
        for field, column in columns.items():
            unit = units.get(field.key, field.unit)
            if _is_elapsed(field) and column.dtype.kind in "Mm":
                column, unit = _minutes(column), "min"
            elif isinstance(field, Input) and column.dtype.kind in "Mm":
                raise FluebookError(f"{field.key} takes numbers, and its column holds times")
            values = column.astype(object).where(column.notna(), None).tolist()
            _enter_column(job, field, run_id, values, unit, rows)


def _enter_column(
    job: Job, field: Field, run: str | None, values: list[Any], unit: str, rows: list[int] | None
) -> None:
    """A cell that already has its value stays as it is: a “<”, a qualifier, a default, or a gap that is filled in."""
    held, column = job.state.unit(field, run), job.state.column(field, run)
    cells = [Cell(field, run, row) for row in (range(len(values)) if rows is None else rows)]
    same = [unit == field.unit and value == job.value(cell) for cell, value in zip(cells, values, strict=True)]
    if len(column) and unit != held and (rows is not None or any(same)):
        values = [
            None if kept else _converted(field, value, unit, held) for kept, value in zip(same, values, strict=True)
        ]
        unit = held
    values = [column.get(cell.row) if kept else value for cell, kept, value in zip(cells, same, values, strict=True)]
    if rows is None:
        job.set_column(field, run, [*values, *[None] * (len(column) - len(values))], unit=unit or None)
    else:
        for row, value in zip(rows, values, strict=True):
            job.set_column(field, run, [value], start=row, unit=unit or None)


def _columns(job: Job, frame: pandas.DataFrame, keys: Mapping[Any, str] | None) -> "dict[Field, pandas.Series[Any]]":
    if not isinstance(frame, pandas.DataFrame):
        raise FluebookError(f"a pandas DataFrame is needed, not a {type(frame).__name__}")
    if frame.columns.has_duplicates:
        raise FluebookError(f"the DataFrame has two columns called {frame.columns[frame.columns.duplicated()][0]}")
    columns: dict[Field, pandas.Series[Any]] = {}
    for name, key in ({name: str(name) for name in frame.columns} if keys is None else keys).items():
        if name not in frame.columns:
            raise FluebookError(f"the DataFrame has no column {name}")
        field = find_field(job, key)
        if field in columns:
            raise FluebookError(f"two columns of the DataFrame go to {key}")
        # A frame from `Job.table` has the results too, and may come back as it is.
        if keys is not None or (isinstance(field, Entry) and not field.locked):
            columns[field] = frame[name]
    shapes = {(field.rows, field.per_run) for field in columns}
    if len(shapes) != 1 or any(rows is ONE_ROW for rows, _ in shapes):
        raise FluebookError("the DataFrame's columns must be inputs of one table, such as a run's log")
    return columns


def _row_order(rows: FixedRows, frame: pandas.DataFrame) -> list[int]:
    if frame.index.has_duplicates or not all(name in rows.index for name in frame.index):
        raise FluebookError(f"the DataFrame's index must name rows of this table, each once: {', '.join(rows.keys)}")
    return [rows.index[name] for name in frame.index]


def _converted(field: Field, value: object, unit: str, held: str) -> object:
    if value is not None and not (isinstance(value, int | float) and unit in alternatives(held)):
        raise FluebookError(f"{field.label} is entered in {held}, to which {value} {unit} cannot be converted")
    return value if value is None else convert(value, unit, held)


def _is_elapsed(field: Field) -> bool:
    return isinstance(field, Input) and field.logged == "elapsed"


def _minutes(times: "pandas.Series[Any]") -> "pandas.Series[Any]":
    """Clock times count from the first of them."""
    if times.dtype.kind == "M" and times.notna().any():
        times = times - times.dropna().iloc[0]
    return pandas.to_timedelta(times).dt.total_seconds() / 60 if times.dtype.kind == "m" else times.astype(object)
