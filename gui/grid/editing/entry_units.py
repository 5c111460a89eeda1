"""Choosing the unit that inputs are entered in. Those that are taken from each other keep to one unit."""

from functools import cache

from core.inputs.state import Cell
from core.jobs.job import Job
from core.model import operators
from core.model.expr import Apply, Expr
from core.model.fields import Calculated, Field, Formula, Input
from core.model.form import Form
from core.views.bench.blocks import Line, is_editable, unit_slots
from gui.grid.table import GridTable
from gui.widgets import messages

_Slot = tuple[Input, str | None]


def choose(table: GridTable, line: Line, unit: str) -> None:
    job, slots = table.document.job, list(unit_slots(line))
    if unit == line.unit:
        return
    partners = _partners(job, slots, line.unit)
    if filled := [slot for slot in partners if len(job.state.column(*slot))]:
        names = messages.listed(list(dict.fromkeys(field.label for field, _ in filled)))
        question = f"{line.title} will be read as {unit}. It is calculated with {names}, entered in {line.unit}."
        both, alone = f"Read all as {unit}", f"Only {line.title}"
        answer = messages.choose(table, "Unit", question, both, alone, messages.CANCEL)
        if answer is None:
            return
        partners = partners if answer == both else [slot for slot in partners if slot not in filled]
    if table.document.edit(f"Unit of {line.field.label}", lambda job: _set(job, slots + partners, unit)):
        news = [_also(partners, slots, unit)]
        if any(len(job.state.column(*slot)) for slot in slots):
            news.insert(0, f"{line.title}: the numbers stay as typed and are now read as {unit}, not {line.unit}.")
        table.document.notify(" ".join(news))


def enter(table: GridTable, cell: Cell, text: str) -> bool:
    """A unit that is typed with a single value also serves the blank cells that go with it."""
    field, document, line = cell.field, table.document, table.cells.line_at(table.spot)
    before = document.job.state.unit(field, cell.run)

    def change(job: Job) -> None:
        job.set(cell, text)
        if (unit := job.state.unit(field, cell.run)) != before:
            slots = [slot for slot in unit_slots(line) if slot[0] is field]
            blank = [slot for slot in (*slots, *_partners(job, slots, before)) if not len(job.state.column(*slot))]
            _set(job, blank, unit)
            document.notify(_also(blank, slots, unit))

    return document.edit(f"Edit {field.label}", change)


def _set(job: Job, slots: list[_Slot], unit: str) -> None:
    for field, run in slots:
        job.set_unit(field, run, unit)


def _also(partners: list[_Slot], chosen: list[_Slot], unit: str) -> str:
    names = list(dict.fromkeys(field.label for field, run in partners if (field, run) not in chosen))
    return f"Now also in {unit}: {messages.listed(names)}." if names else ""


def _partners(job: Job, slots: list[_Slot], unit: str) -> list[_Slot]:
    found = (
        (partner, run)
        for field, run in slots
        for partner in paired_inputs(job.form).get(field, ())
        if partner.per_run == field.per_run and job.state.unit(partner, run) == unit
    )
    return [slot for slot in dict.fromkeys(found) if slot not in slots]


@cache
def paired_inputs(form: Form) -> dict[Field, list[Input]]:
    """For each input, those of its unit that a formula takes from it or takes it from: a tare for a final weight."""
    pairs: dict[Field, list[Input]] = {}
    rules = (field.rule for field in form.fields.values() if isinstance(field, Calculated))
    for difference in (node for rule in rules for node in rule.walk() if _is_difference(node)):
        inputs = [each for term in difference.children for each in _inputs_in(term)]
        for one in inputs:
            known = pairs.setdefault(one, [])
            known += [other for other in dict.fromkeys(inputs) if other.unit == one.unit and other not in (one, *known)]
    return pairs


def _is_difference(node: Expr) -> bool:
    return isinstance(node, Apply) and node.operator is operators.SUBTRACT


def _inputs_in(term: Expr, unit: str | None = None) -> list[Input]:
    """Also through formulas that only pick or average them."""
    found: list[Input] = []
    for field in (field for node in term.walk() for field in node.fields if unit in (None, field.unit)):
        if isinstance(field, Input) and is_editable(field):
            found.append(field)
        elif isinstance(field, Formula) and field.unit and not any(map(_is_difference, field.rule.walk())):
            found += _inputs_in(field.rule, field.unit)
    return found
