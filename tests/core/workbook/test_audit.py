import random
import re

import openpyxl
import pytest

import forms
from core.workbook.auditing.audit import Fault, audit
from fluebook.cli import main
from tests import libreoffice
from tests.sample_form import filled_job, find_form
from tests.workbooks import exported, spot, typed, with_cells_changed, with_typed


def stored(cell):
    return float(re.search("<v>(.*)</v>", cell)[1])


ALTERATIONS = {
    Fault.RESULT: lambda cell: re.sub("<v>.*</v>", f"<v>{stored(cell) * 1.00001 + 1e-6!r}</v>", cell),
    # Neither of these changes a number, so that recalculating alone would not find them.
    Fault.FORMULA: lambda cell: cell.replace("</f>", "*1</f>"),
    Fault.OVERWRITTEN: lambda cell: typed(stored(cell))(cell),
}


def named(found):
    return {(each.sheet, each.cell): each.fault for each in found.differences}


@pytest.mark.parametrize("key", ["m28a", "m5f", "e2515"])
def test_each_alteration_is_named_at_random_cells(tmp_path, key):
    book = exported(forms.example(key), tmp_path / "book.xlsx")
    values = libreoffice.stored_values(book)
    numbers = [place for place in libreoffice.formula_cells(book) if isinstance(values.get(place), int | float)]
    altered = dict(zip(random.Random(key).sample(numbers, 18), list(ALTERATIONS) * 6, strict=True))
    with_cells_changed(book, book, {place: ALTERATIONS[fault] for place, fault in altered.items()})
    assert named(audit(book, forms.find_form)) == altered


def test_an_input_changed_under_its_results_is_found(tmp_path):
    job = filled_job()
    book = with_typed(exported(job, tmp_path / "a.xlsx"), tmp_path / "b.xlsx", {spot(job, "status.volume"): 250})
    found = audit(book, find_form)
    assert named(found)[spot(job, "metals.mass", row="Pb")] is Fault.RESULT
    assert any("from 300 ml to 250 ml" in note or "from 300 to 250" in note for note in found.notes)


def test_a_changed_constant_or_label_and_an_added_cell_are_found(tmp_path):
    job = filled_job()
    constant = spot(job, "setup.cube")
    changes = {constant: 0.03, ("Summary", "A1"): "Approved"}
    book = with_typed(exported(job, tmp_path / "a.xlsx"), tmp_path / "b.xlsx", changes)
    found = named(audit(book, find_form))
    assert (found[constant], found["Summary", "A1"]) == (Fault.CONTENT, Fault.CONTENT)
    opened = openpyxl.load_workbook(tmp_path / "a.xlsx")
    opened["Run 1 Metals"]["Z40"] = 7
    opened.create_sheet("Mine")
    opened.save(book)
    found = named(audit(book, find_form))
    assert (found["Run 1 Metals", "Z40"], found["Mine", ""]) == (Fault.CONTENT, Fault.WORKBOOK)


@pytest.mark.parametrize("formula", ["[1]Sheet1!A1", 'INDIRECT("A1")', "'other.xlsx'!Total", "((("])
def test_a_formula_of_another_kind_is_named_and_not_evaluated(tmp_path, formula):
    job = filled_job()
    book, mass = exported(job, tmp_path / "a.xlsx"), spot(job, "metals.mass", row="Pb")
    with_cells_changed(book, book, {mass: lambda cell: re.sub("<f>.*</f>", f"<f>{formula}</f>", cell)})
    assert named(audit(book, find_form)) == {mass: Fault.FORMULA}


def test_the_command(tmp_path, capsys):
    book = exported(forms.example("m5f"), tmp_path / "book.xlsx")
    assert main(["verify", str(book)]) == 0
    place = libreoffice.formula_cells(book)[-1]
    assert main(["verify", str(with_typed(book, book, {place: 1}))]) == 1
    assert f"!{place[1]}" in capsys.readouterr().out
    book.write_text("no workbook")
    assert main(["verify", str(book)]) == 2
