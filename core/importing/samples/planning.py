"""Planning the import of a laboratory's results: each to its cell, and quality control samples to their grids."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from core import units
from core.errors import FluebookError
from core.importing.lab.results import LabFile, Result, Sample, amount_unit, is_whole_sample
from core.importing.options import Notice, Question, counted, listed, quoted
from core.importing.plan import Plan
from core.importing.reading import DataFile
from core.importing.samples import mapping as rules
from core.importing.samples.account import OTHER_LINE, Account, qualifier_of
from core.importing.samples.entering import CellWrites
from core.importing.samples.mapping import LabMapping
from core.importing.samples.matching import Matcher, Target, analytes_of, run_numbers_in
from core.importing.samples.settings import Settings, cell_of, change_lines, is_in_use, results_in_use
from core.inputs.state import Cell, Run
from core.jobs.job import Job
from core.model.fields import Entry, Input, Reading
from core.model.rows import FixedRows, OpenRows, Rows
from core.model.usage.imports import ControlKind, LabResults, ResultCells, SampleKind
from core.views.display import cell_text, place

_AMOUNT_IN_NAME = re.compile(r"(?<![\d.,])(\d+(?:\.\d+)?) ?(pp[mb]|[munµμ]g(?:/m?l)?)\b", re.I)


def targets_of(job: Job, declared: LabResults) -> dict[Target, str]:
    """Every place that a sample can go to, with its name."""
    kinds = declared.kinds.values()
    of_runs = {Target(k.key, run.id): f"{run.name}, {k.label}" for run in job.runs for k in kinds if k.per_run}
    return of_runs | {Target(kind.key): kind.label for kind in kinds if not kind.per_run}


class LabImport(Account):
    def __init__(self, job: Job, data: DataFile, lab: LabFile, declared: LabResults, mapping: LabMapping) -> None:
        super().__init__()
        self._job, self._declared, self._mapping, self._source = job, declared, mapping, data.source
        self._notes: dict[Cell, str] = {}
        self._next_row: dict[tuple[Rows, str | None], int] = {}
        self._places: dict[Cell, Result] = {}
        self.plan = Plan(f"Import {data.source.name}", notes=self._notes)
        self.by_sample: dict[Sample, list[Result]] = defaultdict(list)
        for result in lab.results:
            self.by_sample[result.sample].append(result)
        self._offer_runs()
        self.names = targets_of(self._job, declared)
        self._writes = CellWrites(self._job, data.source)
        self._settings = Settings(self._job, declared)
        self._matcher = Matcher(declared, self._job.runs)
        self.targets = self._matched(self._matcher)
        self._usable = self._sift(lab.results)
        self._enter_all()
        self._conclude(lab.notices + data.table.notices)
        self.plan.new_runs = [run.name for run in self._job.runs[len(job.runs) :]]

    def _matched(self, matcher: Matcher) -> dict[Sample, Target | None]:
        def target(sample: Sample, results: list[Result]) -> Target | None:
            chosen = self._mapping.samples.get(sample.key)
            if sample.key in self._mapping.samples and (not chosen or chosen.run in (None, *self._job.state.run_ids)):
                return chosen
            as_mass = all(rules.is_mass(amount_unit(r.unit) or self._mapping.result_unit or "") for r in results)
            return matcher.target(sample, {result.analyte for result in results}, as_mass=as_mass)

        return {sample: target(sample, results) for sample, results in self.by_sample.items()}

    def _offer_runs(self) -> None:
        """Those that the IDs name and the job lacks. Once they are wanted, the plan is made for a job that has them."""
        held = {int(number) for run in self._job.runs for number in re.findall(r"\d{1,6}", run.name)[-1:]}
        unplaced = [s for s, target in self._matched(Matcher(self._declared, self._job.runs)).items() if not target]
        numbers = sorted({number for sample in unplaced for number in run_numbers_in(sample.name)} - held - {0})
        offered = [Run(f"new{number}", f"Run {number}") for number in numbers]
        matched = self._matched(Matcher(self._declared, [*self._job.runs, *offered]))
        named = {target.run for sample in unplaced if (target := matched[sample])}
        if names := [run.name for run in offered if run.id in named]:
            cause = f"the file has samples of {listed(names)}, which the job lacks"
            choices = {"yes": f"Add {listed(names, 3)}", "no": "Leave those samples out"}
            self.plan.offers.append(Question(cause, "add_runs", choices))
            if self._mapping.add_runs == "yes":
                self._job = self._job.copy()
                with self._job.unrecorded():
                    for name in names:
                        self._job.add_run(name)

    @contextmanager
    def _asking(self, *results: Result) -> Iterator[None]:
        try:
            yield
        except FluebookError as error:
            if isinstance(error, Question):
                self.plan.ask(error)
            elif len(self.plan.problems) < 3 and str(error) not in self.plan.problems:
                self.plan.problems.append(str(error))
            self.reasons |= dict.fromkeys(results, "Waits for an answer")

    def _sift(self, results: list[Result]) -> list[Result]:
        by_analyte = defaultdict(list)
        for result in results:
            target = self.targets[result.sample]
            if target is None:
                self.reasons[result] = "The sample is left out"
            elif result.analyte not in self._declared.analytes:
                self.reasons[result] = "Not an analyte of this method"
            elif result.analyte not in analytes_of(self._declared.kinds[target.kind]):
                self.reasons[result] = f"No cell for it in {self._declared.kinds[target.kind].label}"
            else:
                by_analyte[result.analyte].append(result)
        usable = []
        for own in by_analyte.values():
            with self._asking(*own):
                chosen = set(rules.on_chosen_line(own, self._mapping))
                self.reasons |= {result: OTHER_LINE for result in own if result not in chosen}
                self.reasons |= {r: r.fault[0].upper() + r.fault[1:] for r in chosen if r.fault}
                usable += [result for result in own if result in chosen and not result.fault]
        position = {result: index for index, result in enumerate(results)}
        return sorted(usable, key=position.__getitem__)

    def _enter_all(self) -> None:
        self._rivals: dict[tuple[Target, str], list[Result]] = defaultdict(list)
        controls = []
        for result in self._usable:
            target = self.targets[result.sample]
            assert target is not None
            kind = self._declared.kinds[target.kind]
            if isinstance(kind, ControlKind):
                controls.append((result, kind, target.run))
            elif result.value is not None or result.below:
                self._rivals[target, result.analyte].append(result)
        for (target, analyte), rivals in self._rivals.items():
            kind = self._declared.kinds[target.kind]
            assert isinstance(kind, SampleKind)
            with self._asking(*rivals):
                result = rules.one_of(rivals, self._mapping, self.names[target])
                self.reasons |= {other: f"Row {result.row} is used" for other in rivals if other is not result}
                self._enter_result(result, _cells_for(kind, analyte), target.run)
        for result, control, run in controls:
            with self._asking(result):
                self._enter_control(result, control, run)

    def _enter_result(self, result: Result, cells: ResultCells, run: str | None) -> None:
        def cell(field: Entry) -> Cell:
            return cell_of(field, run, cells.row or result.analyte)

        unit = rules.unit_of(result, self._mapping)
        field, limit_field, settings = self._fields_for(result, unit, cells)
        factor = divisor = 1.0
        if field is not cells.mass:
            stated = rules.settled_dilution(result, self._mapping)
            held = self._job.value(cell(cells.dilution)) if cells.dilution else None
            factor = stated or (held if isinstance(held, float) else 1.0)
            divisor = rules.divisor(result, factor, self._mapping)
            if not stated and factor != 1:
                self.kept_factors[result] = factor
        known = self._job.value(cell(limit_field)) if limit_field else None
        fallback = units.convert(known, limit_field.unit, unit) if limit_field and isinstance(known, float) else None
        number = self._number(result, unit, divisor, fallback)
        text = self._put(cell(field), result, number, unit)
        self.outcomes[result] = text + (f" × {factor:g}" if factor != 1 else "")
        self._places[cell(field)] = result
        if cells.dilution and field is not cells.mass and rules.dilution_of(result, self._mapping):
            self._writes.put(cell(cells.dilution), factor, result.row)
        if limit_field and result.limit:
            self._writes.put_amount(cell(limit_field), result.limit / divisor, unit, result.row)
        if cells.aliquot and field is cells.quantity and result.aliquot:
            self._writes.put_amount(cell(cells.aliquot), result.aliquot, "ml", result.row)
        self._settings.want(settings, run, cells.row or result.analyte, cells)
        held_results = (cell(each) for each in cells.results if self._job.entry(cell(each)) is not None)
        self.replaces[result] = next((self._held(each) for each in held_results if is_in_use(self._job, each)), "")

    def _held(self, cell: Cell) -> str:
        return f"{cell_text(self._job.calculation, cell)} {self._job.state.unit(cell.field, cell.run)}".strip()

    def _fields_for(
        self, result: Result, unit: str, cells: ResultCells
    ) -> tuple[Input, Input | None, Mapping[Entry, str]]:
        """Where the result and its detection limit go, and the options that then hold."""
        if cells.reading and unit in units.alternatives(cells.reading.unit):
            return cells.reading, cells.limit, cells.with_reading
        if not rules.is_mass(unit) or not (cells.mass or cells.quantity):
            raise FluebookError(f"{rules.describe(result)}: the form has no cell for a result in {unit}")
        whole = "sample" if is_whole_sample(result.unit) or not cells.quantity else self._mapping.mass
        if whole is None and cells.mass:
            raise Question(
                f"{rules.describe(result)}: the file does not say what holds the {quoted(result.written)} {unit}",
                "mass",
                {"sample": "The whole sample", "aliquot": "The aliquot that was analysed"},
            )
        if cells.mass and whole == "sample":
            return cells.mass, cells.mass_limit, cells.with_mass
        assert cells.quantity is not None
        return cells.quantity, cells.quantity_limit, cells.with_quantity

    def _number(self, result: Result, unit: str, divisor: float, limit: float | None = None) -> float:
        """As the instrument read it. A non-detect gives its detection limit."""
        if result.value is not None:
            if result.below and divisor != 1:
                self.scaled[result] = None
            return result.value / divisor
        if typed := rules.typed_limit(result, unit, self._mapping):
            return typed
        if limit := limit or self._usual_limit(result, unit):
            self.borrowed[result] = None
            return limit
        cause = f"{rules.describe(result)}: {quoted(result.written or result.qualifier)} gives no detection limit"
        raise Question(cause, "limit", {}, result.analyte, f"the limit of an undiluted reading, in {unit}")

    def _usual_limit(self, result: Result, unit: str) -> float | None:
        field = self._declared.limits
        if field is None or not isinstance(field.rows, FixedRows) or result.analyte not in field.rows.index:
            return None
        held = self._job.value(Cell(field, None, field.rows.index[result.analyte]))
        convertible = isinstance(held, float) and unit in units.alternatives(field.unit)
        return units.convert(float(held or 0), field.unit, unit) if convertible else None

    def _put(self, cell: Cell, result: Result, number: float, unit: str) -> str:
        if unit not in units.alternatives(cell.field.unit) or (result.below and not isinstance(cell.field, Reading)):
            raise FluebookError(f"{rules.describe(result)}: “{cell.field.label}” cannot take {result.written} {unit}")
        qualifier = qualifier_of(result)
        if qualifier and not isinstance(cell.field, Reading):
            self._notes[cell], qualifier = f"Qualifier in {self._source.name}: {qualifier}", ""
        return self._writes.put_amount(cell, number, unit, result.row, below=result.below, qualifier=qualifier)

    def _enter_control(self, result: Result, kind: ControlKind, run: str | None) -> None:
        has_value = result.value is not None or result.below
        # A concentration that was read from a straight line serves a series of additions as a response does.
        response = result.value if kind.switches and result.response is None and not result.below else result.response
        if (kind.found and not has_value) or (not kind.found and response is None):
            self.reasons[result] = "The file has no result for it" if kind.found else "The file has no response for it"
            return
        unit = rules.unit_of(result, self._mapping) if kind.found else amount_unit(result.unit) or ""
        if is_mass := bool(kind.masses) and rules.is_mass(unit):
            kind = kind.as_masses()
        if kind.found and unit not in units.alternatives(kind.found.unit):
            self.reasons[result] = f"{kind.label} takes {kind.found.unit}, not {unit}"
            return
        rows = kind.analyte.rows
        row = self._free_row(rows, run)
        is_read = kind.found or (kind.switches and result.response is None)
        dilution_of = rules.settled_dilution if is_read else rules.dilution_of
        factor = 1 if is_mass else dilution_of(result, self._mapping) or 1
        divisor = rules.divisor(result, factor, self._mapping) if kind.found else 1
        if kind.found:
            text = self._put(Cell(kind.found, run, row), result, self._number(result, unit, divisor), unit)
        if kind.response and response is not None:
            self._writes.put(Cell(kind.response, run, row), response, result.row)
            text = f"Response {response:g}"
        self._next_row[rows, run] = row + 1
        self.outcomes[result] = text
        named = [(kind.analyte, result.analyte), (kind.name, result.sample.name), *kind.settings.items()]
        for entry, value in named:
            if entry:
                self._writes.put(Cell(entry, run, row), value, result.row)
        if kind.expected:
            amount = (result.expected / divisor, unit) if result.expected is not None else self._amount_in_name(result)
            if amount and (amount[1] in units.alternatives(kind.expected.unit) or not amount[0]):
                amount_in = amount[1] if amount[0] else kind.expected.unit
                self._writes.put_amount(Cell(kind.expected, run, row), amount[0], amount_in, result.row)
            else:
                self.outcomes[result] += f"; type “{kind.expected.label}” afterwards"
        if kind.original:
            self._enter_original(result, Cell(kind.original, run, row), factor)
        if kind.switches and isinstance(sample := self._declared.kinds.get(kind.of or ""), SampleKind):
            cells = _cells_for(sample, result.analyte)
            key = cells.row or result.analyte
            self._settings.want(kind.switches, run, key, cells)
            if cells.dilution and rules.dilution_of(result, self._mapping):
                self._writes.put(cell_of(cells.dilution, run, key), factor, result.row)

    def _amount_in_name(self, result: Result) -> tuple[float, str] | None:
        """As in "Std 250 ppb". A name with two amounts does not say which is this analyte's."""
        found = _AMOUNT_IN_NAME.findall(result.sample.name)
        if len(found) == 1:
            return float(found[0][0]), amount_unit(found[0][1]) or ""
        text = f"{result.sample.name} {result.sample.type}".casefold()
        is_zero = any(hint in text for hint in self._declared.blank_hints) or re.search(r"[ +]0$", result.sample.name)
        return (0.0, "") if is_zero and not found else None

    def _enter_original(self, result: Result, cell: Cell, factor: float) -> None:
        """The sample that was repeated or spiked, as it would read at this one's dilution."""
        if result.original is not None:
            own_unit, divisor = rules.unit_of(result, self._mapping), rules.divisor(result, factor, self._mapping)
            self._writes.put_amount(cell, result.original / divisor, own_unit, result.row)
            return
        subject = self._matcher.subject(result.sample, {result.analyte})
        rivals = self._rivals.get((subject, result.analyte), []) if subject else []
        original = next((rival for rival in rivals if rival in self.outcomes), None)
        unit = rules.unit_of(original, self._mapping) if original else ""
        if original is None or unit not in units.alternatives(cell.field.unit):
            self.outcomes[result] += f"; type “{cell.field.label}” afterwards"
            return
        own = 1 if rules.is_mass(unit) else rules.dilution_of(original, self._mapping) or 1
        number = self._number(original, unit, rules.divisor(original, own, self._mapping))
        self._put(cell, original, number * own / factor, unit)

    def _free_row(self, rows: Rows, run: str | None) -> int:
        """Rows that came from this same file before are replaced, not repeated."""
        if (rows, run) not in self._next_row:
            assert isinstance(rows, OpenRows)
            columns = [self._job.state.column(entry, run) for entry in self._job.form.entries_on[rows]]
            origins = (o for column in columns for o in column.origins if o.sha256 == self._source.sha256)
            earlier = {int(row) for origin in origins for row in origin.rows.nonzero()[0]}
            self.plan.removals += [(rows, run, row) for row in sorted(earlier, reverse=True)]
            self._next_row[rows, run] = max(map(len, columns)) - len(earlier)
        return self._next_row[rows, run]

    def _conclude(self, file_notices: list[Notice]) -> None:
        plan, job = self.plan, self._job
        changes = self._settings.changes()
        for cell, value in changes.items():
            self._writes.put(cell, value)
        warnings = list(change_lines(changes))
        plan.writes = self._writes.writes()
        plan.first_cell = next(iter(self._writes.cells), None)
        samples = {result.sample for result in self.outcomes}
        plan.summary = f"{counted(len(self.outcomes), 'result')} of {counted(len(samples), 'sample')}"
        if not any(self.targets.values()):
            plan.problems.append("no sample's ID says where it belongs; match the samples with their runs")
        after = job.copy()
        with after.unrecorded():
            plan.enter(after)
        self._name_replaced(after, changes)
        if plan.replaced:
            warnings.append(f"This file replaces {counted(len(plan.replaced), 'value')} that the job holds")
        if plan.removals:
            warnings.append(f"{counted(len(plan.removals), 'quality control row')} from this same file are replaced")
        plan.notices += [
            Notice(text, True)
            for text in (*warnings, *self._idle(after), *self.warnings(self._declared, self._mapping, self._matcher))
        ]
        if others := sorted({r.analyte for r in self.reasons if r.analyte not in self._declared.analytes}):
            plan.notices.append(Notice(f"Not analytes of this method: {listed(others, 40)}"))
        plan.notices += file_notices

    def _name_replaced(self, after: Job, changes: Mapping[Cell, str]) -> None:
        """Results that are overwritten or given in another way are named; any others that drop out are asked about."""
        job, calculation = self._job, self._job.calculation
        for cell in self._writes.cells:
            is_single = not isinstance(cell.field.rows, OpenRows) and cell not in changes
            was_given = job.entry(cell) is not None or job.value(cell) not in (None, after.value(cell))
            if is_single and was_given and job.entry(cell) != after.entry(cell):
                new = cell_text(after.calculation, cell)
                self.plan.replaced.append(f"{place(calculation, cell)}: {self._held(cell)} by {new}")
        dropped = [cell for cell in results_in_use(job, self._declared) if not is_in_use(after, cell)]
        if others := [place(calculation, cell) for cell in dropped if cell not in self._settings.superseded]:
            cause = (
                f"{'; '.join(change_lines(changes))}, so that {counted(len(others), 'other result')} would be kept but "
                f"no longer used: {listed(others, 3)}. Leave the file's samples out if that is not meant"
            )
            question = Question(cause, "switch", {"yes": "Switch, and set those results aside"})
            (self.plan.offers if self._mapping.switch else self.plan.questions).append(question)
        self.plan.replaced += [f"{place(calculation, cell)}: {self._held(cell)} is no longer used" for cell in dropped]

    def _idle(self, after: Job) -> Iterator[str]:
        """Results that would be entered into cells that the job's options do not use."""
        calculation = after.calculation
        idle = [cell for cell in self._places if not is_in_use(after, cell)]
        if idle:
            first = place(calculation, idle[0])
            yield f"With the job's options, {counted(len(idle), 'result')} will be kept but not used, such as {first}"


def _cells_for(kind: SampleKind, analyte: str) -> ResultCells:
    return next(cells for cells in kind.cells if cells.analyte == analyte or analyte in _row_keys(cells))


def _row_keys(cells: ResultCells) -> tuple[str, ...]:
    rows = next(cells.fields).rows
    return rows.keys if isinstance(rows, FixedRows) and not cells.analyte else ()
