"""Inputs are changed in an exported workbook, and LibreOffice must then calculate what Fluebook does."""

import pytest

import forms
from core.inputs.state import Cell
from core.jobs.address import find_cell
from core.jobs.fingerprint import fingerprint
from core.model.operators import Kind
from core.workbook.auditing.audit import audit
from core.workbook.reading.reader import open_workbook
from core.workbook.writing.locating import area_in_workbook
from tests import libreoffice
from tests.jobs import get
from tests.workbooks import exported, spot, with_typed

pytestmark = libreoffice.needs_libreoffice


def edited(key, inputs, folder):
    """The job that results from typing into the workbook, once LibreOffice is seen to calculate what Fluebook does."""
    job = forms.example(key)
    typed = {spot(job, *cell): new for cell, new in inputs.items()}
    typed |= {spot(job, *cell, "mark"): None for cell in inputs if cell[0].endswith(".reading")}
    book = with_typed(exported(job, folder / "first.xlsx"), folder / "typed.xlsx", typed)
    (again,) = libreoffice.recalculated([book], folder)
    for cell, value in inputs.items():
        job.set(find_cell(job, *cell), value)
    assert fingerprint(open_workbook(again, forms.find_form)) == fingerprint(job)
    # The audit holds every result against the engine's, for the inputs that the workbook has now.
    found = audit(again, forms.find_form)
    assert [str(each) for each in found.differences] == []
    assert not any("withholds" in note for note in found.notes)
    values, example = libreoffice.stored_values(again), forms.example(key)
    for field in (field for field in job.form.headline if field.kind is Kind.NUMBER and not field.per_run):
        for row in range(job.calculation.row_count(field.rows, None)):
            if (area := area_in_workbook(example, Cell(field, None, row))) and job.value(Cell(field, None, row)):
                assert values[area.sheet, area.text(area.sheet)] == pytest.approx(
                    job.value(Cell(field, None, row)), 1e-9
                )
    return job


def test_blank_rules_switch_branch_in_the_workbook(tmp_path):
    example, metals = forms.example("m29"), ["Cr", "Pb", "Zn", "Cu", "Mn", "Ni"]
    inputs = {
        (f"{half}_blank.reading", None, metal): reading
        for half in ("front", "back")
        for metal, reading in zip(metals, [0.0001, 0.9, 0.03, 0, 0.5, 0.05], strict=True)
    }
    inputs |= {
        ("mercury_blank.reading", None, row): 0.4 for row in example.form.fields["mercury_blank.reading"].rows.keys
    }
    inputs |= {("front.reading", 1, "Cd"): 0.9, ("run.included", 3, None): "no", ("leaks.after", 1, None): 0.05}
    job = edited("m29", inputs, tmp_path)
    for rule in ("front_rule.branch", "back_rule.branch"):
        assert sum(get(job, rule, row=metal) != get(example, rule, row=metal) for metal in metals) >= 3
    assert get(job, "mercury_rule.branch") != get(example, "mercury_rule.branch")


def test_a_phase_boundary_moves_and_a_run_is_left_out_in_the_workbook(tmp_path):
    example = forms.example("m28whh-pts")
    heavier = get(example, "pieces.weight", row=1) + 9
    inputs = {("pieces.weight", 1, 1): heavier, ("run.included", 2, None): "no"}
    job = edited("m28whh-pts", inputs, tmp_path)
    assert get(job, "phases.minutes", row="startup") != get(example, "phases.minutes", row="startup")


def test_a_run_is_left_out_of_a_weighted_series_in_the_workbook(tmp_path):
    job, example = edited("m5g", {("run.included", 2, None): "no"}, tmp_path), forms.example("m5g")
    assert any(get(job, field.key) != get(example, field.key) for field in job.form.headline if not field.per_run)
