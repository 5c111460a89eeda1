import random
import zipfile
from pathlib import Path

import openpyxl
import pytest

import forms
from core.errors import FluebookError
from core.jobs.fingerprint import fingerprint
from core.jobs.history import history_lines
from core.model.fields import YesNo
from core.storage.writing import job_text
from core.workbook.auditing.audit import audit
from core.workbook.manifest import JOB_DATA
from core.workbook.reading.package import opened as opened_package
from core.workbook.reading.reader import manifest_in, open_workbook
from tests import libreoffice
from tests.jobs import get, put, put_column
from tests.sample_form import filled_job, find_form
from tests.workbooks import exported, spot, with_typed


@pytest.fixture
def job():
    job = filled_job()
    put(job, "status.sample_id", "=1+1")
    put(job, "setup.day", "2026-03-14")
    put(job, "status.volume", "3oo", run=2)
    put_column(job, "log.temperature", [20, 25, 30, 31], unit="°C")
    return job


@pytest.fixture
def book(job, tmp_path):
    return exported(job, tmp_path / "book.xlsx")


def test_it_opens_as_the_job_that_was_exported(job, book):
    again = open_workbook(book, find_form)
    assert fingerprint(again) == fingerprint(job)
    assert history_lines(again) == history_lines(job)
    assert '"3oo"' in job_text(again)


def test_what_was_typed_in_the_spreadsheet_counts_and_is_in_the_history(job, book):
    typed = {
        spot(job, "status.volume", 2): 250,
        spot(job, "metals.reading", 2, "Zn", "mark"): "<",
        spot(job, "setup.non_detects"): "Half",
        spot(job, "log.temperature", row=4): 40,
        spot(job, "metals.reading", 1, "Pb"): None,
        spot(job, "metals.mass", 1, "Zn"): 1,
    }
    again = open_workbook(with_typed(book, book, typed), find_form)
    assert get(again, "metals.mass", 2, "Zn") == pytest.approx(1.5 / 2 * 250)
    assert get(again, "gas.hottest") == pytest.approx(104)
    assert get(again, "metals.mass", 1, "Pb") is None
    assert get(again, "metals.mass", 1, "Zn") == pytest.approx(1.5 * 300)
    assert len(again.record.history[-1].edits) == 5


@libreoffice.needs_libreoffice
def test_saving_in_libreoffice_changes_nothing(job, book, tmp_path):
    (saved,) = libreoffice.saved([book], tmp_path)
    assert fingerprint(open_workbook(saved, find_form)) == fingerprint(job)


def log_sheet(book):
    return book["Run 1 log"]


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda book: log_sheet(book).insert_rows(8), "Run 1 log, A8: row number"),
        (lambda book: log_sheet(book).insert_cols(2), "is no longer there"),
        (lambda book: log_sheet(book).cell(10, 2, 40), "below the end of its table"),
        (lambda book: book.remove(log_sheet(book)), "“Run 1 log” was renamed or deleted"),
        (lambda book: book.remove(book[JOB_DATA]), "was not exported by Fluebook"),
        (lambda book: book[JOB_DATA].cell(2, 1, 99), "from a newer Fluebook"),
        (lambda book: book[JOB_DATA].cell(4, 1, "AAAA"), "was changed or is damaged"),
    ],
)
def test_moved_cells_are_refused_with_the_place(book, change, cause):
    opened = openpyxl.load_workbook(book)
    change(opened)
    opened.save(book)
    with pytest.raises(FluebookError, match=r"book\.xlsx: ") as refusal:
        open_workbook(book, find_form)
    assert cause in str(refusal.value)


def test_random_damage_never_gives_a_traceback(book, tmp_path):
    chance, refused = random.Random(7), 0
    names = [name for name in zipfile.ZipFile(book).namelist() if "sheet" in name or "workbook" in name]

    def damaged(xml):
        start = chance.randrange(len(xml))
        return xml[:start] + chance.choice(["", "9", '"', "<", "A"]) + xml[start + chance.choice([1, 1, 40]) :]

    for _ in range(60):
        part = chance.choice(names)
        path = libreoffice.rewrite(book, tmp_path / "bad.xlsx", lambda n, xml, p=part: damaged(xml) if n == p else xml)
        for read in (open_workbook, audit):
            try:
                read(path, find_form)
            except FluebookError as error:
                assert "\n" not in str(error)
                refused += 1
    assert refused


def test_inputs_and_options_that_were_edited_in_a_workbook_of_format_1_count(tmp_path):
    old = Path(__file__).with_name("version1.xlsx")
    with opened_package(old) as package:
        manifest = manifest_in(package, forms.find_form)
    fields, changes = manifest.job.form.fields, {}
    number = next(each for each in manifest.inputs if fields[each.source.key].unit == "ml")
    flag = next(each for each in manifest.inputs if isinstance(fields[each.source.key], YesNo))
    was = get(manifest.job, flag.source.key)
    for place, value in ((number, 123.0), (flag, "no" if was else "yes")):
        changes[place.area.sheet, place.area.text(place.area.sheet)] = value
    job = open_workbook(with_typed(old, tmp_path / "edited.xlsx", changes), forms.find_form)
    assert (get(job, number.source.key, row=None), get(job, flag.source.key)) == (123, not was)
    assert len(job.record.history[-1].edits) == 2


def test_a_workbook_of_format_2_opens_whole_and_passes_its_audit(monkeypatch):
    """Never export this file again: it stands for those that labs have kept."""
    kept = Path(__file__).with_name("version2.xlsx")
    assert get(open_workbook(kept, forms.find_form), "lab.remarks") == "Kept as a workbook of format 2"
    monkeypatch.setattr("core.workbook.auditing.audit.VERSION", "a later release")
    assert [str(each) for each in audit(kept, forms.find_form).differences] == []


def test_a_workbook_of_format_1_opens_whole():
    """Never export this file again: it stands for those that labs have kept."""
    job = open_workbook(Path(__file__).with_name("version1.xlsx"), forms.find_form)
    case = next(case for case in forms.validation_cases("m5f") if case.from_example and not case.set)
    assert [each for each in case.compare(job) if not each.agrees] == []
    assert get(job, "lab.remarks") == "Kept as a workbook of format 1"
