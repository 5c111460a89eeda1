"""A form: everything that is declared for one test method."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from core.errors import DeclarationError
from core.model.fields import Check, Entry, Field
from core.model.info import FormInfo
from core.model.judging.deviations import Deviations
from core.model.judging.verdicts import Verdict
from core.model.report_items import ReportItem, RunCounts
from core.model.rows import Rows
from core.model.sheets import Grid, Sheet
from core.model.soundness import check_sheets
from core.model.usage.imports import LabResults
from core.model.usage.workflow import Workflow


@dataclass(frozen=True)
class Interpretation:
    """What Fluebook does at a place where the method is misprinted, ambiguous or silent."""

    place: str
    text: str


@dataclass(frozen=True)
class KeyResult:
    """A line of the first page: a result in each run and, if there is one, that of the test. Or a column of lines.

    `mark` is a text of the job with the same rows, which follows the line's label where it has a value.
    The table for other systems names the `analyte`, or takes it from a column of texts, and gives the detection flags.
    """

    of_run: Field | None
    of_test: Field | None = None
    mark: Field | None = None
    analyte: str | Field = ""
    flag_of_run: Field | None = None
    flag_of_test: Field | None = None


class Form:
    """`headline` names the results that a test is run for; `runs` is how many a new job starts with.

    `results` and `dates` are what the first page of an export gives beside the verdicts.
    The table for other systems also has the `further_results`.
    A workbook of format 1 holds the labels and the defaults of its time. Where those have changed since,
    `former_labels` gives each old label's key and `former_defaults` the old default, by the field's key.
    """

    def __init__(
        self,
        info: FormInfo,
        sheets: Sequence[Sheet],
        *,
        headline: Sequence[Field] = (),
        interpretations: Sequence[Interpretation] = (),
        report_items: Sequence[ReportItem] = (),
        runs: int = 1,
        lab_results: LabResults | None = None,
        workflow: Workflow | None = None,
        results: Sequence[KeyResult] = (),
        dates: Sequence[Field] = (),
        further_results: Sequence[KeyResult] = (),
        former_labels: Mapping[str, Mapping[str, str]] | None = None,
        former_defaults: Mapping[str, object] | None = None,
    ) -> None:
        self.info = info
        self.key = info.key
        self.title = info.title
        declared = [field for sheet in sheets for grid in sheet.grids for field in grid.fields]
        self.checks = tuple(field for field in declared if isinstance(field, Check) and not field.retired)
        self.verdicts = tuple(dict.fromkeys(field.table for field in declared if isinstance(field.table, Verdict)))
        coverable = [check for check in self.checks if check.is_coverable]
        self.deviations = Deviations(coverable, any(sheet.per_run for sheet in sheets))
        self.sheets = (*sheets, *[Sheet("deviations", "Deviations", self.deviations)] * bool(coverable))
        self.results = tuple(results)
        self.further_results = tuple(further_results)
        self.former_labels, self.former_defaults = former_labels or {}, former_defaults or {}
        self.dates = tuple(dates)
        self.headline = tuple(headline)
        self.interpretations = tuple(interpretations)
        self.report_items = tuple(report_items)
        self.runs = runs
        self.lab_results = lab_results
        self.workflow = workflow or Workflow()
        self.workflow.check(self.sheets)
        self.fields: dict[str, Field] = {}
        self.homes: dict[Field, tuple[Sheet, Grid]] = {}
        for sheet in self.sheets:
            for grid in sheet.grids:
                for field in grid.fields:
                    if field.key in self.fields:
                        raise DeclarationError(f"{field.key} stands twice in {self.key}")
                    self.fields[field.key] = field
                    self.homes[field] = (sheet, grid)
        named = [*self.headline, *self.dates, *(lab_results.fields if lab_results else ())]
        named += [field for result in results for field in (result.of_run, result.of_test, result.mark) if field]
        check_sheets(self.key, self.sheets, named)
        if len({item.key for item in self.report_items}) != len(self.report_items):
            raise DeclarationError(f"two report items of {self.key} have the same key")
        for item in self.report_items:
            if not (item.places or item.attachment or item.statement) or not set(item.fields) <= set(self.homes):
                raise DeclarationError(f"the report item “{item.title}” has no place on the sheets of {self.key}")

    @cached_property
    def entries(self) -> tuple[Entry, ...]:
        return tuple(field for field in self.fields.values() if isinstance(field, Entry))

    @cached_property
    def options(self) -> tuple[Entry, ...]:
        return tuple(field for field in self.entries if field.option)

    @cached_property
    def run_switches(self) -> tuple[RunCounts, ...]:
        return tuple(field for field in self.entries if isinstance(field, RunCounts))

    @cached_property
    def has_runs(self) -> bool:
        return any(sheet.per_run for sheet in self.sheets)

    @cached_property
    def entries_on(self) -> dict[Rows, list[Entry]]:
        on_rows = defaultdict(list)
        for field in self.entries:
            on_rows[field.rows].append(field)
        return on_rows

    @cached_property
    def users(self) -> dict[Field, list[Field]]:
        users: dict[Field, list[Field]] = {field: [] for field in self.fields.values()}
        for field in self.fields.values():
            for used in field.uses:
                users[used].append(field)
        return users
