"""The analyst's choices for a table, and the column and unit that each field then takes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from core import units
from core.errors import FluebookError
from core.importing.grids.destinations import Destination, file_unit, match_columns, unit_choices
from core.importing.options import Question, listed, quoted
from core.importing.plan import Plan
from core.importing.tables import timeline
from core.importing.tables.table import Column
from core.inputs.state import JobState
from core.model.fields import Entry, Input

NO_COLUMN = "none"


@dataclass(frozen=True)
class TableMapping:
    """The analyst's choices, by field key; other fields are matched by name. `every` and `offset` are in seconds.

    With `merge` the file joins the log that the grid holds, by time, after `offset` is added to its own.
    """

    columns: Mapping[str, str | None] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)
    every: float | None = None
    first_row: int | None = None
    last_row: int | None = None
    append: bool = False
    merge: Literal["yes", "no"] | None = None
    offset: float = 0.0

    def answered(self, question: Question, answer: str) -> "TableMapping":
        change: dict[str, Any] = {question.option: answer}
        if question.option == "unit":
            change = {"units": {**self.units, question.subject: answer}}
        elif question.option == "map":
            change = {"columns": {**self.columns, question.subject: None if answer == NO_COLUMN else answer}}
        return replace(self, **change)


@dataclass(frozen=True, eq=False)
class Link:
    """A field and the column that fills it. `unit` is that of the column, and None while it is in question."""

    field: Entry
    column: Column
    unit: str | None
    is_assumed: bool = False


def link_columns(
    columns: Sequence[Column], into: Destination, mapping: TableMapping, state: JobState, run: str | None, plan: Plan
) -> dict[Entry, Link]:
    """What is in doubt is asked in `plan`."""
    chosen, links = mapping.columns, {}
    by_name = {column.name: column for column in columns}
    matches = match_columns([column for column in columns if column.name not in chosen.values()], into)
    for entry in into.fields:
        name = chosen.get(entry.key, matches.sure.get(entry.key))
        if name is not None:
            if name not in by_name:
                raise FluebookError(f"there is no column {quoted(name)}; there are {listed(list(by_name), 30)}")
            links[entry] = _with_unit(entry, by_name[name], mapping, state.unit(entry, run), plan)
        elif entry.key in matches.rivals and entry.key not in chosen:
            rivals = matches.rivals[entry.key]
            cause = f"{' and '.join(map(quoted, rivals[:4]))} could each be “{entry.label}”"
            plan.ask(Question(cause, "map", {name: name for name in rivals} | {NO_COLUMN: "None of them"}, entry.key))
    return links


def _with_unit(entry: Entry, column: Column, mapping: TableMapping, usual: str, plan: Plan) -> Link:
    if not (isinstance(entry, Input) and entry.unit):
        return Link(entry, column, "")
    if column.kind != "number":
        return Link(entry, column, "s" if column.kind != "text" else entry.unit)
    spelling, unit = file_unit(column, entry)
    if unit := mapping.units.get(entry.key, unit):
        if unit not in unit_choices(entry):
            raise FluebookError(f"“{entry.label}” cannot be in {unit}; it takes {', '.join(unit_choices(entry))}")
        return Link(entry, column, unit)
    # Seconds taken for minutes look like an ordinary log, so the unit of a time is never assumed.
    if not spelling and units.dimension(entry.unit) != "time":
        return Link(entry, column, usual, is_assumed=True)
    cause = f"is in {quoted(spelling)}, which “{entry.label}” does not take" if spelling else "names no unit"
    plan.ask(Question(f"column {quoted(column.name)} {cause}", "unit", {u: u for u in unit_choices(entry)}, entry.key))
    return Link(entry, column, None)


def check_kind(link: Link) -> None:
    entry, column = link.field, link.column
    if not isinstance(entry, Input) or column.kind == "number":
        return
    if column.kind == "text" or units.dimension(entry.unit) != "time":
        holds = "text" if column.kind == "text" else "dates or times"
        raise FluebookError(f"column {quoted(column.name)} holds {holds}, and “{entry.label}” needs numbers")
    is_length = column.kind == "clock" and (column.is_duration or timeline.first_known(column.values) < 3600)
    if entry.logged != "elapsed" and not is_length:
        raise FluebookError(f"column {quoted(column.name)} holds times of day, and “{entry.label}” is a duration")
