import base64
import json
import random
import re
import zlib
from pathlib import Path

import openpyxl
import pytest

import forms
from core.jobs.signing import sign_off
from core.workbook.auditing import audit as audit_module
from core.workbook.auditing.audit import Fault, audit
from core.workbook.manifest import JOB_DATA
from fluebook.cli import main
from tests import libreoffice
from tests.jobs import put_column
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


@pytest.mark.parametrize("key", ["m28a", "m5f", "m5g"])
def test_each_alteration_is_named_at_random_cells(tmp_path, key):
    book = exported(forms.example(key), tmp_path / "book.xlsx")
    libreoffice.without_sharing(book, book)
    values = libreoffice.stored_values(book)
    numbers = [place for place in libreoffice.formula_cells(book) if type(values.get(place)) in (int, float)]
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
    opened["Run 1"]["AZ40"] = 7
    opened.create_sheet("Mine")
    opened.save(book)
    found = named(audit(book, find_form))
    assert (found["Run 1", "AZ40"], found["Mine", ""]) == (Fault.CONTENT, Fault.WORKBOOK)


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


@libreoffice.needs_libreoffice
def test_changed_inputs_are_listed_and_in_a_signed_workbook_are_faults(tmp_path):
    job = filled_job()
    change = {spot(job, "status.volume"): 250}
    unsigned = with_typed(exported(job, tmp_path / "a.xlsx"), tmp_path / "unsigned.xlsx", change)
    sign_off(job, "Simulated reviewer", "")
    signed = with_typed(exported(job, tmp_path / "b.xlsx"), tmp_path / "signed.xlsx", change)
    unsigned, signed = (audit(each, find_form) for each in libreoffice.recalculated([unsigned, signed], tmp_path))
    assert unsigned.differences == []
    assert "Run 1 · Run · Solution volume: from 300 ml to 250 ml" in unsigned.notes
    assert [(each.fault, "from 300 ml to 250 ml" in each.message) for each in signed.differences] == [
        (Fault.SIGNED, True)
    ]


def test_a_changed_set_up_is_a_fault_since_the_formulas_cannot_follow_it(tmp_path):
    job = filled_job()
    book = with_typed(exported(job, tmp_path / "a.xlsx"), tmp_path / "b.xlsx", {spot(job, "setup.non_detects"): "Half"})
    assert any("the set-up was changed from Its limit" in str(each) for each in audit(book, find_form).differences)


def test_a_later_release_with_another_layout_audits_every_cell(tmp_path, monkeypatch):
    job = filled_job()
    book, mass = exported(job, tmp_path / "a.xlsx"), spot(job, "metals.mass", row="Pb")
    monkeypatch.setattr(audit_module, "VERSION", "9.0")
    monkeypatch.delattr(audit_module, "draw_workbook")
    assert audit(book, find_form).differences == []
    changes = {mass: ALTERATIONS[Fault.FORMULA], spot(job, "gas.volume"): ALTERATIONS[Fault.OVERWRITTEN]}
    found = named(audit(with_cells_changed(book, book, changes | {("Summary", "A1"): typed("Approved")}), find_form))
    assert found == {mass: Fault.FORMULA, spot(job, "gas.volume"): Fault.OVERWRITTEN, ("Summary", "A1"): Fault.CONTENT}


def test_a_description_that_was_forged_to_match_is_found(tmp_path):
    book = exported(filled_job(), tmp_path / "a.xlsx")
    pieces = [cell for cell in openpyxl.load_workbook(book)[JOB_DATA]["A"][3:] if cell.value]
    data = json.loads(zlib.decompress(base64.b64decode("".join(cell.value for cell in pieces))))
    next(span for span in data["sheets"][0]["spans"] if span[:2] == [0, 0])[2] = ["Approved"]
    forged = base64.b64encode(zlib.compress(json.dumps(data).encode())).decode()
    changes = {(JOB_DATA, cell.coordinate): None for cell in pieces} | {(JOB_DATA, "A4"): forged}
    found = named(audit(with_typed(book, book, changes | {("Summary", "A1"): "Approved"}), find_form))
    assert found == {(JOB_DATA, ""): Fault.WORKBOOK, ("Summary", "A1"): Fault.CONTENT}


def test_a_long_log_is_audited_in_every_cell(tmp_path):
    job = filled_job()
    for key, values in {
        "minute": range(300),
        "meter": [100 + 0.07 * n for n in range(300)],
        "temperature": [80] * 300,
    }.items():
        put_column(job, f"log.{key}", [float(each) for each in values])
    book = exported(job, tmp_path / "a.xlsx")
    assert audit(book, find_form).formulas_checked == len(libreoffice.formula_cells(book))
    wrong, typed_over = spot(job, "log.rate", row=200), spot(job, "log.so_far", row=250)
    with_cells_changed(book, book, {wrong: ALTERATIONS[Fault.RESULT], typed_over: ALTERATIONS[Fault.OVERWRITTEN]})
    assert named(audit(book, find_form)) == {wrong: Fault.RESULT, typed_over: Fault.OVERWRITTEN}


FORMAT_1 = Path(__file__).parents[1] / "reading" / "version1.xlsx"


def test_an_untouched_workbook_of_format_1_passes_and_says_what_was_not_compared(capsys):
    assert main(["verify", str(FORMAT_1)]) == 0
    assert "could not be compared" in capsys.readouterr().out


@pytest.mark.parametrize("fault", [Fault.RESULT, Fault.OVERWRITTEN])
def test_an_altered_workbook_of_format_1_is_named(tmp_path, fault):
    values = libreoffice.stored_values(FORMAT_1)
    cells = [each for each in libreoffice.formula_cells(FORMAT_1) if type(values.get(each)) is float]
    place = next(each for each in cells if each[0].startswith("Run 1"))
    book = with_cells_changed(FORMAT_1, tmp_path / "old.xlsx", {place: ALTERATIONS[fault]})
    assert named(audit(book, forms.find_form))[place] is fault
