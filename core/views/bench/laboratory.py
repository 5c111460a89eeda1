"""A laboratory's results in one grid, as it reports them: analytes down, and samples across."""

from collections.abc import Callable, Iterator
from functools import cache
from typing import NamedTuple

import numpy as np

from core.calc.engine import Calculation
from core.inputs.state import Cell
from core.model.fields import Field, Formula, Input, Reading
from core.model.form import Form
from core.model.rows import ONE_ROW, FixedRows
from core.model.usage.imports import LabResults, ResultCells, SampleKind
from core.views.bench.blocks import Block, Line, Shape
from core.views.display import shown_unit
from core.views.layout import in_use

# Of the inputs that can hold a sample's value, the first that the job asks for is shown.
_Pick = Callable[[ResultCells], tuple[Input | None, ...]]
_MASSES = "Masses collected"
_LAYERS: dict[str, _Pick] = {
    "": lambda cells: (cells.reading, cells.quantity, cells.mass),
    "Aliquots analysed": lambda cells: (cells.aliquot,),
    "Dilution factors": lambda cells: (cells.dilution,),
    "Detection limits": lambda cells: (cells.limit, cells.quantity_limit, _limit_of(cells.mass)),
    # Where the laboratory gives masses, these would only repeat them.
    _MASSES: lambda cells: (cells.reading, cells.quantity) if _mass_of(cells) else (),
}


class _Place(NamedTuple):
    """An analyte's value in a kind of sample. `order` and `title` are its line's."""

    order: tuple[bool, bool, int, int]
    title: str
    analyte: str
    kind: SampleKind
    heading: str
    fields: tuple[Input, ...]
    row: int
    mass: Field | None


class LabGrid(Block):
    def __init__(self, form: Form, declared: LabResults, title: str, pick: _Pick) -> None:
        self._places = list(_places(form, declared, pick))
        self.fields = frozenset(field for place in self._places for field in place.fields)
        if self._places:
            super().__init__(*form.homes[self._places[0].fields[0]])
        self.declared = declared
        self.title, self.note = title or declared.title, ""
        if not title:
            self.note = "Paste the laboratory's table with its names. A non-detect is <0.002, 0.002 U or ND."
        self.rows, self.across, self.by_run, self.single = ONE_ROW, True, False, False

    def _whole(self, calculation: Calculation, run: str | None, everything: bool) -> Shape:
        state = calculation.state

        @cache
        def asked_for(field: Input, run: str | None) -> list[bool]:
            rows = calculation.row_count(field.rows, run)
            flags: list[bool] = np.broadcast_to(in_use(calculation, field, run), rows).tolist()
            return flags

        unit_of = cache(lambda field, run: shown_unit(calculation, field, run))
        found: dict[tuple[object, str, str], dict[tuple[str | None, str], Cell]] = {}
        for order, title, _, _, heading, fields, row, mass in self._places:
            for its_run in state.run_ids if fields[0].per_run else (None,):
                for field in fields:
                    if asked_for(field, its_run)[row]:
                        break
                else:
                    if not everything:
                        continue
                    field = fields[0]
                shown = mass if mass and self.title == _MASSES else field
                found.setdefault((order, title, unit_of(shown, its_run)), {})[its_run, heading] = Cell(
                    shown, its_run, row
                )
        used = {sample for line in found.values() for sample in line}
        headings = dict.fromkeys(place.heading for place in self._places)
        samples = [(run, heading) for run in (*state.run_ids, None) for heading in headings if (run, heading) in used]
        lines = []
        for (_, title, unit), cells in sorted(found.items(), key=lambda each: each[0]):
            first = next(iter(cells.values()))
            lines.append(Line(first.field, first.run, unit, False, title, unit, "", tuple(map(cells.get, samples))))
        titles = (f"{state.run_name(run) if run else 'Blank'}\n{heading}" for run, heading in samples)
        return Shape(tuple(lines), range(len(samples)), tuple(titles))

    def _without_workings(self, shape: Shape) -> Shape:
        return shape

    def meanings(self) -> dict[tuple[Field, int], tuple[str, str]]:
        """For each field and row, its analyte and the key of its kind of sample."""
        return {(field, each.row): (each.analyte, each.kind.key) for each in self._places for field in each.fields}


def lab_grids(form: Form) -> list[LabGrid]:
    declared = form.lab_results
    grids = (LabGrid(form, declared, title, pick) for title, pick in _LAYERS.items()) if declared else ()
    return [grid for grid in grids if grid.fields]


def _limit_of(mass: Input | None) -> Input | None:
    limit = mass.limit if isinstance(mass, Reading) else None
    return limit if isinstance(limit, Input) else None


def _mass_of(cells: ResultCells) -> Field | None:
    """The formula that gives the laboratory's mass if there is one, and else works it out."""
    given = cells.mass
    beside = (
        (field for field in given.table.fields if given in field.uses and field.unit == given.unit) if given else ()
    )
    return next(
        (field for field in beside if isinstance(field, Formula) and not (field.working or field.retired)), None
    )


def _places(form: Form, declared: LabResults, pick: _Pick) -> Iterator[_Place]:
    # A blank stands under the heading of the sample that has the same hints.
    keys = {tuple(kind.hints): kind for kind in declared.samples if kind.per_run}
    headings = {key: heading for heading, its in form.workflow.lab_columns.items() for key in its}
    for kind in declared.samples:
        sample = keys.get(tuple(kind.hints), kind)
        heading, has_one = headings.get(sample.key, sample.label), all(cells.analyte for cells in kind.cells)
        for cells in kind.cells:
            fields = tuple(filter(None, pick(cells)))
            rows = fields[0].rows if fields else None
            if rows is None:
                continue
            index = rows.index if isinstance(rows, FixedRows) else {}
            for analyte, row in ({cells.analyte: index.get(cells.row or "", 0)} if cells.analyte else index).items():
                apart = has_one and sample.key in headings
                number = declared.samples.index(sample) * apart
                order = (bool(cells.analyte), not has_one, declared.analytes.index(analyte), number)
                title = f"{analyte} {sample.hints[0]}" if apart else analyte
                yield _Place(order, title, analyte, kind, heading, fields, row, _mass_of(cells))
