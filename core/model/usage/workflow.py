"""How the work on a form is done: its pages, a new job's questions, and what need not be typed twice."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from core.errors import DeclarationError
from core.model.fields import Entry, Field, Text
from core.model.sheets import Grid, Sheet
from core.model.tables import Table

Fields = Field | Table | Grid | Sheet


@dataclass(frozen=True, eq=False)
class Supply:
    """Inputs that a job of the form `method` can fill. Each of the `values` is a key there, or a key and a row's.

    The analyst says which run or fixed row takes them. `named_in` is given the job's name and fingerprint.
    `settings` are entered with them, such as a choice that says that the results come from elsewhere.
    """

    title: str
    method: str
    values: Mapping[Entry, str | tuple[str, str]]
    named_in: Text | None = None
    settings: Mapping[Entry, str] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Workflow:
    """All of it is optional.

    `pages` gives each page's title and the keys of its sheets, in the order of the work. Any other sheet has a page
    of its own, but those for reference share one.
    `questions` are the choices and yes/no entries that a new job asks for, beside its runs and units.
    `setup` is what a template keeps, beside the questions, options and constants, and what one run can give to the
    others. `measured` takes single fields out of it again.
    `lab_columns` gives the headings of the laboratory grid, each with the keys of the kinds of sample that stand
    under it in every run. Their blanks follow.
    """

    pages: Mapping[str, Sequence[str]] = field(default_factory=dict)
    questions: Sequence[Entry] = ()
    setup: Sequence[Fields] = ()
    measured: Sequence[Fields] = ()
    supplies: Sequence[Supply] = ()
    lab_columns: Mapping[str, Sequence[str]] = field(default_factory=dict)

    def check(self, sheets: Sequence[Sheet]) -> None:
        named = [key for keys in self.pages.values() for key in keys]
        if wrong := {key for key in named if named.count(key) > 1 or all(sheet.key != key for sheet in sheets)}:
            raise DeclarationError(f"the pages must name existing sheets, each once: {', '.join(sorted(wrong))}")
        supplied = [entry for supply in self.supplies for entry in (*supply.values, *supply.settings)]
        if strangers := fields_in([*self.questions, *self.setup, *self.measured, *supplied]) - fields_in(sheets):
            raise DeclarationError(f"the workflow names {min(each.key for each in strangers)}, which is on no sheet")


def fields_in(parts: Iterable[Fields]) -> set[Field]:
    found: set[Field] = set()
    for part in parts:
        found |= (
            fields_in(part.grids) if isinstance(part, Sheet) else {part} if isinstance(part, Field) else {*part.fields}
        )
    return found
